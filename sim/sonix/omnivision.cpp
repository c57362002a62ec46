// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/omnivision.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kAddress = 0x21;

constexpr int kHighestAutoGain = 0x3f;

class Ov6650 final : public OmniVision
{
public:
	Ov6650() : OmniVision({ .address = 0x60 }) { powerOn(); }

	std::optional<Readout> readout(const Drive &drive) const override
	{
		const double slowness =
			kExpectedClockHz[registers_[kClock] >> 6] / drive.clockHz * clockDivider();
		Readout result =
			timing(slowness * (1 + kStretchPerStep * registers_[kLineStretchLow]) / 30 / kLines);

		const int automatics = registers_[kAutomatics];
		amplify(result, gainOf(registers_[kGain] & 0x3f), automatics & kAutoWhite);
		if (registers_[kProcessing] & kRawBrightness)
			result.offset = (registers_[kBrightness] - 0x80) / 2.0;
		result.mirrored = automatics & kFlipHorizontal;
		result.upsideDown = automatics & kFlipVertical;
		return result;
	}

private:
	static constexpr uint8_t kBrightness = 0x06;
	static constexpr uint8_t kAutoGain = 0x02;
	static constexpr uint8_t kAutoWhite = 0x04;
	static constexpr uint8_t kFlipHorizontal = 0x20;
	static constexpr uint8_t kFlipVertical = 0x80;
	static constexpr uint8_t kProcessing = 0x61;
	static constexpr uint8_t kRawBrightness = 0x08;

	/* The top bits of the clock register say at which of these it makes 30 frames a second. */
	static constexpr double kExpectedClockHz[] = { 8e6, 12e6, 16e6, 24e6 };
	/* A guess: just more than the longest exposure that gspca's authors found to act. */
	static constexpr int kLines = 312;
	/* 4f steps bring 25 frames a second. */
	static constexpr double kStretchPerStep = 0.2 / 0x4f;

	void powerOn() final
	{
		loadCommonDefaults(0x6650);
		registers_[kBrightness] = 0x80;
		registers_[kExposure] = 0x4d;
		registers_[kAutomatics] = 0x5f;
	}

	bool autoGain() const override { return registers_[kAutomatics] & kAutoGain; }
	int frameLines() const override { return kLines; }
	int exposedLines() const override { return registers_[kExposure] * 4; }
	void setExposedLines(int lines) override { registers_[kExposure] = (lines + 3) / 4; }
};

/* Also the OV7648, to which gspca speaks in the same registers. */
class Ov7630 final : public OmniVision
{
public:
	/* gspca reads the OV7648's identity while it holds it in power-down. */
	explicit Ov7630(bool is7648)
		: OmniVision({ .address = kAddress, .answersInPowerDown = is7648 }), is7648_(is7648)
	{
		powerOn();
	}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (registers_[kPower] & kPowerDown)
			return std::nullopt;

		double linePeriod = kClocksPerLine * clockDivider() / drive.clockHz;
		if (const int high = registers_[kLineStretchHigh]; high & kLineStretchOn)
			linePeriod *=
				1 + kStretchPerStep * ((high >> 5 & 3) << 8 | registers_[kLineStretchLow]);

		Readout result = timing(linePeriod);
		const int preamp = registers_[kPreamp];
		const double gain = gainOf(registers_[kGain] & 0x3f) * (preamp & kPreampBoost ? 1.5 : 1);
		result.gain = { gain, gain, gain };
		/*
		 * An owner found the balance registers to work on an SN9C103, where
		 * the automatics are off.
		 */
		result.balanced =
			registers_[kMode] & kModeAutoWhite && registers_[kAutomatics] & kAutoExposure;
		if (!result.balanced) {
			result.gain[0] *= balanceOf(registers_[kRed]) * (1 + 0.2 * (preamp >> 2 & 3));
			result.gain[2] *= balanceOf(registers_[kBlue]) * (1 + 0.2 * (preamp & 3));
		}
		/* gspca leaves the OV7648's brightness at 0, so there it is taken not to reach raw data. */
		if (!is7648_)
			result.offset = (registers_[kBrightness] - 0x80) / 2.0;
		/*
		 * Linux sets both bits for an upright picture from an OV7630, so that
		 * is mounted on its head.
		 */
		result.mirrored = bool(registers_[kMode] & kModeMirror) == is7648_;
		result.upsideDown = bool(registers_[kFlip] & kFlipVertical) == is7648_;
		return result;
	}

private:
	static constexpr uint8_t kBrightness = 0x06;
	static constexpr uint8_t kModeMirror = 0x40;
	static constexpr uint8_t kModeAutoWhite = 0x04;
	static constexpr uint8_t kAutoGain = 0x02;
	static constexpr uint8_t kLineStretchOn = 0x80;
	static constexpr uint8_t kPreamp = 0x60;
	static constexpr uint8_t kPreampBoost = 0x80;
	static constexpr uint8_t kFlip = 0x75;
	static constexpr uint8_t kFlipVertical = 0x80;
	/* Also holds the two low bits of the exposure. */
	static constexpr uint8_t kPower = 0x76;
	static constexpr uint8_t kPowerDown = 0x20;

	static constexpr int kLines = 525;
	/* 30 frames a second at 24 MHz. */
	static constexpr double kClocksPerLine = 24e6 / 30 / kLines;
	static constexpr double kStretchPerStep = 0.0012;

	void powerOn() final
	{
		loadCommonDefaults(is7648_ ? 0x7648 : 0x7631);
		registers_[kBrightness] = 0x80;
		registers_[kMode] = 0x24;
		registers_[kAutomatics] = 0x21;
		registers_[kFlip] = 0x02;
		registers_[kPower] = 0x01;
	}

	bool autoGain() const override { return registers_[kAutomatics] & kAutoGain; }
	int frameLines() const override { return kLines; }
	int exposedLines() const override { return registers_[kExposure] << 2 | (registers_[kPower] & 3); }

	void setExposedLines(int lines) override
	{
		registers_[kExposure] = lines >> 2;
		registers_[kPower] = (registers_[kPower] & ~3) | (lines & 3);
	}

	bool is7648_;
};

} // namespace

/* Exposure time is used up before gain. */
void OmniVision::meter(double level)
{
	const std::optional<double> correction = exposureCorrection(level);
	if (!correction)
		return;

	const double gain = gainOf(registers_[kGain]);
	const double wanted = std::clamp(exposedLines(), 1, frameLines()) * gain * *correction;
	if (registers_[kAutomatics] & kAutoExposure)
		setExposedLines(
			std::clamp<int>(std::lround(autoGain() ? wanted : wanted / gain), 1, frameLines()));
	if (!autoGain())
		return;

	const double rest = wanted / std::clamp(exposedLines(), 1, frameLines());
	int best = 0;
	for (int code = 1; code <= kHighestAutoGain; code++)
		if (std::abs(gainOf(code) - rest) < std::abs(gainOf(best) - rest))
			best = code;
	registers_[kGain] = best;
}

/* The low nibble counts sixteenths, and each higher bit doubles. */
double OmniVision::gainOf(unsigned code)
{
	return (1 + (code & 0x0f) / 16.0) * (1 << std::popcount(code >> 4));
}

void OmniVision::loadCommonDefaults(uint16_t identity)
{
	registers_ = {};
	registers_[kBlue] = registers_[kRed] = 0x80;
	registers_[kProductId] = identity >> 8;
	registers_[kVersion] = identity & 0xff;
	registers_[kExposure] = 0x41;
	registers_[kMakerHigh] = 0x7f;
	registers_[kMakerLow] = 0xa2;
}

Readout OmniVision::timing(double linePeriod) const
{
	return { frameLines() * linePeriod, linePeriod, std::min(exposedLines(), frameLines()) * linePeriod };
}

void OmniVision::amplify(Readout &readout, double gain, bool automaticWhite) const
{
	readout.gain = { gain, gain, gain };
	readout.balanced = automaticWhite;
	if (!automaticWhite) {
		readout.gain[0] *= balanceOf(registers_[kRed]);
		readout.gain[2] *= balanceOf(registers_[kBlue]);
	}
}

void OmniVision::store(uint8_t number, uint16_t value, bool)
{
	if (number == kMode && value & kModeReset)
		powerOn();
	else if (number != kProductId && number != kVersion && number != kMakerHigh && number != kMakerLow)
		registers_[number] = value;
}

std::unique_ptr<Sensor> createOmniVision(SensorType type)
{
	switch (type) {
	case SensorType::Ov6650:
		return std::make_unique<Ov6650>();
	default:
		return std::make_unique<Ov7630>(type == SensorType::Ov7648);
	}
}

} // namespace sn9c::sim::sonix
