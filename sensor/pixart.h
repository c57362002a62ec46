// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/sensor.h"

/* The PAS106B and the PAS202B have the same functions in different registers. */
namespace sn9c::sensor::pixart {

constexpr Port kPort{ 0x40 };

constexpr uint8_t kPartNumber = 0x00;
constexpr uint8_t kClockDivider = 0x02;

constexpr int kNeutral = 16;

constexpr std::array<Control, 6> controls(int exposure)
{
	return { { { V4L2_CID_EXPOSURE, 1, 5000, exposure },
		   { V4L2_CID_GAIN, 0, 31, 15 },
		   { V4L2_CID_BRIGHTNESS, 0, 255, 127 },
		   { V4L2_CID_RED_BALANCE, 0, 31, kNeutral },
		   { kCidGreenBalance, 0, 31, kNeutral },
		   { V4L2_CID_BLUE_BALANCE, 0, 31, kNeutral } } };
}

struct Variant {
	/* The frame's length is split over this register and the next, which has the low bits. */
	uint8_t frameLength;
	int lowBits;
	/* With a shorter frame the bridge loses the vertical sync. */
	int shortestFrame;
	/* Counts the part of the shortest frame that is not exposed, in this many steps. */
	uint8_t shutter;
	int shutterSteps;
	/* The sign of the black offset; its size is in the next register. */
	uint8_t offset;
	/* Blue, one or two greens, red. */
	uint8_t colourGains;
	int greens;
	int mostColourGain;
	uint8_t gain;
};

Program program(const Request &request, const Variant &variant);

} // namespace sn9c::sensor::pixart
