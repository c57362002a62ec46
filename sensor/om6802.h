// SPDX-License-Identifier: GPL-2.0-or-later
/* Philips OM6802. The recipe is gspca's, as is all that is known of its registers. */
#pragma once

#include "sensor/sensor.h"

namespace sn9c::sensor::om6802 {

constexpr uint8_t kOutput = 0xdd;
constexpr uint8_t kFactoryMode = 0xdf;
/* These two count while the sensor's own exposure control is off. */
constexpr uint8_t kShutter = 0xe4;
constexpr uint8_t kGain = 0xe5;
constexpr uint8_t kExposureMode = 0xe9;
constexpr uint8_t kBalanceMode = 0xf0;

constexpr int kOutputRaw = 0x18;
constexpr int kExposureManual = 0x0f;
/* gspca leaves the shutter at this, which we take to be a whole frame. */
constexpr int kShutterSteps = 0xff;

inline constexpr Write kWake[] = { { 0x29, { 0x0e } }, { 0x23, { 0xb0 }, 15 } };
inline constexpr Write kInit[] = {
	{ kFactoryMode, { 0x6d } },
	{ kOutput, { kOutputRaw } },
	{ 0x5a, { 0xc0 } },
	{ kBalanceMode, { 0x04 } },
	{ kExposureMode, { kExposureManual } },
	{ 0x5d, { 0x80 } },
};
inline constexpr Write kLateInit[] = {
	{ 0x71, { 0x84 } },
	{ 0x72, { 0x05 } },
	{ 0x68, { 0x80 } },
	{ 0x69, { 0x01 } },
};

inline constexpr int kDividers[] = { 1, 2, 3, 4, 6, 7 };

inline constexpr Control kControls[] = { { V4L2_CID_EXPOSURE, 1, 4666, 667 },
					 { V4L2_CID_GAIN, 0, 255, 128 } };

inline Program program(const Request &wanted)
{
	const Request request = wanted.slowedForExposure();
	const double stepTime = request.period() / kShutterSteps;
	const int steps = std::clamp<int>(request.exposure() / stepTime, 1, kShutterSteps);
	const int gain = request.controls[V4L2_CID_GAIN];
	return { { { kShutter, { steps } }, { kGain, { gain } } },
		 steps * stepTime * (1 + gain / 32.0),
		 request.divider };
}

inline constexpr Sensor kSensor{ "OM6802", kVga, { 0x34 } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 12, kPixelOnRise | kFrameOnRise },
	.wake = kWake,
	.init = kInit,
	.lateInit = kLateInit,
	/* A guess: the timing of most VGA sensors of its day. */
	.readout = { kVga, { 1, 15 }, kDividers, 525 },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::om6802
