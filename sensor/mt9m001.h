// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MT9M001, taken as monochrome. The recipe is gspca's, and the gain is as in Linux's mt9m001. */
#pragma once

#include "sensor/micron.h"

namespace sn9c::sensor::mt9m001 {

using namespace micron;

inline constexpr Write kInit[] = {
	word(kReset, 1),
	word(kReset, 0),
	word(kLastColumn, 1280),
	word(kLastRow, 1024),
	word(kReadMode, 0x1100),
	word(kVerticalBlank, 16),
	word(kGreenBlueGains, 0x0024),
	word(kRedGreenGains + 1, 0x0024),
	word(kAllGains, 0x0024),
	word(kRedGreenGains, 0x0020),
	word(kGreenBlueGains + 1, 0x0020),
	word(kExposedRows, 2772),
	word(kAllGains, 0x0057),
};

/* The register for the blank rows has 11 bits. */
inline constexpr int kDividers[] = { 1, 2 };

inline Program program(const Request &request)
{
	return plainProgram(request, { .blankRows = 16, .unity = 8, .doubler = 0x40 });
}

/* It answers 8431, or with a colour filter 8411 or 8421. gspca shows all three in grey. */
inline constexpr Sensor kSensor{ "MT9M001", kSxga, kPort, { kVersion, 2, 0xffcf, 0x8401 } };

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kInit,
	/* 1042 rows of 1515 pixels, at one clock a pixel. */
	.readout = { kSxga, { 1, 15 }, kDividers, 1042, {}, Slowing::ByBlankLines },
	.controls = kPlainControls,
	.program = program,
	.monochrome = true,
};

} // namespace sn9c::sensor::mt9m001
