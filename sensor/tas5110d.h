// SPDX-License-Identifier: GPL-2.0-or-later
/* Taiwan Advanced Sensor TAS5110D. The recipe is gspca's. */
#pragma once

#include "sensor/tasc.h"

namespace sn9c::sensor::tas5110d {

using namespace tasc;

/* With its bits in reverse order. The mode follows it, and takes only if both are written at once. */
constexpr uint8_t kAttenuation = 0x02;
constexpr uint8_t kReset = 0x9a;

constexpr int kModeFlip = 0x08;
constexpr int kModeNoMirror = 0x10;

inline constexpr Write kInit[] = { { kReset, { 0xca } } };
inline constexpr Control kControls[] = {
	kTas5110Exposure, kGain, { V4L2_CID_HFLIP, 0, 1, 0 }, { V4L2_CID_VFLIP, 0, 1, 0 }
};

inline int reversed(int byte)
{
	int result = 0;
	for (int bit = 0; bit < 8; bit++)
		result = result << 1 | (byte >> bit & 1);
	return result;
}

inline Program program(const Request &request)
{
	const Controls &controls = request.controls;
	const int mode =
		(controls[V4L2_CID_HFLIP] ? 0 : kModeNoMirror) | (controls[V4L2_CID_VFLIP] ? kModeFlip : 0);
	return tas5110Program(request,
			      { kAttenuation, { reversed(kMostGain - controls[V4L2_CID_GAIN]), mode } });
}

inline constexpr Sensor kSensor{ "TAS5110D", kCif, { .address = 0x61, .readable = false } };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = kTas5110Bus,
	.init = kInit,
	.readout = kTas5110Readout,
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::tas5110d
