// SPDX-License-Identifier: GPL-2.0-or-later
/* Silicon Optronics SOI768, whose registers are much like OmniVision's. The recipe is gspca's. */
#pragma once

#include "sensor/omnivision.h"

namespace sn9c::sensor::soi768 {

using namespace omnivision;

/* The three low bits of the exposure. */
constexpr uint8_t kExposureLow = 0x04;
/* Lines that are added to the frame and to its exposure, low byte first. */
constexpr uint8_t kExtraLines = 0x2d;

constexpr int kFrameLines = 510;

inline constexpr Write kInit[] = {
	{ kMode, { kModeReset }, 96 }, { kMode, { 0x00 } }, { kAutomatics, { 0x80 } }, { 0x0f, { 0x03 } },
	{ kWindow + 2, { 0x00 } },
};
inline constexpr Write kLateInit[] = {
	{ kBlueGain, { 0x7f, 0x7f } },
	{ kLineStretch + 1, { 0x00 } },
	{ kBlueGain + 1, { 0x8d } },
};
inline constexpr Write kStop[] = { { kMode, { kModeReset } } };

inline constexpr Control kControls[] = { { V4L2_CID_EXPOSURE, 1, 5000, 333 },
					 { V4L2_CID_GAIN, 0, kMostGain, 7 } };

inline Program program(const Request &request)
{
	const int lines = request.exposedLines(UINT16_MAX);
	const int inFrame = std::min(lines, kFrameLines), extra = lines - inFrame;
	const int gain = request.controls[V4L2_CID_GAIN];

	return { {
			 { kGain, { gainCode(gain) } },
			 { kExposure, { inFrame >> 3 } },
			 { kExposureLow, { inFrame & 7 } },
			 { kExtraLines, { extra, extra >> 8 } },
		 },
		 lines * request.lineTime() * doublingGain(gain),
		 request.divider };
}

inline constexpr Sensor kSensor{ "SOI768", kVga, kPort, { kProductId, 2, 0xffff, 0x7628 } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kPixelOnRise | kLineOnRise | kFrameOnRise },
	.init = kInit,
	.lateInit = kLateInit,
	.stop = kStop,
	/* Estimated from its relatives: 510 lines of 784 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 30 }, kClockDividers, kFrameLines },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::soi768
