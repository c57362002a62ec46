// SPDX-License-Identifier: GPL-2.0-or-later
/* MO4000. The recipe is gspca's, and no source says more about this sensor. */
#pragma once

#include "sensor/sensor.h"

namespace sn9c::sensor::mo4000 {

constexpr uint8_t kGain = 0x00;
/* Bits 2 to 9 of the exposure. The next register has bits 0 and 1 from its bit 4, and the rest from bit 0. */
constexpr uint8_t kExposure = 0x0f;

/* The only value that gspca streams with. */
constexpr int kUsualGain = 0x10;

inline constexpr Write kInit[] = {
	{ 0x01, { 0x02 } }, { 0x02, { 0x00 } }, { 0x03, { 0x00 } }, { 0x04, { 0x00 } }, { 0x05, { 0x00 } },
	{ 0x05, { 0x04 } }, { 0x06, { 0x80 } }, { 0x06, { 0x81 } }, { 0x0e, { 0x00 } }, { 0x11, { 0x00 } },
	{ 0x11, { 0x20 } }, { 0x11, { 0x30 } }, { 0x11, { 0x38 } }, { 0x12, { 0x00 } },
};
/* gspca ends each change of the exposure with this. */
inline constexpr Write kCommit[] = { { kGain, { kUsualGain } } };

inline constexpr Control kControls[] = { { V4L2_CID_EXPOSURE, 1, 5000, 333 } };

inline Program program(const Request &request)
{
	const int lines = request.exposedLines(0x1fff);
	return { { { kExposure, { lines >> 2 } }, { kExposure + 1, { (lines & 3) << 4 | lines >> 10 } } },
		 lines * request.lineTime(),
		 request.divider };
}

inline constexpr Sensor kSensor{ "MO4000", kVga, { 0x21 }, {}, kCommit };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kFrameSyncHigh },
	.init = kInit,
	/* A guess: the timing of most VGA sensors of its day. */
	.readout = { kVga, { 1, 30 }, kClockDividers, 525 },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::mo4000
