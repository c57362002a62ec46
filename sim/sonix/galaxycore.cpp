// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kAddress = 0x21;

/* From Spreadtrum's driver for the GC0307. Its anti-flicker step of 150 rows confirms the timing. */
constexpr uint8_t kIdentity = 0x00;
constexpr uint8_t kHorizontalBlank = 0x01;
constexpr uint8_t kVerticalBlank = 0x02;
constexpr uint8_t kExposedRows = 0x03;
constexpr uint8_t kHeight = 0x09;
constexpr uint8_t kWidth = 0x0b;
constexpr uint8_t kReadMode = 0x0f;
constexpr uint8_t kReadColumnsForwards = 0x10;
constexpr uint8_t kReadRowsForwards = 0x20;
/* Four more bits of each blanking, the vertical one's on top. */
constexpr uint8_t kBlankHigh = 0x10;
constexpr uint8_t kSampleDelay = 0x1f;
constexpr uint8_t kOutput = 0x43;
constexpr uint8_t kOutputEnable = 0x40;
constexpr uint8_t kGreen1Gain = 0x61;
constexpr uint8_t kRedGain = 0x63;
constexpr uint8_t kBlueGain = 0x65;
constexpr uint8_t kGreen2Gain = 0x67;
constexpr uint8_t kGain = 0x68;
constexpr uint8_t kPage = 0xf0;

constexpr int kRowOverhead = 4;
constexpr double kClocksPerPixel = 2;

class Gc0307 final : public Sensor
{
public:
	/* The other power-on values are not known, and gspca writes them all. */
	Gc0307() : Sensor({ .address = kAddress }) { registers_[kIdentity] = 0x99; }

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (!(registers_[kOutput] & kOutputEnable))
			return std::nullopt;

		const int high = registers_[kBlankHigh];
		const int pixels = word(kWidth) + ((high & 0x0f) << 8 | registers_[kHorizontalBlank]) +
				   registers_[kSampleDelay] + kRowOverhead;
		const int rows = word(kHeight) + (high >> 4 << 8 | registers_[kVerticalBlank]);
		Readout result = elasticFrame(pixels * kClocksPerPixel / drive.clockHz, rows,
					      word(kExposedRows) & 0xfff);
		result.gain = { gain(kRedGain), (gain(kGreen1Gain) + gain(kGreen2Gain)) / 2,
				gain(kBlueGain) };
		result.mirrored = !(registers_[kReadMode] & kReadColumnsForwards);
		result.upsideDown = !(registers_[kReadMode] & kReadRowsForwards);
		return result;
	}

private:
	double gain(uint8_t colour) const
	{
		return (registers_[kGain] & 0x3f) / 16.0 * registers_[colour] / 128;
	}

	/* The second page is the image processor's, and has no effect here. */
	void store(uint8_t number, uint16_t value, bool) override
	{
		if (number == kPage || (registers_[kPage] == 0 && number != kIdentity))
			registers_[number] = value;
	}
};

} // namespace

std::unique_ptr<Sensor> createGalaxyCore()
{
	return std::make_unique<Gc0307>();
}

} // namespace sn9c::sim::sonix
