// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>

#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kAddress = 0x11;

constexpr uint8_t kIdentity = 0x00;
constexpr uint8_t kControlA = 0x01;
constexpr uint8_t kControlB = 0x02;
constexpr uint8_t kHorizontalBlank = 0x20;
constexpr uint8_t kVerticalBlank = 0x22;
constexpr uint8_t kExposure = 0x25;
/* Red, green, blue. */
constexpr uint8_t kColourGains = 0x31;
constexpr uint8_t kColourGainMask = 0x3f;

constexpr int kColumns = 642;
constexpr int kRows = 482;

/* An exposure that is longer than the frame stretches the frame. */
class Hynix : public Sensor
{
public:
	Hynix() : Sensor({ .address = kAddress }) {}

protected:
	int linePixels() const { return kColumns + word(kHorizontalBlank); }

	Readout timing(double pixelHz, double exposedPixels) const
	{
		const double framePixels = double(linePixels()) * (kRows + word(kVerticalBlank));
		return { std::max(framePixels, exposedPixels) / pixelHz, linePixels() / pixelHz,
			 exposedPixels / pixelHz };
	}
};

class Hv7131d final : public Hynix
{
public:
	Hv7131d()
	{
		registers_[kControlA] = kExposureInLines;
		registers_[kHorizontalBlank + 1] = 18;
		registers_[kVerticalBlank + 1] = 3;
		registers_[kExposure] = 0x01;
		std::fill_n(&registers_[kColourGains], 3, 0x20);
	}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		const double exposed = registers_[kControlA] & kExposureInLines
					       ? double(word(kExposure)) * linePixels()
					       : word(kExposure) << 8 | registers_[kExposure + 2];
		Readout result = timing(drive.clockHz, exposed);
		/* The registers attenuate. */
		for (int c = 0; c < 3; c++)
			result.gain[c] = 1 + (~registers_[kColourGains + c] & kColourGainMask) / 16.0;
		return result;
	}

private:
	static constexpr uint8_t kExposureInLines = 0x04;

	void store(uint8_t number, uint16_t value, bool) override
	{
		if (number != kIdentity)
			registers_[number] = value;
	}
};

class Hv7131r final : public Hynix
{
public:
	Hv7131r()
	{
		registers_[kIdentity] = 0x02;
		registers_[kControlA] = 0x09;
		registers_[kControlB] = kAlwaysSet;
		registers_[kHorizontalBlank + 1] = 208;
		registers_[kVerticalBlank + 1] = 8;
		registers_[kExposure] = 0x06;
		registers_[kPreamp] = 0x10;
		std::fill_n(&registers_[kColourGains], 3, 0x10);
	}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (registers_[kControlB] & kSleep)
			return std::nullopt;

		const int control = registers_[kControlA];
		Readout result = timing(drive.clockHz / (control & kHalveClock ? 4 : 2),
					word(kExposure) << 8 | registers_[kExposure + 2]);
		for (int c = 0; c < 3; c++)
			result.gain[c] = (0.5 + registers_[kPreamp] / 16.0) *
					 (0.5 + (registers_[kColourGains + c] & kColourGainMask) / 32.0);
		result.mirrored = control & kFlipHorizontal;
		result.upsideDown = control & kFlipVertical;
		return result;
	}

private:
	static constexpr uint8_t kFlipVertical = 0x01;
	static constexpr uint8_t kFlipHorizontal = 0x02;
	static constexpr uint8_t kHalveClock = 0x10;
	/* gspca clears the second control register, and then expects to read this from it. */
	static constexpr uint8_t kAlwaysSet = 0x01;
	static constexpr uint8_t kSleep = 0x08;
	static constexpr uint8_t kPreamp = 0x30;

	void store(uint8_t number, uint16_t value, bool) override
	{
		if (number != kIdentity)
			registers_[number] = number == kControlB ? value | kAlwaysSet : value;
	}
};

} // namespace

std::unique_ptr<Sensor> createHynix(SensorType type)
{
	if (type == SensorType::Hv7131d)
		return std::make_unique<Hv7131d>();
	return std::make_unique<Hv7131r>();
}

} // namespace sn9c::sim::sonix
