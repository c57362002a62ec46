// SPDX-License-Identifier: GPL-2.0-or-later
/* The OV7660 and its successors, which keep its registers, and SOI's relatives of them. */
#include "sim/sonix/omnivision.h"

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kExposureLow = 0x04;
constexpr uint8_t kModeVga = 0x40;
constexpr uint8_t kAutoWhite = 0x02;
constexpr uint8_t kAutoGain = 0x04;
/* Lines that lengthen both the frame and the exposure. */
constexpr uint8_t kAddedLinesLow = 0x2d;
constexpr uint8_t kAddedLinesHigh = 0x2e;

/* A frame with its blanking. At 24 MHz, the two of VGA come 30 times a second, and that of SXGA 15. */
struct Raster {
	int pixels;
	int lines;
	int clocksPerPixel;
};

constexpr Raster kVgaArray{ 784, 510, 2 };
constexpr Raster kSxgaArray{ 1520, 1050, 1 };
/* Added pixels count single clocks: Linux's ov9650 adds 320 to a line, and gets 25 frames a second. */
constexpr Raster kSxgaArraySkipped{ 1600, 500, 1 };

struct Variant {
	uint8_t address;
	uint16_t identity;
	Raster vga;
	/* It reads all of 1280x1024 unless its mode register asks for VGA. */
	bool hasSxga = false;
};

class Later : public OmniVision
{
protected:
	Later(const Variant &variant, bool answersInPowerDown)
		: OmniVision({ .address = variant.address, .answersInPowerDown = answersInPowerDown }),
		  variant_(variant)
	{}

	bool autoGain() const final { return registers_[kAutomatics] & kAutoGain; }
	bool readsSxga() const { return variant_.hasSxga && !(registers_[kMode] & kModeVga); }
	Raster raster() const { return readsSxga() ? kSxgaArray : variant_.vga; }
	int addedPixels() const
	{
		return registers_[kLineStretchHigh] >> 4 << 8 | registers_[kLineStretchLow];
	}

	Readout frame(double clockHz, int addedPixels, unsigned gain) const
	{
		Readout result = timing(raster().clocksPerPixel * (raster().pixels + addedPixels) / clockHz);
		const double added =
			(registers_[kAddedLinesHigh] << 8 | registers_[kAddedLinesLow]) * result.line;
		result.period += added;
		result.seconds += added;
		amplify(result, gainOf(gain), registers_[kAutomatics] & kAutoWhite);

		/* An assumption: VGA is the middle 480 of the 512 lines that skipping leaves. */
		if (variant_.hasSxga && !readsSxga()) {
			result.skip = 2;
			result.top = (512 - 480) / 2;
		}
		return result;
	}

	Variant variant_;
};

constexpr uint16_t kOv7660 = 0x7660;
constexpr uint16_t kOv7670 = 0x7673;
constexpr uint16_t kOv9650 = 0x9652;
constexpr uint16_t kOv9655 = 0x9657;

class Ov final : public Later
{
public:
	explicit Ov(const Variant &variant) : Later(variant, true) { powerOn(); }

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (registers_[kPower] & kPowerDown || !(registers_[kMode] & kModeBayer))
			return std::nullopt;

		const int clock = registers_[kClock];
		const int divider =
			clock & kClockDirect
				? 1
				: clockDivider() * (isOv965x() && !(clock & kClockDoubled) ? 2 : 1);
		Readout result = frame(drive.clockHz / divider, addedPixels(), registers_[kGain]);

		/* gspca sets the OV7670's mirror bit for good, so that is taken to give the true picture. */
		result.mirrored = bool(registers_[kFlip] & kFlipHorizontal) != (variant_.identity == kOv7670);
		result.upsideDown = registers_[kFlip] & kFlipVertical;

		/*
		 * With a flip, gspca moves the OV7660's window by a line, and has the
		 * OV9650 swap its order.
		 */
		if (variant_.identity == kOv7660)
			result.top += result.upsideDown;
		if (variant_.identity == kOv9650)
			result.top +=
				result.upsideDown != ((registers_[kOrder] & kOrderSwapped) == kOrderSwapped);
		return result;
	}

private:
	static constexpr uint8_t kPower = 0x09;
	static constexpr uint8_t kPowerDown = 0x10;
	static constexpr uint8_t kClockDirect = 0x40;
	static constexpr uint8_t kClockDoubled = 0x80;
	static constexpr uint8_t kModeBayer = 0x01;
	static constexpr uint8_t kFlip = 0x1e;
	static constexpr uint8_t kFlipHorizontal = 0x20;
	static constexpr uint8_t kFlipVertical = 0x10;
	static constexpr uint8_t kOrder = 0x3a;
	static constexpr uint8_t kOrderSwapped = 0x48;
	static constexpr uint8_t kBlankLinesLow = 0x92;
	static constexpr uint8_t kBlankLinesHigh = 0x93;

	bool isOv965x() const { return variant_.identity == kOv9650 || variant_.identity == kOv9655; }
	uint8_t exposureHigh() const { return isOv965x() ? 0xa1 : 0x07; }

	void powerOn() final
	{
		loadCommonDefaults(variant_.identity);
		registers_[kAutomatics] = 0x8f;
	}

	int frameLines() const override
	{
		return raster().lines + (registers_[kBlankLinesHigh] << 8 | registers_[kBlankLinesLow]);
	}

	int exposedLines() const override
	{
		return (registers_[exposureHigh()] & 0x3f) << 10 | registers_[kExposure] << 2 |
		       (registers_[kExposureLow] & 3);
	}

	void setExposedLines(int lines) override
	{
		registers_[exposureHigh()] = lines >> 10 & 0x3f;
		registers_[kExposure] = lines >> 2 & 0xff;
		registers_[kExposureLow] = (registers_[kExposureLow] & ~3) | (lines & 3);
	}
};

/*
 * No data sheet was found. The microdia driver gives the SOI968 11 bits of exposure, and gspca's values for
 * the SOI768 fit the same registers. The timing is assumed to be the OV9650's and the OV7660's.
 */
class Soi final : public Later
{
public:
	explicit Soi(const Variant &variant) : Later(variant, false) { powerOn(); }

	std::optional<Readout> readout(const Drive &drive) const override
	{
		/* How the SOI968 counts its line adjustment is not known, so that has no effect. */
		const bool is968 = variant_.hasSxga;
		Readout result = frame(drive.clockHz / clockDivider(), is968 ? 0 : addedPixels(),
				       registers_[kGain] & 0x7f);
		/* gspca tells programs that the SOI768 is mounted on its head. */
		result.mirrored = result.upsideDown = !is968;
		/* For SXGA, gspca moves the bridge's window by this much. */
		if (readsSxga()) {
			result.left = -80;
			result.top = -8;
		}
		return result;
	}

private:
	void powerOn() final
	{
		loadCommonDefaults(variant_.identity);
		registers_[kAutomatics] = 0x87;
	}

	int frameLines() const override { return raster().lines; }
	int exposedLines() const override
	{
		return registers_[kExposure] << 3 | (registers_[kExposureLow] & 7);
	}

	void setExposedLines(int lines) override
	{
		registers_[kExposure] = lines >> 3;
		registers_[kExposureLow] = (registers_[kExposureLow] & ~7) | (lines & 7);
	}
};

} // namespace

std::unique_ptr<Sensor> createLaterOmniVision(SensorType type)
{
	switch (type) {
	case SensorType::Ov7670:
		return std::make_unique<Ov>(Variant{ 0x21, kOv7670, kVgaArray });
	case SensorType::Ov9650:
		return std::make_unique<Ov>(Variant{ 0x30, kOv9650, kSxgaArraySkipped, true });
	/* It is modelled in VGA only, as gspca runs it. */
	case SensorType::Ov9655:
		return std::make_unique<Ov>(Variant{ 0x30, kOv9655, kSxgaArraySkipped });
	case SensorType::Soi768:
		return std::make_unique<Soi>(Variant{ 0x21, 0x7628, kVgaArray });
	/* No source gives its identity. */
	case SensorType::Soi968:
		return std::make_unique<Soi>(Variant{ 0x30, 0, kSxgaArraySkipped, true });
	default:
		return std::make_unique<Ov>(Variant{ 0x21, kOv7660, kVgaArray });
	}
}

} // namespace sn9c::sim::sonix
