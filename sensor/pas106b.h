// SPDX-License-Identifier: GPL-2.0-or-later
/* PixArt PAS106B. The recipe is gspca's; the balance and contrast controls are sn9c102's. */
#pragma once

#include "sensor/pixart.h"

namespace sn9c::sensor::pas106b {

using namespace pixart;

constexpr uint8_t kShutterPixels = 0x06;
constexpr uint8_t kColourGainsHigh = 0x0d;
constexpr uint8_t kContrast = 0x0f;
constexpr uint8_t kSyncPolarity = 0x10;
constexpr uint8_t kConverterScale = 0x12;
constexpr uint8_t kTakeChanges = 0x13;

inline constexpr Variant kVariant{ .frameLength = 0x03,
				   .lowBits = 4,
				   .shortestFrame = 300,
				   .shutter = 0x05,
				   .shutterSteps = 150,
				   .offset = 0x07,
				   .colourGains = 0x09,
				   .greens = 2,
				   .mostColourGain = 31,
				   .gain = 0x0e };

inline constexpr Write kInit[] = {
	{ kClockDivider, { 4 } },    { kShutterPixels, { 0xcd } }, { kColourGainsHigh, { 0x00 } },
	{ kSyncPolarity, { 0x06 } }, { 0x11, { 0x06 } },           { kConverterScale, { 0x06 } },
	{ 0x14, { 0x02 } },          { kTakeChanges, { 1 } },
};
inline constexpr Write kCommit[] = { { kTakeChanges, { 1 } } };

inline constexpr int kDividers[] = { 4, 6, 9, 12, 18 };

inline constexpr auto kCommon = controls(196);
inline constexpr Control kControls[] = {
	kCommon[0], kCommon[1], kCommon[2], kCommon[3], kCommon[4], kCommon[5], { V4L2_CID_CONTRAST, 0, 7, 0 }
};

inline Program program(const Request &request)
{
	Program result = pixart::program(request, kVariant);
	result.writes.push_back({ kContrast, { request.controls[V4L2_CID_CONTRAST] } });
	return result;
}

inline constexpr Sensor kSensor{ "PAS106B", kCif, kPort, { kPartNumber, 2, 0xfff0, 0x0070 }, kCommit };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = { 12, kPixelOnRise | kFrameSyncHigh },
	.init = kInit,
	.readout = { kCif, { 1, 90 }, kDividers, kVariant.shortestFrame },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::pas106b
