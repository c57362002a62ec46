// SPDX-License-Identifier: GPL-2.0-or-later
/* PixArt PAS202B. The recipe is gspca's; the balance controls are sn9c102's. */
#pragma once

#include "sensor/pixart.h"

namespace sn9c::sensor::pas202b {

using namespace pixart;

constexpr uint8_t kTakeChanges = 0x11;

inline constexpr Variant kVariant{ .frameLength = 0x04,
				   .lowBits = 6,
				   .shortestFrame = 500,
				   .shutter = 0x0f,
				   .shutterSteps = 255,
				   .offset = 0x0b,
				   .colourGains = 0x07,
				   .greens = 1,
				   .mostColourGain = 15,
				   .gain = 0x10 };

inline constexpr Write kInit[] = {
	{ kClockDivider, { 4 } },
	{ kVariant.frameLength, { 0x07, 0x34, 0x00, 0x09 } },
	{ kVariant.colourGains + 1, { 0x01, 0x00, 0x00, 0x01 } },
	{ kVariant.offset + 1, { 0x00, 0x0c, 0x01, 0x32 } },
	{ kVariant.gain, { 0x00, 0x01, 0x00, 0x63 } },
	{ 0x15, { 0x70 } },
	{ 0x18, { 0x00 } },
	{ kTakeChanges, { 1 } },
	{ 0x03, { 0x56 } },
	{ kTakeChanges, { 1 } },
};
inline constexpr Write kCommit[] = { { kTakeChanges, { 1 } } };

/* Any faster, and the bridge misses vertical syncs. */
inline constexpr int kDividers[] = { 3, 4, 6, 8, 12, 16 };
inline constexpr auto kControls = controls(440);

inline Program program(const Request &request)
{
	return pixart::program(request, kVariant);
}

inline constexpr Sensor kSensor{ "PAS202B", kVga, kPort, { kPartNumber, 2, 0xfff0, 0x0170 }, kCommit };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = { 12, kPixelOnRise | kFrameSyncHigh },
	.init = kInit,
	.readout = { kVga, { 1, 30 }, kDividers, kVariant.shortestFrame },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::pas202b
