// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MT9V112. The recipe is gspca's. */
#pragma once

#include "sensor/micron_soc.h"

namespace sn9c::sensor::mt9v112 {

using namespace micron;
using namespace micron::soc;

/* A pin gives it this address in place of the usual one. */
constexpr uint8_t kOtherAddress = 0x48;

inline constexpr Write kInit[] = {
	word(kPage, kPageCore),
	word(kReset, 0x0021),
	word(kReset, 0x0020),
	word(0x34, 0xc019),
	word(kPixelClock, 0x0011),
	word(kExtraDelay, 0x000b),
	word(kReadMode, 0x0703),
	word(0x35, 0x2022),
	word(kPage, kPageColour),
	word(kSharpening, 0),
	word(kOperatingMode, 0x340c),
	word(0x3b, 0x042a),
	word(0x3c, 0x0400),
	word(kPage, kPageCamera),
	word(kExposureTarget, 0x0c58),
	word(kFlicker, 1),
	word(kContext, 0x9f0b),
	word(kPage, kPageColour),
	word(kOutputFormatB, 0x5300),
	word(kPage, kPageCore),
	word(kGreenBlueGains, 0x0020),
	word(kGreenBlueGains + 1, 0x002a),
	word(kRedGreenGains, 0x0032),
	word(kRedGreenGains + 1, 0x0020),
	word(kExposedRows, 476),
	word(kWindowStart, 12),
	word(kWindowStart + 1, 32),
	word(kLastRow, 480),
	word(kLastColumn, 640),
	word(kVerticalBlank, 12),
	word(kHorizontalBlank, 152),
	word(kReadMode, 0x0703),
	word(kExposedRows, 498),
	word(kGreenBlueGains, 0x00a0),
	word(kGreenBlueGains + 1, 0x00a0),
	word(kRedGreenGains, 0x00a0),
	word(kRedGreenGains + 1, 0x00a0),
	word(kWindowStart, 12),
	word(kWindowStart + 1, 32),
	word(kLastRow, 480),
	word(kLastColumn, 640),
	word(kVerticalBlank, 12),
	word(kHorizontalBlank, 152),
	word(kExposedRows, 449),
	word(kGreenBlueGains, 0x00ae),
	word(kGreenBlueGains + 1, 0x00ae),
	word(kRedGreenGains, 0x00ae),
	word(kRedGreenGains + 1, 0x00ae),
};

inline Program program(const Request &request)
{
	return socProgram(request, kVerticalBlank, 12);
}

inline constexpr Sensor kSensor{ "MT9V112", kVga, kPagedPort, { kVersion, 2, 0xffff, 0x1229, kSelectCore } };

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kInit,
	/* 500 rows of 800 pixels, with the border, at two clocks a pixel. */
	.readout = { kVga, { 1, 30 }, kBlankingDividers, 500, {}, Slowing::ByBlankLines },
	.controls = kFlippingControls,
	.program = program,
};

} // namespace sn9c::sensor::mt9v112
