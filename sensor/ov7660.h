// SPDX-License-Identifier: GPL-2.0-or-later
/* OmniVision OV7660. The recipes are gspca's. */
#pragma once

#include "sensor/omnivision_newer.h"

namespace sn9c::sensor::ov7660 {

using namespace omnivision;
using namespace omnivision::newer;

constexpr uint8_t kBlackOffsets = 0x20;
constexpr uint8_t kGammaCurve = 0x6c;

constexpr int kModeRawBayer = 0x05;
constexpr int kUndivided = 0x40;
/* The sensor balances white, and leaves exposure and gain to us. */
constexpr int kAutomaticsWhiteOnly = 0xda;
constexpr int kAutomaticsNoBanding = 0x20;

/* 510, and the dummy lines. */
constexpr int kFrameLines = 1021;

inline constexpr Write kInit[] = {
	{ kMode, { kModeReset }, 20 },
	{ kMode, { kModeRawBayer } },
	{ kAutomatics, { 0xb8 } },
	{ kGain, { 0x01, 0x74, 0x92, 0x00 } },
	{ kExposureLow, { 0x00, 0x7d, 0x62, 0x00 } },
	{ 0x08, { 0x83, 0x01 } },
	{ 0x0c, { 0x00, 0x08, 0x04, 0x4f } },
	{ kExposure, { 0x7f, kUndivided, kModeRawBayer, 0xff } },
	{ 0x14, { 0x2c, 0x00, 0x02 } },
	{ kWindow, { 0x10, 0x60, 0x02, 0x7b } },
	{ kPixelShift, { 0x02 } },
	{ kMirror, { 0x01, 0x0e } },
	{ kBlackOffsets, { 0x07, 0x07, 0x07, 0x07 } },
	{ 0x24, { 0x78, 0x68, 0xd4, 0x80 } },
	{ 0x28, { 0x80, 0x30, 0x00, 0x00 } },
	{ 0x2c, { 0x80, 0x00, 0x00, 0x62 } },
	{ 0x30, { 0x08, 0x30, 0xb4 } },
	{ 0x33, { 0x00, 0x07, 0x84, 0x00 } },
	{ 0x37, { 0x0c, 0x02, 0x43, 0x00 } },
	{ kBanding, { 0x02, 0x6c, 0x19, 0x0e } },
	{ 0x3f, { 0x41, 0xc1, 0x22, 0x08 } },
	{ 0x43, { 0xf0, 0x10, 0x78, 0xa8 } },
	{ 0x47, { 0x60, 0x80, 0x00, 0x00 } },
	{ 0x4b, { 0x00, 0x00, 0x00, 0x00 } },
	{ kColourMatrix, { 0x46, 0x36, 0x0f, 0x17 } },
	{ kColourMatrix + 4, { 0x7f, 0x96, 0x40, 0x40 } },
	{ kColourMatrix + 8, { 0x40, 0x0f } },
	{ 0x59, { 0xba, 0x9a, 0x22, 0xb9 } },
	{ 0x5d, { 0x9b, 0x10, 0xf0, 0x05 } },
	{ 0x61, { 0x60 } },
	{ kLensCorrection, { 0x00, 0x00, 0x50, 0x30 } },
	{ kLensCorrection + 4, { 0x00 } },
	{ 0x67, { 0x80, 0x7a, 0x90, 0x80 } },
	{ 0x6b, { 0x0a } },
	{ kGammaCurve, { 0x30, 0x48, 0x80, 0x74 } },
	{ kGammaCurve + 4, { 0x64, 0x60, 0x5c, 0x58 } },
	{ kGammaCurve + 8, { 0x54, 0x4c, 0x40, 0x38 } },
	{ kGammaCurve + 12, { 0x34, 0x30, 0x2f, 0x2b } },
	{ kGammaCurve + 16, { 0x03, 0x07, 0x17, 0x34 } },
	{ kGammaCurve + 20, { 0x41, 0x4d, 0x58, 0x63 } },
	{ kGammaCurve + 24, { 0x6e, 0x77, 0x87, 0x95 } },
	{ kGammaCurve + 28, { 0xaf, 0xc7, 0xdf } },
	{ 0x8b, { 0x99, 0x99, 0xcf } },
	{ kDummyLines, { 0x00, 0x00 } },
	{ 0xa1, { 0x00 } },
};

/* gspca warns that the sensor does not start if the last four are changed. */
inline constexpr Write kLateInit[] = {
	{ kMirror, { 0x01 } },          { kFrameEdges, { 0x00 } },        { kExposure, { 0x20 } },
	{ kSyncExtension, { 0x00 } },   { kSyncExtension + 1, { 0x00 } }, { kGain, { 0x1f } },
	{ kDummyLines + 1, { 0x00 } },  { kDummyLines, { 0x25 } },        { kLineStretch, { 0x00 } },
	{ kLineStretch + 1, { 0x00 } }, { kDummyLines + 1, { 0x01 } },    { kDummyLines, { 0xff } },
	{ kLineStretch, { 0x00 } },     { kLineStretch + 1, { 0xc3 } },
};

/* The last two are for raw VGA, which is read in less than half of the frame interval. */
inline constexpr int kDividers[] = { 1, 2, 3, 4, 6, 8, 9 };

inline constexpr Control kControls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5000, 105 },
	{ V4L2_CID_GAIN, 0, kMostGain, 31 },
	{ V4L2_CID_POWER_LINE_FREQUENCY, 0, 2, 0 },
};

inline int clockBits(const Request &request)
{
	return request.divider == 1 ? kUndivided : request.divider - 1;
}

inline Program jpegProgram(const Request &wanted)
{
	const Request request = wanted.slowedForExposure();
	const int lines = request.exposedLines(kFrameLines - 1);
	const int gain = request.controls[V4L2_CID_GAIN];
	const int mains = request.controls[V4L2_CID_POWER_LINE_FREQUENCY];

	Program program{ {
				 { kAutomatics,
				   { kAutomaticsWhiteOnly | (mains ? 0 : kAutomaticsNoBanding) } },
				 { kGain, { gainCode(gain) } },
				 { kExposure, { lines >> 2 } },
				 { kExposureLow, { lines & 3 } },
				 { kClockDivider, { clockBits(request) } },
			 },
			 lines * request.lineTime() * doublingGain(gain) };
	if (mains)
		program.writes.push_back({ kBanding, { atFiftyHertz(request) ? 0x0a : 0x02 } });
	return program;
}

inline constexpr Sensor kSensor{ "OV7660", kVga, kPort, { kProductId, 2, 0xffff, 0x7660 } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kPixelOnRise | kLineOnRise | kFrameOnRise },
	.init = kInit,
	.lateInit = kLateInit,
	/* 1021 lines of 979 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 12 }, kDividers, kFrameLines },
	.controls = kControls,
	.program = jpegProgram,
	.balancesWhite = true,
};

inline constexpr Write kSn9c201Init[] = {
	{ kMode, { kModeReset }, 200 },
	{ 0x0e, { 0x80 } },
	{ 0x0d, { 0x08 } },
	{ 0x0f, { 0xc3 } },
	{ kExposureLow, { 0xc3 } },
	{ kExposure, { 0x40 } },
	{ kClockDivider, { 0x40 } },
	{ kMode, { 0x05 } },
	{ kAutomatics, { 0xba } },
	{ kGainCeiling, { 0x2a } },
	{ kWindow, { 0x10 } },
	{ kWindow + 1, { 0x61 } },
	{ 0x37, { 0x0f } },
	{ 0x38, { 0x02 } },
	{ 0x39, { 0x43 } },
	{ kLineBuffer, { 0x00 } },
	{ 0x69, { 0x90 } },
	{ kSyncExtension, { 0x00 } },
	{ kSyncExtension + 1, { 0x00 } },
	{ kBlueGain, { 0x78 } },
	{ kRedGain, { 0x50 } },
};

inline Program sn9c201Program(const Request &request)
{
	const Controls &controls = request.controls;
	Program program = extendingProgram(request, clockBits(request));
	program.writes.push_back(
		{ kMirror, { 0x01 | flipBits(controls[V4L2_CID_HFLIP], controls[V4L2_CID_VFLIP]) } });
	return program;
}

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kSn9c201Init,
	/* 510 lines of 784 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 30 }, kClockDividers, 510 },
	.controls = kFlippingControls,
	.program = sn9c201Program,
};

} // namespace sn9c::sensor::ov7660
