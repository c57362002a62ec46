// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MT9V011, which is the MI-0360 under its later name. The recipe is gspca's. */
#pragma once

#include "sensor/mi0360.h"

namespace sn9c::sensor::mt9v011 {

using namespace micron;

inline constexpr Write kInit[] = {
	word(kOutput, 2),
	word(kReset, 1),
	word(kReset, 0),
	word(kWindowStart, 8),
	word(kWindowStart + 1, 22),
	word(kLastRow, 481),
	word(kLastColumn, 641),
	word(kHorizontalBlank, 131),
	word(kVerticalBlank, 6),
	word(kReset, 2),
	word(kPixelClock, 0),
	word(0x0b, 0),
	word(0x0c, 0),
	word(kReset, 0),
	word(0x0e, 0),
	word(0x0f, 0),
	word(0x10, 0),
	word(0x11, 0),
	word(0x12, 0),
	word(0x13, 0),
	word(0x14, 0),
	word(0x15, 0),
	word(0x16, 0),
	word(0x17, 0),
	word(0x18, 0),
	word(0x19, 0),
	word(0x1a, 0),
	word(0x1b, 0),
	word(0x1c, 0),
	word(0x1d, 0),
	word(0x32, 0),
	word(kReadMode, 0x1101),
	word(0x21, 0),
	word(0x22, 0),
	word(0x23, 0),
	word(0x24, 0),
	word(0x25, 0),
	word(0x26, 0),
	word(0x27, 0x0024),
	word(0x2f, 0xf7b0),
	word(0x30, 5),
	word(0x31, 0),
	word(0x32, 0),
	word(0x33, 0),
	word(0x34, 0x0100),
	word(0x3d, 0x068f),
	word(0x40, 0x01e0),
	word(0x41, 0x00d1),
	word(0x44, 0x0082),
	word(0x5a, 0),
	word(0x5b, 0),
	word(0x5c, 0),
	word(0x5d, 0),
	word(0x5e, 0),
	word(0x5f, 0xa31d),
	word(0x62, 0x0611),
	word(kPixelClock, 0),
	word(kVerticalBlank, 41),
	word(kHorizontalBlank, 9),
	word(kReadMode, 0x1101),
	word(kReadMode, 0x1101),
	word(kExposedRows, 100),
	word(kOutput, 3),
	word(kGreenBlueGains, 0x0033),
	word(kGreenBlueGains + 1, 0x00a0),
	word(kRedGreenGains, 0x00a0),
	word(kRedGreenGains + 1, 0x0033),
	word(kOutput, 2),
	word(kVerticalBlank, 0),
	word(kVerticalBlank, 41),
	word(kHorizontalBlank, 9),
};

inline Program program(const Request &request)
{
	Program result = plainProgram(request, { .blankRows = 41 });
	result.writes.push_back(word(kReadMode, mi0360::kJpegReadMode | flipBits(request.controls)));
	return result;
}

inline constexpr Sensor kSensor{
	"MT9V011", kVga, kPort, { kVersionCopy, 2, 0xffff, mi0360::kSensor.identity.value }
};

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kInit,
	/* 523 rows of 763 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 30 }, kBlankingDividers, 523, {}, Slowing::ByBlankLines },
	.controls = kFlippingControls,
	.program = program,
};

} // namespace sn9c::sensor::mt9v011
