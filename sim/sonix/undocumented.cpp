// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

namespace {

/*
 * Sensors of which nothing is known but what gspca_sonixj writes to them. They tell no identity. Each is
 * taken to make VGA frames of 525 lines, 30 times a second at 24 MHz, as most sensors of their day do.
 */
class Undocumented : public Sensor
{
public:
	explicit Undocumented(uint8_t address) : Sensor({ .address = address }) {}

protected:
	static constexpr int kLines = 525;

	static Readout timing(const Drive &drive, double exposedLines)
	{
		return elasticFrame(24e6 / 30 / kLines / drive.clockHz, kLines, exposedLines);
	}

private:
	void store(uint8_t number, uint16_t value, bool) override { registers_[number] = value; }
};

/* gspca gives the bits of the exposure. That they count lines, and the law of the gain, are guesses. */
class Mo4000 final : public Undocumented
{
public:
	Mo4000() : Undocumented(0x21) {}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		const int ends = registers_[kExposureEnds];
		Readout result =
			timing(drive, (ends & 7) << 10 | registers_[kExposureMiddle] << 2 | (ends >> 4 & 3));
		result.gain.fill(1 + (registers_[kGain] & 0x3f) / 16.0);
		return result;
	}

private:
	static constexpr uint8_t kGain = 0x00;
	static constexpr uint8_t kExposureMiddle = 0x0f;
	static constexpr uint8_t kExposureEnds = 0x10;
};

/*
 * gspca names these registers. That the shutter is a share of the frame, and the
 * law of the gain, are guesses.
 */
class Om6802 final : public Undocumented
{
public:
	Om6802() : Undocumented(0x34) { registers_[kGain] = 0x80; }

	std::optional<Readout> readout(const Drive &drive) const override
	{
		if (registers_[kFactoryMode] != kFactoryKey || registers_[kOutput] != kOutputRaw)
			return std::nullopt;

		Readout result = timing(drive, (kLines - 1) * (registers_[kShutter] + 1) / 256.0);
		result.gain.fill(1 + registers_[kGain] / 32.0);
		result.balanced = registers_[kAutomatics] & kAutoWhite;
		return result;
	}

private:
	static constexpr uint8_t kOutput = 0xdd;
	static constexpr uint8_t kOutputRaw = 0x18;
	static constexpr uint8_t kFactoryMode = 0xdf;
	static constexpr uint8_t kFactoryKey = 0x6d;
	static constexpr uint8_t kShutter = 0xe4;
	static constexpr uint8_t kGain = 0xe5;
	static constexpr uint8_t kAutomatics = 0xf0;
	static constexpr uint8_t kAutoWhite = 0x04;
};

/*
 * All of this is guessed from the registers that gspca writes last, where for other sensors it has the
 * exposure, the gain and the balance of red and blue.
 */
class Sp80708 final : public Undocumented
{
public:
	Sp80708() : Undocumented(0x18) {}

	std::optional<Readout> readout(const Drive &drive) const override
	{
		Readout result = timing(drive, word(kExposedRows) & 0xfff);
		result.gain = { gain(kRedGain), gain(kGreenGain), gain(kBlueGain) };
		return result;
	}

private:
	static constexpr uint8_t kExposedRows = 0x03;
	static constexpr uint8_t kGreenGain = 0x10;
	static constexpr uint8_t kRedGain = 0x11;
	static constexpr uint8_t kBlueGain = 0x12;
	static constexpr uint8_t kGain = 0x14;

	double gain(uint8_t colour) const { return (1 + registers_[kGain] / 16.0) * registers_[colour] / 64; }
};

} // namespace

std::unique_ptr<Sensor> createUndocumented(SensorType type)
{
	if (type == SensorType::Mo4000)
		return std::make_unique<Mo4000>();
	if (type == SensorType::Om6802)
		return std::make_unique<Om6802>();
	return std::make_unique<Sp80708>();
}

} // namespace sn9c::sim::sonix
