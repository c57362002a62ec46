// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix_common/registers.h"

namespace sn9c::bridge::sonix {

/* The registers that all SN9C1xx bridges share. Names follow the SN9C102's datasheet. */
constexpr uint16_t kChipId = 0x00;

constexpr uint16_t kSystem = 0x01;
constexpr uint8_t kSystemPowerDown = 0x01;
constexpr uint8_t kSystemInvertPowerDown = 0x02;
constexpr uint8_t kSystemVideo = 0x04;
constexpr uint8_t kSystemLedOff = 0x08;
constexpr uint8_t kSystemOpenDrain = 0x20;
/* Doubles the bridge's clock: from 12 MHz, or on the JPEG bridges from 24. */
constexpr uint8_t kSystemFastClock = 0x40;

constexpr uint16_t kPins = 0x02;
constexpr uint16_t kUndocumented03 = 0x03;
/* Red, blue, green: 1/2 + n/64. Not on the SN9C101 and 102. */
constexpr uint16_t kWideGains = 0x05;

constexpr uint16_t kSerialControl = 0x08;

/* Nibbles of red and blue, then of green: 1 + n/8. */
constexpr uint16_t kNibbleGains = 0x10;
constexpr uint16_t kWindowStart = 0x12;
constexpr uint16_t kBlackLevel = 0x14;
constexpr uint16_t kWindowSize = 0x15;
constexpr int kWindowUnit = 16;

constexpr uint16_t kSensorClock = 0x17;
constexpr uint8_t kSensorClockOn = 0x20;
constexpr uint8_t kSensorClockInvert = 0x40;
/* On the JPEG bridges. */
constexpr uint8_t kSensorClockDivider = 0x1f;
constexpr uint8_t kSensorClockDefectFilter = 0x80;

/* The low nibble is sensor::Polarities. */
constexpr uint16_t kFormat = 0x18;
constexpr int kFormatScaleShift = 4;

constexpr uint16_t kGamma = 0x20;

/* The quantisers of the JPEG bridges come last. */
constexpr size_t kRegisterCount = 0x180;

} // namespace sn9c::bridge::sonix
