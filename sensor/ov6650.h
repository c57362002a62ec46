// SPDX-License-Identifier: GPL-2.0-or-later
/* OmniVision OV6650. The recipe is gspca's. */
#pragma once

#include "sensor/omnivision.h"

namespace sn9c::sensor::ov6650 {

using namespace omnivision;

constexpr uint8_t kBrightness = 0x06;
constexpr uint8_t kOutput = 0x15;
constexpr uint8_t kChannelBrightness = 0x61;

/* Above the clock's divider: the polarity of both sync signals. */
constexpr int kInvertSyncs = 0xc0;
/* What kExposure holds when a whole frame is exposed. */
constexpr int kExposureSteps = 0x4d;
constexpr int kStretchForFifty = 0x4f;

inline constexpr Write kInit[] = {
	{ kMode, { kModeReset } },   { kClockDivider, { kInvertSyncs, 0x1b, 0x18, 0xc1 } },
	{ kOutput, { 0x00, 0x02 } }, { 0x26, { 0x01, 0x14, 0xd8, 0xa4 } },
	{ 0x30, { 0x3d } },          { kChannelBrightness, { 0x08 } },
	{ 0x68, { 0x04 } },          { kWindow, { 0x24, 0xd6, 0x04, 0x94 } },
};

inline constexpr int kDividers[] = { 1, 2, 3, 4, 6, 8, 12, 16 };

inline constexpr Control kControls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5333, 330 },
	{ V4L2_CID_GAIN, 0, 31, 15 },
	{ V4L2_CID_BRIGHTNESS, 0, 255, 127 },
	{ V4L2_CID_POWER_LINE_FREQUENCY, 0, 2, 0 },
};

inline Program program(const Request &wanted)
{
	const Request request = wanted.slowedForExposure();
	const bool fifty = atFiftyHertz(request);
	const double stepTime = request.period() / kExposureSteps * (fifty ? 30.0 / 25 : 1);
	const int steps = std::clamp<int>(request.exposure() / stepTime, 1, kExposureSteps);
	const int gain = request.controls[V4L2_CID_GAIN];

	return { {
			 { kGain, { gain } },
			 { kBrightness, { request.controls[V4L2_CID_BRIGHTNESS] } },
			 { kExposure, { steps } },
			 { kClockDivider, { kInvertSyncs | (request.divider - 1) } },
			 { kLineStretch + 1, { fifty ? kStretchForFifty : 0 } },
		 },
		 steps * stepTime * doublingGain(gain) };
}

/* gspca takes this sensor on trust, and so do we. */
inline constexpr Sensor kSensor{ "OV6650", kCif, { 0x60 } };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = { 24, kPixelOnRise | kLineOnRise | kFrameSyncHigh },
	.init = kInit,
	.readout = { kCif, { 1, 30 }, kDividers, 312 },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::ov6650
