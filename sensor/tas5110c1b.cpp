// SPDX-License-Identifier: GPL-2.0-or-later
/* Taiwan Advanced Sensor TAS5110C1B. The recipe is gspca's. */
#include "sensor/tasc.h"

namespace sn9c::sensor {

namespace {

using namespace tasc;

constexpr Write kInit[] = { command(0x00, 0x00, 0x0c) };
constexpr Control kControls[] = { kTas5110Exposure, kGain };
constexpr Recipe kRecipes[] = { tas5110Recipe(69, 0x10, kInit, kControls) };

Program program(const Request &request)
{
	return tas5110Program(request, gainCommand(request.controls[V4L2_CID_GAIN]));
}

} // namespace

extern const Sensor kTas5110c1b{ "TAS5110C1B", kCif, kThreeWire, {}, kRecipes, program };

} // namespace sn9c::sensor
