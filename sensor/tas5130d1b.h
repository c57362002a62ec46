// SPDX-License-Identifier: GPL-2.0-or-later
/* Taiwan Advanced Sensor TAS5130D1B. The recipe is gspca's; the shutter's range is sn9c102's. */
#pragma once

#include "sensor/tasc.h"

namespace sn9c::sensor::tas5130d1b {

using namespace tasc;

/* Counts the part of the frame that is not exposed. */
constexpr uint8_t kShutter = 0x40;
constexpr int kShutterSteps = 0x48;

inline constexpr Control kControls[] = { { V4L2_CID_EXPOSURE, 1, 5000, 800 }, kGain };

inline Program program(const Request &wanted)
{
	const Request request = wanted.slowedForExposure();
	const double stepTime = request.period() / kShutterSteps;
	const int open = std::clamp<int>(request.exposure() / stepTime, 1, kShutterSteps - 1);
	const int gain = request.controls[V4L2_CID_GAIN];

	return { { command(0x00, kShutter, kShutterSteps - open), gainCommand(gain) },
		 open * stepTime * gainFactor(gain),
		 request.divider };
}

inline constexpr Sensor kSensor{ "TAS5130D1B", kVga, kThreeWire };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = { 12, kPixelOnRise | kLineOnRise | kFrameOnRise, kHostSync | kHostPixelClock },
	/* 512 lines of 928 pixel clocks. */
	.readout = { kVga, { 1, 25 }, kDividers, 512 },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::tas5130d1b
