// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/sensor.h"

/* What the OV7630 and the OV7660 have in common. */
namespace sn9c::sensor::omnivision {

constexpr Port kPort{ 0x21 };

constexpr uint8_t kGain = 0x00;
constexpr uint8_t kBlueGain = 0x01;
constexpr uint8_t kProductId = 0x0a;
constexpr uint8_t kExposure = 0x10;
constexpr uint8_t kClockDivider = 0x11;
constexpr uint8_t kMode = 0x12;
constexpr uint8_t kModeReset = 0x80;
constexpr uint8_t kAutomatics = 0x13;
constexpr uint8_t kWindow = 0x17;
constexpr uint8_t kPixelShift = 0x1b;
constexpr uint8_t kLineStretch = 0x2a;

/*
 * The low nibble of the gain counts sixteenths, and bits 4 and 5 each double it. So 32 to 47 repeat 16
 * to 31, and the control skips them.
 */
constexpr int kMostGain = 47;

constexpr int gainCode(int gain)
{
	return gain < 32 ? gain : gain + 16;
}

constexpr double gainFactor(int gain)
{
	return (1 + gain % 16 / 16.0) * (1 << gain / 16);
}

} // namespace sn9c::sensor::omnivision
