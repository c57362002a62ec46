// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The MT9M111, MT9M112 and MT9V112. Page 0 is the core, and pages 1 and 2 are an image processor, whose
 * colour correction and resizing are left out. Many registers exist twice, for contexts A and B.
 */
#include <algorithm>

#include "sim/sonix/micron.h"

namespace sn9c::sim::sonix {

namespace {

/* On every page. */
constexpr uint8_t kContext = 0xc8;
constexpr uint16_t kContextHorizontalBlankB = 0x0001;
constexpr uint16_t kContextVerticalBlankB = 0x0002;
constexpr uint16_t kContextReadModeB = 0x0008;
constexpr uint16_t kContextFormatB = 0x0200;
constexpr uint8_t kPage = 0xf0;

constexpr uint8_t kIdentity = 0x00;
constexpr uint8_t kRows = 0x03;
constexpr uint8_t kColumns = 0x04;
constexpr uint8_t kHorizontalBlankB = 0x05;
constexpr uint8_t kVerticalBlankB = 0x06;
constexpr uint8_t kHorizontalBlankA = 0x07;
constexpr uint8_t kVerticalBlankA = 0x08;
constexpr uint8_t kRowSpeed = 0x0a;
constexpr uint16_t kResetStandby = 0x0004;
constexpr uint16_t kResetChipEnable = 0x0008;
constexpr uint16_t kResetOutputOff = 0x0010;
constexpr uint16_t kResetProcessor = 0x0020;
/* The flips are in context B's register, and act in both. */
constexpr uint16_t kReadRowsBackwards = 0x0001;
constexpr uint16_t kReadColumnsBackwards = 0x0002;
constexpr uint16_t kReadSlowly = 0x0400;
constexpr uint8_t kReadModeA = 0x21;
constexpr uint8_t kAllGains = 0x2f;

/* On page 1. */
constexpr uint8_t kFormatA = 0x3a;
constexpr uint8_t kFormatB = 0x9b;
constexpr uint16_t kFormatAnyBayer = 0x4400;

/* The core reads this many more rows and columns, for the processor's filters. */
constexpr int kBorder = 8;

struct Variant {
	uint16_t identity;
	Size array;
	/* At power-on. */
	Size blankingA, blankingB;
	uint16_t readModeA, readModeB;
	/* gspca runs the MT9V112 at full rate with the enable bit clear and the slow bit set. */
	bool hasPowerBits;
};

/*
 * At 54 MHz these give the 30 and 15 frames a second of Linux's mt9m111. The
 * MT9M112 is assumed to be alike.
 */
constexpr Variant kMt9m111{ 0x143a, { 1280, 1024 }, { 190, 17 }, { 388, 42 }, 0x840c, 0x0300, true };
constexpr Variant kMt9v112{ 0x1229, { 640, 480 }, { 203, 11 }, { 203, 11 }, 0x0400, 0x0700, false };

class Paged final : public Micron
{
public:
	Paged(uint8_t address, const Variant &variant) : Micron(address, {}), variant_(variant)
	{
		resetCore();
		resetProcessor();
	}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		const uint16_t reset = registers_[kReset];
		if (reset & (kResetCore | kResetStandby | kResetOutputOff) ||
		    (variant_.hasPowerBits && !(reset & kResetChipEnable)) ||
		    !(processor_[0][context_ & kContextFormatB ? kFormatB : kFormatA] & kFormatAnyBayer))
			return std::nullopt;

		const int pixels = registers_[kColumns] / skip() + kBorder +
				   registers_[context_ & kContextHorizontalBlankB ? kHorizontalBlankB
										  : kHorizontalBlankA];
		const int clocks = 2 * std::max(registers_[kRowSpeed] & 0x0f, 1) *
				   (variant_.hasPowerBits && readMode() & kReadSlowly ? 2 : 1);

		Readout result =
			elasticFrame(pixels * clocks / drive.clockHz, frameRows(), registers_[kExposedRows]);
		result.gain = gains(registers_);
		result.balanced = processor_[0][kAutomatics] & kAutoWhite;
		result.mirrored = registers_[kReadMode] & kReadColumnsBackwards;
		result.upsideDown = registers_[kReadMode] & kReadRowsBackwards;
		result.skip = skip();
		return result;
	}

	void meter(double level) override
	{
		if (processor_[0][kAutomatics] & kAutoExposure)
			adjustExposure(level, frameRows());
	}

private:
	uint16_t readMode() const
	{
		return registers_[context_ & kContextReadModeB ? kReadMode : kReadModeA];
	}
	int skip() const { return readMode() & kSkipColumns ? 2 : 1; }

	int frameRows() const
	{
		return registers_[kRows] / skip() + kBorder +
		       registers_[context_ & kContextVerticalBlankB ? kVerticalBlankB : kVerticalBlankA];
	}

	void resetCore()
	{
		registers_ = {};
		registers_[kRows] = variant_.array.height;
		registers_[kColumns] = variant_.array.width;
		registers_[kHorizontalBlankA] = variant_.blankingA.width;
		registers_[kVerticalBlankA] = variant_.blankingA.height;
		registers_[kHorizontalBlankB] = variant_.blankingB.width;
		registers_[kVerticalBlankB] = variant_.blankingB.height;
		registers_[kRowSpeed] = 0x0011;
		registers_[kReset] = kResetChipEnable;
		registers_[kReadModeA] = variant_.readModeA;
		registers_[kReadMode] = variant_.readModeB;
		context_ = 0;
		registers_[kExposedRows] = frameRows();
		setAllGains(registers_[kAllGains] = law_.unity);
	}

	void resetProcessor()
	{
		processor_ = {};
		processor_[0][kAutomatics] = kAutomaticsAtFirst;
	}

	int page() const override { return page_; }

	uint16_t load(uint8_t number) const override
	{
		if (number == kPage || number == kContext)
			return number == kPage ? page_ : context_;
		if (page_ > 0)
			return processor_[page_ - 1][number];
		return number == kIdentity || number == kIdentityAgain ? variant_.identity
								       : registers_[number];
	}

	/*
	 * gspca leaves the MT9V112's processor reset bit set, so that is taken to
	 * act only as it is written.
	 */
	void store(uint8_t number, uint16_t value, bool) override
	{
		if (number == kPage) {
			page_ = std::min<int>(value, processor_.size());
		} else if (number == kContext) {
			context_ = value;
		} else if (page_ > 0) {
			processor_[page_ - 1][number] = value;
		} else {
			if (number == kReset && value & kResetCore)
				resetCore();
			if (number == kReset && value & kResetProcessor)
				resetProcessor();
			if (number == kAllGains)
				setAllGains(value);
			registers_[number] = value;
		}
	}

	Variant variant_;
	std::array<Registers, 2> processor_{};
	int page_ = 0;
	uint16_t context_ = 0;
};

} // namespace

std::unique_ptr<Sensor> createPagedMicron(SensorType type)
{
	Variant variant = type == SensorType::Mt9m111 || type == SensorType::Mt9m112 ? kMt9m111 : kMt9v112;
	if (type == SensorType::Mt9m112)
		variant.identity = 0x148c;
	return std::make_unique<Paged>(type == SensorType::Mt9v112At48 ? 0x48 : 0x5d, variant);
}

} // namespace sn9c::sim::sonix
