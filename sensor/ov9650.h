// SPDX-License-Identifier: GPL-2.0-or-later
/* OmniVision OV9650. The recipe is gspca's. */
#pragma once

#include "sensor/omnivision_newer.h"

namespace sn9c::sensor::ov9650 {

using namespace omnivision;
using namespace omnivision::newer;

constexpr uint8_t kExposureHigh = 0xa1;

constexpr int kModeRawBayer = 0x05;
constexpr int kMirrorAtRest = 0x04;

inline constexpr Write kInit[] = {
	{ kMode, { kModeReset }, 200 },
	{ kGain, { 0x00 } },
	{ kBlueGain, { 0x78 } },
	{ kRedGain, { 0x78 } },
	{ kFrameEdges, { 0x36 } },
	{ kExposureLow, { 0x03 } },
	{ 0x05, { 0x00 } },
	{ 0x06, { 0x00 } },
	{ 0x08, { 0x00 } },
	{ 0x09, { 0x01 } },
	{ 0x0c, { 0x00 } },
	{ 0x0d, { 0x00 } },
	{ 0x0e, { 0xa0 } },
	{ 0x0f, { 0x52 } },
	{ kExposure, { 0x7c } },
	{ kClockDivider, { 0x80 } },
	{ kMode, { 0x45 } },
	{ kAutomatics, { 0xc2 } },
	{ kGainCeiling, { 0x2e } },
	{ 0x15, { 0x00 } },
	{ 0x16, { 0x07 } },
	{ kWindow, { 0x24 } },
	{ kWindow + 1, { 0xc5 } },
	{ kWindow + 2, { 0x00 } },
	{ kWindow + 3, { 0x3c } },
	{ kPixelShift, { 0x00 } },
	{ kMirror, { 0x04 } },
	{ 0x1f, { 0x00 } },
	{ kAutoLimits, { 0x78 } },
	{ kAutoLimits + 1, { 0x68 } },
	{ kAutoLimits + 2, { 0xd4 } },
	{ 0x27, { 0x80 } },
	{ 0x28, { 0x80 } },
	{ 0x29, { 0x30 } },
	{ kLineStretch, { 0x00 } },
	{ kLineStretch + 1, { 0x00 } },
	{ 0x2c, { 0x80 } },
	{ kSyncExtension, { 0x00 } },
	{ kSyncExtension + 1, { 0x00 } },
	{ 0x2f, { 0x00 } },
	{ 0x30, { 0x08 } },
	{ 0x31, { 0x30 } },
	{ kLineEdges, { 0x84 } },
	{ 0x33, { 0xe2 } },
	{ 0x34, { 0xbf } },
	{ 0x35, { 0x81 } },
	{ 0x36, { 0xf9 } },
	{ 0x37, { 0x00 } },
	{ 0x38, { 0x93 } },
	{ 0x39, { 0x50 } },
	{ kLineBuffer, { 0x01 } },
	{ kBanding, { 0x01 } },
	{ 0x3c, { 0x73 } },
	{ 0x3d, { 0x19 } },
	{ 0x3e, { 0x0b } },
	{ 0x3f, { 0x80 } },
	{ 0x40, { 0xc1 } },
	{ 0x41, { 0x00 } },
	{ 0x42, { 0x08 } },
	{ 0x67, { 0x80 } },
	{ 0x68, { 0x80 } },
	{ 0x69, { 0x40 } },
	{ 0x6a, { 0x00 } },
	{ 0x6b, { 0x0a } },
	{ 0x8b, { 0x06 } },
	{ 0x8c, { 0x20 } },
	{ 0x8d, { 0x00 } },
	{ 0x8e, { 0x00 } },
	{ 0x8f, { 0xdf } },
	{ kDummyLines, { 0x00 } },
	{ kDummyLines + 1, { 0x00 } },
	{ 0x94, { 0x88 } },
	{ 0x95, { 0x88 } },
	{ 0x96, { 0x04 } },
	{ kExposureHigh, { 0x00 } },
	{ 0xa5, { 0x80 } },
	{ 0xa8, { 0x80 } },
	{ 0xa9, { 0xb8 } },
	{ 0xaa, { 0x92 } },
	{ 0xab, { 0x0a } },
};

inline constexpr auto kFullWrites = windowAndMode({ 0x1b, 0xbc, 0x01, 0x82 }, kModeRawBayer);
inline constexpr auto kReducedWrites = windowAndMode({ 0x24, 0xc5, 0x00, 0x3c }, kModeRawBayer | kModeVga);

inline Program program(const Request &request)
{
	const bool flipped = request.controls[V4L2_CID_VFLIP];
	Program result = doubledClockProgram(request);
	result.writes.push_back(
		{ kMirror, { kMirrorAtRest | flipBits(request.controls[V4L2_CID_HFLIP], flipped) } });
	/* This keeps the order of the colours. */
	result.writes.push_back({ kLineBuffer, { flipped ? 0x49 : 0x01 } });
	return result;
}

/* gspca asks only for the maker, and so also drives the OV9652. */
inline constexpr Sensor kSensor{ "OV9650", kSxga, kMegapixelPort, kAnyOfTheMaker };

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kInit,
	/* 1050 lines of 1520 clocks, or 500 of 1600. The second are taken to be the middle of the first. */
	.readout = { kSxga, { 1, 15 }, kFewDividers, 1050, kFullWrites },
	.reduced = Readout{ kVga, { 1, 30 }, kClockDividers, 500, kReducedWrites },
	.reducedTop = 32,
	.controls = kFlippingControls,
	.program = program,
};

} // namespace sn9c::sensor::ov9650
