// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/sensor.h"

/* What the sensors of Taiwan Advanced Sensor have in common: the host makes their timing. */
namespace sn9c::sensor::tasc {

/* A three-wire command is a prefix, a register and a value; we send the prefix where I2C has the register. */
constexpr Port kThreeWire{ .address = 0x11, .threeWire = true, .readable = false };

constexpr Write command(uint8_t prefix, uint8_t address, int value)
{
	return { prefix, { address, value } };
}

constexpr int kMostGain = 255;

constexpr Write gainCommand(int gain)
{
	return command(0x02, 0x20, kMostGain - gain);
}

constexpr double gainFactor(int gain)
{
	return 1 + gain / 40.0;
}

inline constexpr int kDividers[] = { 2, 3, 4, 6, 8, 12, 15 };

/* A TAS5110 has no shutter: it exposes for the whole frame, and the control can only lengthen that. */
constexpr Bus kTas5110Bus{ 24, kLineOnRise | kFrameOnRise, kHostSync | kHostPixelClock | kHalfPixelClock };
constexpr Readout kTas5110Readout{ kCif, { 1, 60 }, kDividers, 320 };
constexpr Control kTas5110Exposure{ V4L2_CID_EXPOSURE, 333, 2500, 333 };
constexpr Control kGain{ V4L2_CID_GAIN, 0, kMostGain, 127 };

inline Program tas5110Program(const Request &request, const Write &gain)
{
	const Request slowed = request.slowedForExposure();
	return { { gain }, slowed.period() * gainFactor(request.controls[V4L2_CID_GAIN]), slowed.divider };
}

} // namespace sn9c::sensor::tasc
