// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Pixelplus PO1030. The recipe is gspca's sonixj's; the registers' meanings and
 * the gain's range its m5602's.
 */
#pragma once

#include "sensor/pixelplus.h"

namespace sn9c::sensor::po1030 {

using namespace pixelplus;

constexpr uint8_t kBias = 0x12;
constexpr uint8_t kFlickerPeriods = 0x23;
constexpr uint8_t kGammaCurve = 0x2d;
constexpr uint8_t kColourMatrix = 0x35;
constexpr uint8_t kAutomatics = 0x3e;
constexpr uint8_t kSystem = 0x3f;
constexpr uint8_t kOutputFormat = 0x5a;

constexpr int kSystemReset = 0x20;
constexpr int kFrameLines = 726;

inline constexpr Write kInit[] = {
	{ kSystem, { kSystemReset }, 20 },
	{ kSystem, { 0x00 } },
	{ kAutomatics, { 0x00 } },
	words(kFrameWidth, 689, 569),
	words(kWindowStart, 1, 0),
	words(kWindowSize, 639, 480),
	{ kBias, { 0x03, 0x02, 0x00, 0x03 } },
	{ kColourGains, { 0x85, 0x40, 0x4a, 0x40 } },
	{ kControl1, { 0x08, 0x03, 0x00, 0x00 } },
	words(kFlickerPeriods, 176, 148),
	{ 0x27, { 0x58, 0x00, 0x00, 0x00 } },
	{ 0x2b, { 0x00, 0x00 } },
	{ kGammaCurve, { 0x14, 0x35, 0x61, 0x84 } },
	{ kGammaCurve + 4, { 0xa2, 0xbd, 0xd8, 0xff } },
	{ kColourMatrix, { 0x06, 0x1e, 0x12, 0x02 } },
	{ kColourMatrix + 4, { 0xaa, 0x53, 0x37, 0xd5 } },
	{ kColourMatrix + 8, { 0xf2 } },
	{ kAutomatics, { 0x00, 0x00, 0x80, 0x03 } },
	{ 0x42, { 0x03, 0x00, 0x00, 0x00 } },
	{ 0x46, { 0x00, 0x80, 0x80 } },
	{ 0x4b, { 0x02, 0xef, 0x08, 0xcd } },
	{ 0x4f, { 0x00, 0xd0, 0x00, 0xa0 } },
	{ 0x53, { 0x01, 0xaa, 0x01, 0x40 } },
	{ kOutputFormat, { 0x50, 0x04, 0x30, 0x03 } },
	{ kOutputFormat + 4, { 0x00 } },
	{ 0x5f, { 0x10, 0x40, 0xff, 0x00 } },
	{ 0x63, { 0x40, 0x40, 0x00, 0x00 } },
	{ 0x67, { 0x00, 0x00, 0x00, 0x00 } },
	{ 0x6b, { 0x00, 0x00, 0x00, 0x00 } },
	{ 0x6f, { 0x00, 0x00, 0x00, 0x00 } },
	{ 0x73, { 0x10, 0x80, 0xeb } },
};
inline constexpr Write kLateInit[] = {
	{ kColourGains, { 0x40, 0x40, 0x40 } },
	{ kFrameHeight, { (kFrameLines - 1) >> 8 } },
	{ kFrameHeight + 1, { kFrameLines - 1 } },
};

inline constexpr Control kControls[] = { { V4L2_CID_EXPOSURE, 1, 5000, 416 }, { V4L2_CID_GAIN, 0, 0x3f, 4 } };

inline Program program(const Request &wanted)
{
	const Request request = wanted.slowedForExposure();
	const int lines = request.exposedLines(kFrameLines - 2);
	const int gain = request.controls[V4L2_CID_GAIN];
	return { { { kExposedLines, { lines >> 8, lines, 0 } }, { kGain, { gain } } },
		 lines * request.lineTime() * doublingGain(gain),
		 request.divider };
}

inline constexpr Sensor kSensor{ "PO1030", kVga, kPort, { kDeviceId, 2, 0xffff, 0x1030 } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kPixelOnRise | kLineOnRise | kFrameOnRise },
	.init = kInit,
	.lateInit = kLateInit,
	/* 726 lines of 690 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 24 }, kClockDividers, kFrameLines },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::po1030
