// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MT9M111. The recipe is gspca's, and the manual exposure is as in Linux's mt9m111. */
#pragma once

#include "sensor/micron_soc.h"

namespace sn9c::sensor::mt9m111 {

using namespace micron;
using namespace micron::soc;

/* gspca also has the sensor set its own exposure and gain, with bit 14. */
constexpr int kAllButExposure = 0x308e;

inline constexpr Write kInit[] = {
	word(kPage, kPageCore),
	word(kReset, 0x0021),
	word(kReset, 8),
	word(kPage, kPageColour),
	word(kOutputFormatA, 0x4300),
	word(kOutputFormatB, 0x4300),
	word(kOperatingMode, kAllButExposure),
	word(kPage, kPageCamera),
	word(kExposureTarget, 0x0a1e),
	word(kPage, kPageCore),
};

constexpr std::array<Write, 3> context(int choices)
{
	return { word(kPage, kPageCamera), word(kContext, choices), word(kPage, kPageCore) };
}

/* Context B reads every pixel. A reads every other pair of rows and columns, with one converter of two. */
inline constexpr auto kContextB = context(0x970b);
inline constexpr auto kContextA = context(0x8000);

inline Program program(const Request &request)
{
	return request.readout.size == kSxga ? socProgram(request, kVerticalBlank, 42)
					     : socProgram(request, kVerticalBlankA, 17);
}

constexpr Recipe onSn9c201(const Sensor &sensor)
{
	return {
		.sensor = sensor,
		.bus = { 24 },
		.init = kInit,
		/* 1066 rows of 1668 pixels at two clocks a pixel, or 529 of 830 at four. */
		.readout = { kSxga, { 4, 27 }, kFewDividers, 1066, kContextB, Slowing::ByBlankLines },
		.reduced =
			Readout{ kVga, { 3, 41 }, kBlankingDividers, 529, kContextA, Slowing::ByBlankLines },
		.controls = kFlippingControls,
		.program = program,
	};
}

inline constexpr Sensor kSensor{ "MT9M111", kSxga, kPagedPort, { kVersion, 2, 0xfff0, 0x1430, kSelectCore } };
inline constexpr Recipe kOnSn9c201 = onSn9c201(kSensor);

} // namespace sn9c::sensor::mt9m111
