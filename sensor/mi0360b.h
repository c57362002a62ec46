// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MI-0360B. The recipe is gspca's. */
#pragma once

#include "sensor/mi0360.h"

namespace sn9c::sensor::mi0360b {

using namespace micron;

inline constexpr auto kInit = mi0360::jpegStart(20, 0, 0, mi0360::kJpegReadMode);
inline constexpr Write kLateInit[] = { word(kVerticalBlank, 83), word(kHorizontalBlank, 9) };

inline constexpr auto kControls = controls(109, 81, 146, 112);

inline constexpr Sensor kSensor{ "MI0360B", kVga, kPort, { kVersion, 2, 0xffff, 0x8221 }, mi0360::kCommit };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kLineOnRise | kFrameOnRise },
	.wake = mi0360::kJpegWake,
	.init = kInit,
	.lateInit = kLateInit,
	.stop = mi0360::kJpegStop,
	/* 567 rows of 765 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 28 }, kClockDividers, 567 },
	.controls = kControls,
	.program = programFor<mi0360::kJpegVariant>,
};

} // namespace sn9c::sensor::mi0360b
