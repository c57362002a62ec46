// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>

#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kAddress = 0x6e;

/* From gspca's m5602_po1030. gspca_sonixj uses the same registers of the PO2030N. */
constexpr uint8_t kIdentityHigh = 0x00;
constexpr uint8_t kIdentityLow = 0x01;
constexpr uint8_t kLastColumn = 0x04;
constexpr uint8_t kLastRow = 0x06;
constexpr uint8_t kGain = 0x15;
constexpr uint8_t kRedGain = 0x16;
constexpr uint8_t kGreen1Gain = 0x17;
constexpr uint8_t kBlueGain = 0x18;
constexpr uint8_t kGreen2Gain = 0x19;
constexpr uint8_t kUnityGain = 0x40;
constexpr uint8_t kExposedRows = 0x1a;
constexpr uint8_t kExposedFraction = 0x1c;
constexpr uint8_t kReadMode = 0x1e;
constexpr uint8_t kReadMirrored = 0x80;
constexpr uint8_t kReadUpsideDown = 0x40;
constexpr uint8_t kReadOneFrame = 0x10;
constexpr uint8_t kPo1030Control = 0x3f;
constexpr uint8_t kPo1030Reset = 0x20;

/* So gspca's anti-flicker periods come to 10 ms. */
constexpr double kClocksPerPixel = 2;
constexpr Size kArray{ 640, 480 };
constexpr int kHighestGain = 0x4f;

class PixelPlus final : public Sensor
{
public:
	explicit PixelPlus(bool is1030) : Sensor({ .address = kAddress }), is1030_(is1030) { powerOn(); }

	std::optional<Readout> readout(const Drive &drive) const override
	{
		const Size frame{ word(kLastColumn) + 1, word(kLastRow) + 1 };
		const int mode = registers_[kReadMode];
		if (!frame.covers(kArray) || (!is1030_ && mode & kReadOneFrame))
			return std::nullopt;

		/*
		 * gspca exposes the PO2030N for longer than its frame. The PO1030's frame it makes one row
		 * longer than the exposure, so that one is taken not to grow by itself.
		 */
		double exposed = word(kExposedRows) + registers_[kExposedFraction] / 256.0;
		if (is1030_)
			exposed = std::min<double>(exposed, frame.height - 1);
		Readout result =
			elasticFrame(frame.width * kClocksPerPixel / drive.clockHz, frame.height, exposed);
		result.gain = { gain(kRedGain), (gain(kGreen1Gain) + gain(kGreen2Gain)) / 2,
				gain(kBlueGain) };
		result.mirrored = mode & kReadMirrored;
		result.upsideDown = mode & kReadUpsideDown;
		return result;
	}

private:
	/* A guess that fits the range of Linux's controls: sixteenths below, and powers of two above. */
	double gain(uint8_t colour) const
	{
		const int code = std::min<int>(registers_[kGain], kHighestGain);
		return (1 + (code & 0x0f) / 16.0) * (1 << (code >> 4)) * registers_[colour] / kUnityGain;
	}

	/* The size of the frame is not known, so it has to be written. */
	void powerOn()
	{
		registers_ = {};
		registers_[kIdentityHigh] = is1030_ ? 0x10 : 0x20;
		registers_[kIdentityLow] = 0x30;
		std::fill_n(&registers_[kRedGain], 4, kUnityGain);
		registers_[kExposedRows + 1] = 0x80;
	}

	void store(uint8_t number, uint16_t value, bool) override
	{
		if (is1030_ && number == kPo1030Control && value & kPo1030Reset)
			powerOn();
		else if (number > kIdentityLow)
			registers_[number] = value;
	}

	bool is1030_;
};

} // namespace

std::unique_ptr<Sensor> createPixelPlus(SensorType type)
{
	return std::make_unique<PixelPlus>(type == SensorType::Po1030);
}

} // namespace sn9c::sim::sonix
