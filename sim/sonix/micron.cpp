// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/micron.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sn9c::sim::sonix {

namespace {

/* Only where there is an image processor, whose page is selected at first. */
constexpr uint8_t kPage = 0x01;
constexpr uint16_t kPageProcessor = 1;
constexpr uint16_t kPageCore = 4;

constexpr uint8_t kLastRow = 0x03;
constexpr uint8_t kLastColumn = 0x04;
constexpr uint8_t kHorizontalBlank = 0x05;
constexpr uint8_t kVerticalBlank = 0x06;
constexpr uint8_t kOutput = 0x07;
constexpr uint16_t kOutputHoldChanges = 0x0001;
constexpr uint16_t kOutputEnable = 0x0002;
constexpr uint8_t kClockDivider = 0x0a;
constexpr uint16_t kReadColumnsBackwards = 0x4000;
constexpr uint16_t kReadRowsBackwards = 0x8000;
constexpr uint8_t kAllGains = 0x35;

constexpr double kHighestAutoGain = 15;

/* A frame at power-on. */
struct Raster {
	Size array;
	Size blanking;
	/* Pixel times that a row takes beyond its width and its blanking. */
	int rowOverhead;
	int leastHorizontalBlank = 0;
	/* Otherwise a pixel takes one clock. */
	bool dividesClock = true;
};

constexpr Raster kVga{ { 640, 480 }, { 131, 28 }, 113 };
constexpr Raster kSxga{ { 1280, 1024 }, { 9, 25 }, 225, 19, false };

struct Variant {
	uint8_t address;
	uint8_t identityRegister;
	uint16_t identity;
	Raster raster = kVga;
	bool hasProcessor = false;
	bool monochrome = false;
};

/* The sensors whose core is that of the MI-0360, or its elder's. */
class Plain final : public Micron
{
public:
	explicit Plain(const Variant &variant, const MicronGainLaw &law = {})
		: Micron(variant.address, law), variant_(variant)
	{
		powerOn();
		processor_[kAutomatics] = variant.hasProcessor ? kAutomaticsAtFirst : 0;
	}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (!(registers_[kOutput] & kOutputEnable) || registers_[kReset] & kResetCore)
			return std::nullopt;

		const Raster &raster = variant_.raster;
		const int pixels = (active_[kLastColumn] + 1) / skip() + raster.rowOverhead +
				   std::max<int>(active_[kHorizontalBlank], raster.leastHorizontalBlank);
		const int clocks = raster.dividesClock ? (active_[kClockDivider] & 0x1f) + 2 : 1;

		Readout result =
			elasticFrame(pixels * clocks / drive.clockHz, frameRows(), active_[kExposedRows]);
		result.gain = gains(active_);
		result.balanced = processor_[kAutomatics] & kAutoWhite;
		result.mirrored = active_[kReadMode] & kReadColumnsBackwards;
		result.upsideDown = active_[kReadMode] & kReadRowsBackwards;
		result.monochrome = variant_.monochrome;
		result.skip = skip();
		return result;
	}

	void meter(double level) override
	{
		if (!(processor_[kAutomatics] & kAutoExposure))
			return;
		adjustExposure(level, frameRows());
		active_ = registers_;
	}

private:
	/* Only the MT9M001's skipping is modelled, and only in both directions at once. */
	int skip() const
	{
		return variant_.raster.array == kSxga.array && active_[kReadMode] & kSkipColumns ? 2 : 1;
	}
	int frameRows() const { return (active_[kLastRow] + 1) / skip() + active_[kVerticalBlank] + 1; }

	void powerOn()
	{
		const Raster &raster = variant_.raster;
		registers_ = {};
		coreSelected_ = !variant_.hasProcessor;
		registers_[kLastRow] = raster.array.height - 1;
		registers_[kLastColumn] = raster.array.width - 1;
		registers_[kHorizontalBlank] = raster.blanking.width;
		registers_[kVerticalBlank] = raster.blanking.height;
		registers_[kOutput] = kOutputEnable;
		registers_[kExposedRows] = raster.array.height + raster.blanking.height;
		setAllGains(registers_[kAllGains] = law_.unity);
		active_ = registers_;
	}

	uint16_t load(uint8_t number) const override
	{
		if (variant_.hasProcessor && number == kPage)
			return coreSelected_ ? kPageCore : kPageProcessor;
		if (!coreSelected_)
			return processor_[number];
		return number == variant_.identityRegister || number == kIdentityAgain ? variant_.identity
										       : registers_[number];
	}

	void store(uint8_t number, uint16_t value, bool) override
	{
		if (variant_.hasProcessor && number == kPage) {
			coreSelected_ = value == kPageCore;
			return;
		}
		/*
		 * Both pages have a reset. Of the processor's other registers, only
		 * the automatics act here.
		 */
		if (!coreSelected_ && number != kReset) {
			processor_[number] = value;
			return;
		}

		if (number == kReset && value & kResetCore)
			powerOn();
		if (number == kAllGains)
			setAllGains(value);
		registers_[number] = value;
		if (!(registers_[kOutput] & kOutputHoldChanges))
			active_ = registers_;
	}

	Variant variant_;
	Registers active_{};
	Registers processor_{};
	bool coreSelected_ = true;
};

} // namespace

Rgb Micron::gains(const Registers &core) const
{
	const auto gain = [&](uint8_t number) {
		const unsigned code = core[number] & 0x7ff;
		const unsigned mantissa = code & ((1 << law_.mantissaBits) - 1);
		return double(mantissa << std::popcount(code >> law_.mantissaBits)) / law_.unity;
	};
	return { gain(kRedGain), (gain(kGreen1Gain) + gain(kGreen2Gain)) / 2, gain(kBlueGain) };
}

void Micron::setAllGains(uint16_t value)
{
	for (const uint8_t number : { kGreen1Gain, kBlueGain, kRedGain, kGreen2Gain })
		registers_[number] = value;
}

void Micron::adjustExposure(double level, int frameRows)
{
	const std::optional<double> correction = exposureCorrection(level);
	if (!correction)
		return;

	const double wanted = std::max(registers_[kExposedRows] * gains(registers_)[1], 1.0) * *correction;
	registers_[kExposedRows] = std::clamp<int>(std::lround(wanted), 1, std::max(frameRows - 1, 1));

	auto mantissa =
		unsigned(std::clamp(wanted / registers_[kExposedRows], 1.0, kHighestAutoGain) * law_.unity);
	unsigned doublings = 0;
	for (; mantissa >> law_.mantissaBits; mantissa /= 2)
		doublings = doublings << 1 | 1;
	setAllGains(doublings << law_.mantissaBits | mantissa);
}

std::unique_ptr<Sensor> createMicron(SensorType type)
{
	switch (type) {
	case SensorType::Mi0343:
		return std::make_unique<Plain>(Variant{ 0x5d, 0x00, 0xe342 }, MicronGainLaw{ 6, 0x10 });
	case SensorType::Mi0360b:
		return std::make_unique<Plain>(Variant{ 0x5d, 0x00, 0x8221 });
	case SensorType::Mt9m001:
		return std::make_unique<Plain>(Variant{ 0x5d, 0x00, 0x8431, kSxga, false, true },
					       MicronGainLaw{ 6, 8 });
	case SensorType::Mt9m001Colour:
		return std::make_unique<Plain>(Variant{ 0x5d, 0x00, 0x8421, kSxga }, MicronGainLaw{ 6, 8 });
	case SensorType::Mt9v111:
		return std::make_unique<Plain>(Variant{ 0x5c, 0x36, 0x823a, kVga, true });
	/* The MT9V011 is the MI-0360 under its later name. */
	default:
		return std::make_unique<Plain>(Variant{ 0x5d, 0x00, 0x8243 });
	}
}

} // namespace sn9c::sim::sonix
