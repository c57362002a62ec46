// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>

#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kAddress = 0x51;

/*
 * From Agilent's driver for the Cyclops camera and Motorola's for the ADCM-2700. Registers lie in blocks of
 * 128 bytes, low byte first. The bus carries twice the offset in the block, and the last offset selects the
 * block.
 */
constexpr size_t kBlockSize = 0x80;
constexpr size_t kBlocks = 0x100;
constexpr size_t kBlockSwitch = 0x7f;

constexpr size_t kControl = 0x0002;
constexpr uint8_t kControlRun = 0x01;
constexpr uint8_t kControlConfigure = 0x04;
constexpr uint8_t kControlReset = 0x08;
constexpr size_t kOutputFormat = 0x000a;
constexpr uint8_t kOutputRaw = 0x0e;
constexpr size_t kClockDivider = 0x0080;
constexpr size_t kClocksPerPixel = 0x080e;
constexpr size_t kGreen1Gain = 0x080f;
constexpr size_t kRedGain = 0x0810;
constexpr size_t kBlueGain = 0x0811;
constexpr size_t kGreen2Gain = 0x0812;
constexpr size_t kExposedRows = 0x0813;
/* A guess: the blanking is where Agilent's HDCS-1020 has it. */
constexpr size_t kHorizontalBlank = 0x0819;
constexpr size_t kVerticalBlank = 0x081a;

constexpr uint8_t kIdentity = 0x59;
constexpr int kColumns = 352;
constexpr int kRows = 296;
constexpr int kLatchPixels = 10;
constexpr int kResetClocks = 33;

/* Its own exposure control belongs to the image processor, and is taken to rest while the output is raw. */
class Adcm1700 final : public Sensor
{
public:
	Adcm1700() : Sensor({ .address = kAddress }) { powerOn(); }

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (!(memory_[kControl] & kControlRun) || !raw_)
			return std::nullopt;

		const int perPixel = std::max<int>(memory_[kClocksPerPixel], 1);
		const int rowClocks = kResetClocks / perPixel +
				      (kColumns + kLatchPixels + 2 * memory_[kHorizontalBlank]) * perPixel;
		Readout result = elasticFrame(rowClocks * (memory_[kClockDivider] + 1) / drive.clockHz,
					      kRows + memory_[kVerticalBlank],
					      memory_[kExposedRows + 1] << 8 | memory_[kExposedRows]);
		result.gain = { gain(kRedGain), (gain(kGreen1Gain) + gain(kGreen2Gain)) / 2,
				gain(kBlueGain) };
		return result;
	}

private:
	/* Bit 7 makes the steps finer, and bit 6 doubles. */
	double gain(size_t address) const
	{
		const int code = memory_[address];
		return (1 + (code & 0x3f) * (code & 0x80 ? 0.05 : 0.15)) * (code & 0x40 ? 2 : 1);
	}

	/* The values are guesses. */
	void powerOn()
	{
		memory_ = {};
		memory_[kControl] = kControlRun;
		memory_[kClocksPerPixel] = 2;
		memory_[kExposedRows] = 0x70;
		raw_ = false;
		selectBlock(0);
	}

	/* Nothing but the identity reads back. */
	void selectBlock(size_t block)
	{
		block_ = block;
		registers_[0] = block == 0 ? kIdentity : 0;
	}

	void store(uint8_t number, uint16_t value, bool first) override
	{
		offset_ = first ? number / 2 : (offset_ + 1) % kBlockSize;
		if (offset_ == kBlockSwitch)
			return selectBlock(value);

		const size_t address = block_ * kBlockSize + offset_;
		memory_[address] = value;
		if (address == kControl && value & kControlReset)
			powerOn();
		else if (address == kControl && value & kControlConfigure)
			raw_ = (memory_[kOutputFormat] & 0x0f) == kOutputRaw;
	}

	std::array<uint8_t, kBlocks * kBlockSize> memory_{};
	size_t block_ = 0;
	size_t offset_ = 0;
	bool raw_ = false;
};

} // namespace

std::unique_ptr<Sensor> createAgilent()
{
	return std::make_unique<Adcm1700>();
}

} // namespace sn9c::sim::sonix
