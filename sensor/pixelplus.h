// SPDX-License-Identifier: GPL-2.0-or-later
/* What Pixelplus's PO1030 and PO2030N have in common. */
#pragma once

#include "sensor/sensor.h"

namespace sn9c::sensor::pixelplus {

constexpr Port kPort{ 0x6e };

constexpr uint8_t kDeviceId = 0x00;
/* The last pixel of a line and the last line of a frame, blanking included; high byte first. */
constexpr uint8_t kFrameWidth = 0x04;
constexpr uint8_t kFrameHeight = 0x06;
constexpr uint8_t kWindowStart = 0x08;
constexpr uint8_t kWindowSize = 0x0c;
/* No source gives its law; we take it to be doublingGain(). */
constexpr uint8_t kGain = 0x15;
/* Red, green, blue, green, in 64ths. */
constexpr uint8_t kColourGains = 0x16;
/* High byte first, and then the part of a line. */
constexpr uint8_t kExposedLines = 0x1a;
constexpr uint8_t kControl1 = 0x1d;
constexpr uint8_t kControl2 = 0x1e;

} // namespace sn9c::sensor::pixelplus
