// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/sensor.h"

/* What OmniVision's sensors have in common. */
namespace sn9c::sensor::omnivision {

constexpr Port kPort{ 0x21 };
constexpr Port kMegapixelPort{ 0x30 };

constexpr uint8_t kGain = 0x00;
constexpr uint8_t kBlueGain = 0x01;
constexpr uint8_t kRedGain = 0x02;
constexpr uint8_t kProductId = 0x0a;
constexpr uint8_t kExposure = 0x10;
constexpr uint8_t kClockDivider = 0x11;
constexpr uint8_t kMode = 0x12;
constexpr uint8_t kModeReset = 0x80;
/* On the megapixel sensors. */
constexpr uint8_t kModeVga = 0x40;
constexpr uint8_t kAutomatics = 0x13;
constexpr uint8_t kWindow = 0x17;
constexpr uint8_t kPixelShift = 0x1b;
constexpr uint8_t kMakerId = 0x1c;
constexpr uint8_t kLineStretch = 0x2a;

constexpr Identity kAnyOfTheMaker{ kMakerId, 2, 0xffff, 0x7fa2 };

/* The window's first and last column and row, and then the mode, one a transfer. */
constexpr std::array<Write, 5> windowAndMode(const std::array<int, 4> &edges, int mode)
{
	return { { { kWindow, { edges[0] } },
		   { kWindow + 1, { edges[1] } },
		   { kWindow + 2, { edges[2] } },
		   { kWindow + 3, { edges[3] } },
		   { kMode, { mode } } } };
}

/*
 * The low nibble of the gain counts sixteenths, and bits 4 and 5 each double it. So 32 to 47 repeat 16
 * to 31, and the control skips them.
 */
constexpr int kMostGain = 47;

inline constexpr Control kFlippingControls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5000, 333 },
	{ V4L2_CID_GAIN, 0, kMostGain, 0 },
	{ V4L2_CID_HFLIP, 0, 1, 0 },
	{ V4L2_CID_VFLIP, 0, 1, 0 },
};
inline constexpr auto kPlainControls = std::span(kFlippingControls).first<2>();

constexpr int gainCode(int gain)
{
	return gain < 32 ? gain : gain + 16;
}

/* Longer lines turn 30 frames a second into 25, in step with 50 Hz light. Each step adds this share. */
constexpr double kStretchStep = 0.0012;
constexpr int kStretchTo25Fps = 0xac;

inline bool atFiftyHertz(const Request &request)
{
	return request.controls[V4L2_CID_POWER_LINE_FREQUENCY] == V4L2_CID_POWER_LINE_FREQUENCY_50HZ;
}

/* For the OV7630 and the OV7648. The arguments are the other bits of the two registers. */
inline void addBandingFilter(Program &program, const Request &request, int stretchBits, int filterBits)
{
	constexpr uint8_t kFilter = 0x2d;
	constexpr int kStretchOn = 0x80, kFilterOn = 0x04;
	const bool on = request.controls[V4L2_CID_POWER_LINE_FREQUENCY];
	program.writes.push_back(
		{ kLineStretch,
		  { stretchBits | (on ? kStretchOn : 0), atFiftyHertz(request) ? kStretchTo25Fps : 0 } });
	program.writes.push_back({ kFilter, { filterBits | (on ? kFilterOn : 0) } });
}

} // namespace sn9c::sensor::omnivision
