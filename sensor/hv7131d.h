// SPDX-License-Identifier: GPL-2.0-or-later
/* Hynix HV7131D. The recipe is gspca's; the balance, reset and bias controls are sn9c102's. */
#pragma once

#include "sensor/sensor.h"

namespace sn9c::sensor::hv7131d {

constexpr uint8_t kRevision = 0x00;
constexpr uint8_t kModeA = 0x01;
constexpr uint8_t kModeB = 0x02;
/* In lines. The datasheet puts it one register higher, and cameras disagree. */
constexpr uint8_t kExposure = 0x25;
constexpr uint8_t kResetLevel = 0x30;
/* Red, green, blue. */
constexpr uint8_t kAttenuation = 0x31;
constexpr uint8_t kPixelBias = 0x34;

constexpr int kExposureInLines = 0x04;
constexpr int kMostGain = 63;
constexpr int kNeutral = 32;
constexpr int kFrameLines = 485;

inline constexpr Write kInit[] = { { kModeA, { kExposureInLines } },
				   { kModeB, { 0x00 } },
				   { 0x28, { 0x00 } } };

inline constexpr int kDividers[] = { 4, 6, 8, 12, 15 };

inline constexpr Control kControls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5000, 1061 },
	{ V4L2_CID_GAIN, 0, kMostGain, 31 },
	{ V4L2_CID_RED_BALANCE, 0, 63, kNeutral },
	{ kCidGreenBalance, 0, 63, kNeutral },
	{ V4L2_CID_BLUE_BALANCE, 0, 63, kNeutral },
	{ kCidResetLevel, 0, 63, 0x30 },
	{ kCidPixelBias, 0, 7, 2 },
};

inline Program program(const Request &request)
{
	const Controls &controls = request.controls;
	const int lines = request.exposedLines(8191);
	const int gain = controls[V4L2_CID_GAIN];
	const auto attenuation = [&](uint32_t balance) {
		return kMostGain - std::clamp(gain + controls[balance] - kNeutral, 0, kMostGain);
	};

	return { {
			 { kResetLevel, { controls[kCidResetLevel] } },
			 { kPixelBias, { controls[kCidPixelBias] } },
			 { kAttenuation,
			   { attenuation(V4L2_CID_RED_BALANCE), attenuation(kCidGreenBalance),
			     attenuation(V4L2_CID_BLUE_BALANCE) } },
			 { kExposure, { lines >> 8, lines, 0 } },
		 },
		 lines * request.lineTime() * (1 + gain / 20.0),
		 request.divider };
}

/* Revision 0 or 1, followed by the first mode register as it powers up. */
inline constexpr Sensor kSensor{ "HV7131D", kVga, { 0x11 }, { kRevision, 2, 0xfeff, 0x0004 } };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = { 12, kLineOnRise | kFrameOnRise | kFrameSyncHigh, kHostPixelClock },
	.init = kInit,
	/* About 320,000 pixel clocks a frame. */
	.readout = { kVga, { 2, 75 }, kDividers, kFrameLines },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::hv7131d
