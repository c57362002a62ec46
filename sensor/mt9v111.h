// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MT9V111, with its image processor bypassed. The recipe is gspca's. */
#pragma once

#include "sensor/micron.h"

namespace sn9c::sensor::mt9v111 {

using namespace micron;

constexpr uint8_t kPage = 0x01;
constexpr int kPageProcessor = 1;
constexpr int kPageCore = 4;

/* On the processor's page. */
constexpr uint8_t kOperatingMode = 0x06;
constexpr uint8_t kOutputFormat = 0x08;

/* On the core's. */
constexpr uint8_t kColumnStart = 0x02;
constexpr uint8_t kRowStart = 0x08;
constexpr uint8_t kShutterDelay = 0x0c;
constexpr uint8_t kZoomStart = 0x12;
constexpr uint8_t kZoom = 0x1e;
constexpr uint8_t kAllGains = 0x35;
constexpr uint8_t kChipVersion = 0x36;

inline constexpr Write kSelectCore[] = { word(kPage, kPageCore) };

inline constexpr Write kInit[] = {
	word(kReset, 1, 20),
	word(kReset, 0),
	word(kPage, kPageProcessor),
	word(kOutputFormat, 0x0480),
	word(kOperatingMode, 0),
	word(kPage, kPageCore),
	word(kRowStart, 8),
	word(kColumnStart, 22),
	word(kLastRow, 487),
	word(kLastColumn, 647),
	word(kOutput, 0x3002),
	word(kShutterDelay, 0),
	word(kZoomStart, 0xb0),
	word(kZoomStart + 1, 0x7c),
	word(kZoom, 0),
	word(kReadMode, 0),
};

inline constexpr Write kLateInit[] = { word(kVerticalBlank, 64), word(kHorizontalBlank, 9),
				       word(kAllGains, 0x01c0) };

inline constexpr auto kControls = controls(128, 128, 128, 112);

inline constexpr Variant kVariant{ .readMode = 0 };
inline constexpr Sensor kSensor{ "MT9V111",
				 kVga,
				 { .address = 0x5c, .registerBytes = 2, .pageSelect = kPage },
				 { kChipVersion, 2, 0xffff, 0x823a, kSelectCore } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kLineOnRise | kFrameOnRise },
	.init = kInit,
	.lateInit = kLateInit,
	/* 553 rows of 770 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 28 }, kClockDividers, 553 },
	.controls = kControls,
	.program = programFor<kVariant>,
};

} // namespace sn9c::sensor::mt9v111
