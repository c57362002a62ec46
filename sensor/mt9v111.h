// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MT9V111, with its image processor bypassed. The recipes are gspca's. */
#pragma once

#include "sensor/micron.h"

namespace sn9c::sensor::mt9v111 {

using namespace micron;

constexpr uint8_t kPage = 0x01;
constexpr int kPageProcessor = 1;
constexpr int kPageCore = 4;

/* On the processor's page. */
constexpr uint8_t kSharpening = 0x05;
constexpr uint8_t kOperatingMode = 0x06;
constexpr uint8_t kOutputFormat = 0x08;
constexpr uint8_t kBalanceWindow = 0x2d;
constexpr uint8_t kExposureTarget = 0x2e;
constexpr uint8_t kExposureSpeed = 0x2f;

/* On the core's. */
constexpr uint8_t kColumnStart = 0x02;
constexpr uint8_t kRowStart = 0x08;
constexpr uint8_t kShutterDelay = 0x0c;
constexpr uint8_t kZoomStart = 0x12;
constexpr uint8_t kZoom = 0x1e;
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

/* gspca also has the processor set the core's exposure and gains, with bits 14 and 1. */
constexpr int kNoAutomatics = 0x200c;

inline constexpr Write kSn9c201Init[] = {
	word(kPage, kPageCore),
	word(kReset, 1),
	word(kReset, 0),
	word(kPage, kPageProcessor),
	word(kSharpening, 4),
	word(kBalanceWindow, 0xe0a0),
	word(kExposureTarget, 0x0c64),
	word(kExposureSpeed, 0x0064),
	word(kOperatingMode, kNoAutomatics),
	word(kOutputFormat, 0x0480),
	word(kPage, kPageCore),
	word(kColumnStart, 22),
	word(kLastRow, 487),
	word(kLastColumn, 647),
	word(kHorizontalBlank, 4),
	word(kVerticalBlank, 45),
	word(kOutput, 0x3002),
	word(kRowStart, 8),
	word(0x0e, 8),
	word(kReadMode, 0),
};

inline Program sn9c201Program(const Request &request)
{
	Program result = plainProgram(request, { .blankRows = 45 });
	result.writes.push_back(word(kReadMode, flipBits(request.controls)));
	return result.onPage(kPageCore);
}

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kSn9c201Init,
	/* 534 rows of 765 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 30 }, kBlankingDividers, 534, {}, Slowing::ByBlankLines },
	.controls = kFlippingControls,
	.program = sn9c201Program,
};

} // namespace sn9c::sensor::mt9v111
