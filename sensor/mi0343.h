// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MI-0343. gspca does not drive it; the recipe is sn9c102's. */
#pragma once

#include "sensor/micron.h"

namespace sn9c::sensor::mi0343 {

using namespace micron;

inline constexpr auto kInit = bayerInit(3);
inline constexpr auto kControls = controls(96, 96, 96);

inline constexpr Variant kVariant{ .readMode = 0, .mantissaBits = 6, .unity = 16 };
inline constexpr Sensor kSensor{ "MI0343", kVga, kPort, { kVersion, 2, 0xffff, 0xe342 } };

/* sn9c102 ran it on the SN9C102 only; gspca's notes also place it in 0c45:6082, an SN9C103. */
inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = kBayerBus,
	.init = kInit,
	/* 500 rows of 778 pixels, at five clocks a pixel. */
	.readout = { kVga, { 2, 25 }, kBayerDividers, 500 },
	.controls = kControls,
	.program = programFor<kVariant>,
};

} // namespace sn9c::sensor::mi0343
