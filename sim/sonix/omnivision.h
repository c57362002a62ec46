// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

/* What OmniVision's sensors and SOI's have in common. */
class OmniVision : public Sensor
{
public:
	using Sensor::Sensor;

	void meter(double level) override;

protected:
	static constexpr uint8_t kGain = 0x00;
	static constexpr uint8_t kBlue = 0x01;
	static constexpr uint8_t kRed = 0x02;
	static constexpr uint8_t kProductId = 0x0a;
	static constexpr uint8_t kVersion = 0x0b;
	static constexpr uint8_t kExposure = 0x10;
	static constexpr uint8_t kClock = 0x11;
	static constexpr uint8_t kClockDivider = 0x3f;
	static constexpr uint8_t kMode = 0x12;
	static constexpr uint8_t kModeReset = 0x80;
	static constexpr uint8_t kAutomatics = 0x13;
	static constexpr uint8_t kAutoExposure = 0x01;
	static constexpr uint8_t kMakerHigh = 0x1c;
	static constexpr uint8_t kMakerLow = 0x1d;
	static constexpr uint8_t kLineStretchHigh = 0x2a;
	static constexpr uint8_t kLineStretchLow = 0x2b;

	static double gainOf(unsigned code);
	static double balanceOf(int code) { return 0.5 + code / 256.0; }

	virtual void powerOn() = 0;
	virtual bool autoGain() const = 0;
	virtual int frameLines() const = 0;
	virtual int exposedLines() const = 0;
	virtual void setExposedLines(int lines) = 0;

	void loadCommonDefaults(uint16_t identity);
	Readout timing(double linePeriod) const;
	int clockDivider() const { return (registers_[kClock] & kClockDivider) + 1; }
	/* The three gains, with the balance registers unless the sensor balances white itself. */
	void amplify(Readout &readout, double gain, bool automaticWhite) const;

private:
	void store(uint8_t number, uint16_t value, bool) override;
};

} // namespace sn9c::sim::sonix
