// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Silicon Optronics SOI968, which has the registers of an OmniVision sensor. The recipe is gspca's, and the
 * exposure registers are from the older sn9c20x driver.
 */
#pragma once

#include "sensor/omnivision.h"

namespace sn9c::sensor::soi968 {

using namespace omnivision;

/* Its three low bits lie below those of kExposure. */
constexpr uint8_t kExposureLow = 0x04;
constexpr uint8_t kWindowLowBits = 0x32;

constexpr int kClockAtRest = 0x40;
/* gspca also has the sensor set its own exposure, with bit 0. */
constexpr int kAutomaticsWhiteOnly = 0x8a;

inline constexpr Write kInit[] = {
	{ kMode, { kModeReset }, 200 },
	{ 0x0c, { 0x00 } },
	{ 0x0f, { 0x1f } },
	{ kClockDivider, { 0x80 } },
	{ 0x38, { 0x52 } },
	{ 0x1e, { 0x00 } },
	{ 0x33, { 0x08 } },
	{ 0x35, { 0x8c } },
	{ 0x36, { 0x0c } },
	{ 0x37, { 0x04 } },
	{ 0x45, { 0x04 } },
	{ 0x47, { 0xff } },
	{ 0x3e, { 0x00 } },
	{ 0x3f, { 0x00 } },
	{ 0x3b, { 0x20 } },
	{ 0x3a, { 0x96 } },
	{ 0x3d, { 0x0a } },
	{ 0x14, { 0x8e } },
	{ kAutomatics, { kAutomaticsWhiteOnly } },
	{ kMode, { 0x40 } },
	{ kWindow, { 0x13 } },
	{ kWindow + 1, { 0x63 } },
	{ kWindow + 2, { 0x01 } },
	{ kWindow + 3, { 0x79 } },
	{ kWindowLowBits, { 0x24 } },
	{ 0x03, { 0x00 } },
	{ kClockDivider, { 0x40 } },
	{ kLineStretch, { 0x10 } },
	{ kLineStretch + 1, { 0xe0 } },
	{ kExposure, { 0x32 } },
	{ kGain, { 0x00 } },
	{ kBlueGain, { 0x80 } },
	{ kRedGain, { 0x80 } },
};

inline constexpr auto kFullWrites = windowAndMode({ 0x1d, 0xbd, 0x01, 0x81 }, 0);
inline constexpr auto kReducedWrites = windowAndMode({ 0x13, 0x63, 0x01, 0x79 }, kModeVga);

inline Program program(const Request &wanted)
{
	const Request request = wanted.slowedForExposure();
	const int lines = request.exposedLines(request.readout.frameLines - 1);
	const int gain = request.controls[V4L2_CID_GAIN];
	return { {
			 { kClockDivider, { kClockAtRest | (request.divider - 1) } },
			 { kGain, { gainCode(gain) } },
			 Write(kExposureLow, { lines & 7 }).keeping(0xf8),
			 { kExposure, { lines >> 3 } },
		 },
		 lines * request.lineTime() * doublingGain(gain) };
}

/* No source gives its product ID. */
inline constexpr Sensor kSensor{ "SOI968", kSxga, kMegapixelPort, kAnyOfTheMaker };

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kInit,
	/* No source gives its timing either. This is the OV9650's, whose window registers count alike. */
	.readout = { kSxga, { 1, 15 }, kFewDividers, 1050, kFullWrites },
	.reduced = Readout{ kVga, { 1, 30 }, kClockDividers, 500, kReducedWrites },
	.reducedTop = 32,
	.controls = kPlainControls,
	.program = program,
};

} // namespace sn9c::sensor::soi968
