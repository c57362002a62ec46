// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

struct MicronGainLaw {
	/* A gain is this many bits of mantissa; each bit above them doubles it. */
	int mantissaBits = 7;
	uint16_t unity = 0x20;
};

/* What the cores of Micron's sensors have in common, and the automatics of those with an image processor. */
class Micron : public Sensor
{
protected:
	static constexpr uint8_t kExposedRows = 0x09;
	static constexpr uint8_t kReset = 0x0d;
	static constexpr uint16_t kResetCore = 0x0001;
	static constexpr uint8_t kReadMode = 0x20;
	static constexpr uint16_t kSkipColumns = 0x0008;
	static constexpr uint8_t kGreen1Gain = 0x2b;
	static constexpr uint8_t kBlueGain = 0x2c;
	static constexpr uint8_t kRedGain = 0x2d;
	static constexpr uint8_t kGreen2Gain = 0x2e;
	static constexpr uint8_t kIdentityAgain = 0xff;

	/* In the image processor. */
	static constexpr uint8_t kAutomatics = 0x06;
	static constexpr uint16_t kAutoWhite = 0x0002;
	static constexpr uint16_t kAutoExposure = 0x4000;
	static constexpr uint16_t kAutomaticsAtFirst = 0x700e;

	Micron(uint8_t address, const MicronGainLaw &law)
		: Sensor({ .address = address, .registerBytes = 2, .answersInPowerDown = true }), law_(law)
	{}

	Rgb gains(const Registers &core) const;
	void setAllGains(uint16_t value);
	/* A step of the processor's exposure control, which uses up the frame's rows before any gain. */
	void adjustExposure(double level, int frameRows);

	MicronGainLaw law_;
};

} // namespace sn9c::sim::sonix
