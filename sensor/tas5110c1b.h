// SPDX-License-Identifier: GPL-2.0-or-later
/* Taiwan Advanced Sensor TAS5110C1B. The recipe is gspca's. */
#pragma once

#include "sensor/tasc.h"

namespace sn9c::sensor::tas5110c1b {

using namespace tasc;

inline constexpr Write kInit[] = { command(0x00, 0x00, 0x0c) };
inline constexpr Control kControls[] = { kTas5110Exposure, kGain };

inline Program program(const Request &request)
{
	return tas5110Program(request, gainCommand(request.controls[V4L2_CID_GAIN]));
}

inline constexpr Sensor kSensor{ "TAS5110C1B", kCif, kThreeWire };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = kTas5110Bus,
	.init = kInit,
	.readout = kTas5110Readout,
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::tas5110c1b
