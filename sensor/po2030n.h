// SPDX-License-Identifier: GPL-2.0-or-later
/* Pixelplus PO2030N. The recipe is gspca's. */
#pragma once

#include "sensor/pixelplus.h"

namespace sn9c::sensor::po2030n {

using namespace pixelplus;

constexpr int kUpright = 0x0a;
constexpr int kMirror = 0x80;
constexpr int kFlip = 0x40;

inline constexpr Write kInit[] = {
	{ kControl2, { 0x1a } },
	{ kControl2 + 1, { 0x99 }, 10 },
	{ kControl2, { kUpright } },
	{ kControl2 + 1, { 0x19 }, 10 },
	{ kControl2 + 2, { 0x44 } },
	{ kFrameWidth, { 0x03 } },
	{ kFrameWidth + 1, { 0x70 } },
	{ kFrameHeight, { 0x02 } },
	{ kFrameHeight + 1, { 0x25 } },
	words(kWindowStart, 208, 8),
	words(kWindowSize, 848, 488),
	{ kControl1, { 0x20, kUpright, 0x19, 0x44 } },
	{ 0x21, { 0, 0, 0, 0 } },
	{ 0x25, { 0, 0, 0, 0 } },
	{ 0x29, { 0, 0, 0, 0 } },
	{ 0x2d, { 0, 0, 0, 0 } },
	{ 0x31, { 0, 0, 0, 0 } },
	{ 0x35, { 0, 0, 0, 0 } },
	{ 0x39, { 0, 0, 0, 0 } },
	{ 0x3d, { 0, 0, 0, 0 } },
	{ 0x41, { 0, 0, 0, 0 } },
	{ 0x45, { 0, 0, 0, 0 } },
	{ 0x49, { 0, 0, 0, 0 } },
	{ 0x4d, { 0x00, 0x00, 0x00, 0xed } },
	{ 0x51, { 0x17, 0x4a, 0x2f, 0xc0 } },
	{ 0x55, { 0, 0, 0, 0 } },
	{ 0x59, { 0, 0, 0, 0 } },
	{ 0x5d, { 0, 0, 0, 0 } },
	{ 0x61, { 0, 0, 0, 0 } },
	{ 0x65, { 0, 0, 0, 0 } },
	{ 0x69, { 0, 0, 0, 0 } },
	{ 0x6d, { 0, 0, 0, 0 } },
	{ 0x71, { 0, 0, 0, 0 } },
	{ 0x75, { 0, 0, 0, 0 } },
	{ 0x79, { 0, 0, 0, 0 } },
	{ 0x7d, { 0, 0, 0, 0 } },
	{ 0x81, { 0, 0, 0, 0 } },
	{ 0x85, { 0x00, 0x00, 0x00, 0x08 } },
	{ 0x89, { 0x01, 0xe8, 0x00, 0x01 } },
	{ 0x8d, { 0x00 } },
	{ 0x25, { 0x00, 0x00, 0x00, 0x01 } },
	{ 0x29, { 0xe6, 0x00, 0xbd, 0x03 } },
	{ 0x2d, { 0x41, 0x38, 0x68, 0x40 } },
	{ 0x31, { 0x2b, 0x00, 0x36, 0x00 } },
	{ 0x35, { 0x30, 0x30, 0x08, 0x00 } },
	{ 0x39, { 0x00, 0x00, 0x33, 0x06 } },
	{ 0x3d, { 0x06, 0x02 } },
};
inline constexpr Write kLateInit[] = {
	{ kExposedLines, { 0x01 }, 8 },
	{ kExposedLines + 1, { 0xf4 } },
	{ kColourGains, { 0x40, 0x40, 0x40, 0x40 } },
	{ kControl1, { 0x00 } },
	{ kFrameWidth + 1, { 0x6f } },
};

inline constexpr Control kControls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5000, 400 },
	{ V4L2_CID_GAIN, 4, 49, 15 },
	{ V4L2_CID_HFLIP, 0, 1, 0 },
	{ V4L2_CID_VFLIP, 0, 1, 0 },
};

inline Program program(const Request &request)
{
	const Controls &controls = request.controls;
	const int lines = request.exposedLines(0x3fff);
	/* gspca never sends the two bytes of the exposure without this pause. */
	constexpr int kPauseMs = 6;

	return { {
			 { kExposedLines, { lines >> 8 }, kPauseMs },
			 { kExposedLines + 1, { lines } },
			 { kGain, { controls[V4L2_CID_GAIN] } },
			 { kControl2,
			   { kUpright | (controls[V4L2_CID_HFLIP] ? kMirror : 0) |
			     (controls[V4L2_CID_VFLIP] ? kFlip : 0) } },
		 },
		 lines * request.lineTime() * doublingGain(controls[V4L2_CID_GAIN]),
		 request.divider };
}

inline constexpr Sensor kSensor{ "PO2030N", kVga, kPort, { kDeviceId, 2, 0xffff, 0x2030 } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kPixelOnRise | kLineOnRise | kFrameOnRise },
	.init = kInit,
	.lateInit = kLateInit,
	/* 550 lines of 880 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 25 }, kClockDividers, 550 },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::po2030n
