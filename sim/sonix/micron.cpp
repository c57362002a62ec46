// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>
#include <bit>

#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

namespace {

/* Only where there is an image processor, whose page is selected at first. */
constexpr uint8_t kPage = 0x01;
constexpr uint16_t kPageCore = 4;

constexpr uint8_t kLastRow = 0x03;
constexpr uint8_t kLastColumn = 0x04;
constexpr uint8_t kHorizontalBlank = 0x05;
constexpr uint8_t kVerticalBlank = 0x06;
constexpr uint8_t kOutput = 0x07;
constexpr uint16_t kOutputHoldChanges = 0x0001;
constexpr uint16_t kOutputEnable = 0x0002;
constexpr uint8_t kExposedRows = 0x09;
constexpr uint8_t kClockDivider = 0x0a;
constexpr uint8_t kReset = 0x0d;
constexpr uint16_t kResetRegisters = 0x0001;
constexpr uint8_t kReadMode = 0x20;
constexpr uint16_t kReadColumnsBackwards = 0x4000;
constexpr uint16_t kReadRowsBackwards = 0x8000;
constexpr uint8_t kGreen1Gain = 0x2b;
constexpr uint8_t kBlueGain = 0x2c;
constexpr uint8_t kRedGain = 0x2d;
constexpr uint8_t kGreen2Gain = 0x2e;
constexpr uint8_t kAllGains = 0x35;

/* Pixel times that a row takes beyond its width and its blanking. */
constexpr int kRowOverhead = 113;

struct Variant {
	uint8_t address;
	uint8_t identityRegister;
	uint16_t identity;
	/* A gain is this many bits of mantissa; each bit above them doubles it. */
	int mantissaBits;
	uint16_t unityGain;
	bool hasProcessor = false;
};

constexpr Variant kMi0343{ 0x5d, 0x00, 0xe342, 6, 0x10 };
constexpr Variant kMi0360{ 0x5d, 0x00, 0x8243, 7, 0x20 };
constexpr Variant kMi0360b{ 0x5d, 0x00, 0x8221, 7, 0x20 };
constexpr Variant kMt9v111{ 0x5c, 0x36, 0x823a, 7, 0x20, true };

class Micron final : public Sensor
{
public:
	explicit Micron(const Variant &variant)
		: Sensor({ .address = variant.address, .registerBytes = 2, .answersInPowerDown = true }),
		  variant_(variant)
	{
		powerOn();
	}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (!(registers_[kOutput] & kOutputEnable) || registers_[kReset] & kResetRegisters)
			return std::nullopt;

		const double rowPeriod =
			(active_[kLastColumn] + 1 + kRowOverhead + active_[kHorizontalBlank]) *
			((active_[kClockDivider] & 0x1f) + 2) / drive.clockHz;
		const int rows = active_[kLastRow] + 1 + active_[kVerticalBlank] + 1;
		return Readout{
			.period = std::max<int>(rows, active_[kExposedRows] + 1) * rowPeriod,
			.line = rowPeriod,
			.seconds = active_[kExposedRows] * rowPeriod,
			.gain = { gain(kRedGain), (gain(kGreen1Gain) + gain(kGreen2Gain)) / 2,
				  gain(kBlueGain) },
			.mirrored = bool(active_[kReadMode] & kReadColumnsBackwards),
			.upsideDown = bool(active_[kReadMode] & kReadRowsBackwards),
		};
	}

private:
	double gain(uint8_t number) const
	{
		const unsigned code = active_[number] & 0x7ff;
		const unsigned mantissa = code & ((1 << variant_.mantissaBits) - 1);
		return double(mantissa << std::popcount(code >> variant_.mantissaBits)) / variant_.unityGain;
	}

	void setAllGains(uint16_t value)
	{
		for (const uint8_t number : { kGreen1Gain, kBlueGain, kRedGain, kGreen2Gain, kAllGains })
			registers_[number] = value;
	}

	void selectCore(bool selected)
	{
		coreSelected_ = selected;
		registers_[variant_.identityRegister] = selected ? variant_.identity : 0;
	}

	void powerOn()
	{
		registers_ = {};
		selectCore(!variant_.hasProcessor);
		registers_[kLastRow] = 479;
		registers_[kLastColumn] = 639;
		registers_[kHorizontalBlank] = 131;
		registers_[kVerticalBlank] = 28;
		registers_[kOutput] = kOutputEnable;
		registers_[kExposedRows] = 508;
		setAllGains(variant_.unityGain);
		active_ = registers_;
	}

	void store(uint8_t number, uint16_t value, bool) override
	{
		if (variant_.hasProcessor && number == kPage)
			return selectCore(value == kPageCore);
		/* Both pages have a reset. The processor's other registers have no effect here. */
		if (!coreSelected_ && number != kReset)
			return;

		if (number == kReset && value & kResetRegisters)
			powerOn();
		if (number == kAllGains)
			setAllGains(value);
		if (number != variant_.identityRegister)
			registers_[number] = value;
		if (!(registers_[kOutput] & kOutputHoldChanges))
			active_ = registers_;
	}

	Variant variant_;
	Registers active_{};
	bool coreSelected_ = true;
};

} // namespace

std::unique_ptr<Sensor> createMicron(SensorType type)
{
	if (type == SensorType::Mt9v111)
		return std::make_unique<Micron>(kMt9v111);
	if (type == SensorType::Mi0360b)
		return std::make_unique<Micron>(kMi0360b);
	return std::make_unique<Micron>(type == SensorType::Mi0343 ? kMi0343 : kMi0360);
}

} // namespace sn9c::sim::sonix
