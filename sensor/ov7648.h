// SPDX-License-Identifier: GPL-2.0-or-later
/* OmniVision OV7648. The recipe is gspca's. */
#pragma once

#include "sensor/omnivision.h"

namespace sn9c::sensor::ov7648 {

using namespace omnivision;

constexpr uint8_t kSaturation = 0x03;
constexpr uint8_t kReadout = 0x75;
constexpr uint8_t kPower = 0x76;

/* Above the clock's divider: the polarity of a sync signal. */
constexpr int kInvertSync = 0x80;
/* The sensor's own control of exposure and gain stays off. */
constexpr int kManual = 0xa0;
constexpr int kReadoutFlip = 0x80;
constexpr int kPowerDown = 0x20;

constexpr int kFrameLines = 525;
/* Taken to be as on the OV7630. */
constexpr int kLinesPerStep = 4;

inline constexpr Write kInit[] = {
	{ kPower, { 0x00 } },
	{ kMode, { kModeReset }, 20 },
	{ kMode, { 0x00 } },
	{ kSaturation, { 0xa4, 0x30, 0x88, 0x00 } },
	{ kClockDivider, { kInvertSync, 0x08 } },
	{ kAutomatics, { kManual, 0x04, 0x84 } },
	{ kWindow, { 0x1a, 0x02, 0xba, 0xf4 } },
	{ kPixelShift, { 0x04 } },
	{ 0x1f, { 0x41, 0xc0, 0x80, 0x80 } },
	{ 0x23, { 0xde, 0xa0, 0x80, 0x32 } },
	{ 0x27, { 0xfe, 0xa0, 0x00, 0x91 } },
	{ kLineStretch + 1, { 0x00, 0x88, 0x85, 0x80 } },
	{ 0x2f, { 0x9c, 0x00, 0xc4 } },
	{ 0x60, { 0xa6, 0x60, 0x88, 0x12 } },
	{ 0x64, { 0x88, 0x00, 0x00, 0x94 } },
	{ 0x68, { 0x7a, 0x0c, 0x00, 0x00 } },
	{ 0x6c, { 0x11, 0x33, 0x22, 0x00 } },
	{ 0x70, { 0x11, 0x00, 0x10, 0x50 } },
	{ 0x74, { 0x20, 0x06, 0x00, 0xb5 } },
	{ 0x78, { 0x8a, 0x00, 0x00, 0x00 } },
	{ 0x7c, { 0x00, 0x43 } },
	{ 0x21, { 0x86, 0x00, 0xde, 0xa0 } },
};
inline constexpr Write kLateInit[] = { { kWindow + 2, { 0x02 } } };
inline constexpr Write kStop[] = { { kPower, { kPowerDown } } };

inline constexpr int kDividers[] = { 2, 4, 6, 8, 12, 16, 24, 32 };

inline constexpr Control kControls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5333, 127 },
	{ V4L2_CID_GAIN, 0, kMostGain, 0 },
	{ V4L2_CID_VFLIP, 0, 1, 0 },
	{ V4L2_CID_POWER_LINE_FREQUENCY, 0, 2, 0 },
};

inline Program program(const Request &wanted)
{
	const Request request = wanted.slowedForExposure();
	const Controls &controls = request.controls;
	const double stretch = atFiftyHertz(request) ? kStretchStep * kStretchTo25Fps : 0;
	const double stepTime = kLinesPerStep * request.lineTime() * (1 + stretch);
	const int steps = std::clamp<int>(request.exposure() / stepTime, 1, kFrameLines / kLinesPerStep);

	Program program{ {
				 { kGain, { gainCode(controls[V4L2_CID_GAIN]) } },
				 { kExposure, { steps } },
				 { kClockDivider, { kInvertSync | (request.divider - 1) } },
				 { kReadout, { 0x06 | (controls[V4L2_CID_VFLIP] ? kReadoutFlip : 0) } },
			 },
			 steps * stepTime * doublingGain(controls[V4L2_CID_GAIN]) };
	addBandingFilter(program, request, 0x11, 0x81);
	return program;
}

/* The OV7640 gives the same answer. */
inline constexpr Sensor kSensor{ "OV7648", kVga, kPort, { kProductId, 2, 0xffff, 0x7648 } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 48, kPixelOnRise | kLineOnRise | kFrameSyncHigh },
	.init = kInit,
	.lateInit = kLateInit,
	.stop = kStop,
	/* 525 lines of 764 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 60 }, kDividers, kFrameLines },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::ov7648
