// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>

/*
 * The SN9C201's and SN9C202's registers. There is no public datasheet: the names
 * say what drivers do with them.
 */
namespace sn9c::bridge::sn9c20x {

constexpr uint16_t kFirstRegister = 0x1000;
constexpr uint16_t kRegisterEnd = 0x1200;

/* The general-purpose pins: their levels, and which of them are driven. */
constexpr uint16_t kPinLevels = 0x1006;
constexpr uint16_t kPinOutputs = 0x1007;
constexpr uint8_t kPinLed = 0x20;
constexpr uint8_t kPinTorch = 0x40;

constexpr uint16_t kTransfer = 0x1061;
constexpr uint8_t kTransferOff = 0x01;
constexpr uint8_t kTransferOn = 0x03;

constexpr uint16_t kSerialPort = 0x10c0;

constexpr uint16_t kFormat = 0x10e0;
constexpr uint8_t kFormatJpeg = 0x24;
constexpr uint8_t kFormatRaw = 0x2d;
constexpr uint8_t kFormatI420 = 0x2f;
constexpr uint8_t kFormatEncoding = 0x03;
/* There are two sets of quantisers. These bits choose the one that is used and the one that is written. */
constexpr uint8_t kFormatTableSets = 0x0c;
/* With this, the set that is written is the one that kFormatJpeg uses. */
constexpr uint8_t kFormatAtRest = 0x2c;

constexpr uint16_t kColourMatrix = 0x10e1;
/* Left, width / 4, top, height / 2, and then the high bits of the width and the height. */
constexpr uint16_t kOutputWindow = 0x10fb;
constexpr uint16_t kQuantisers[] = { 0x1100, 0x1140 };

/* Left and top, each with its low byte first; then width / 16 and height / 8. */
constexpr uint16_t kWindowStart = 0x1180;
constexpr uint16_t kWindowSize = 0x1184;

constexpr uint16_t kScale = 0x1189;
constexpr uint8_t kScaleAtRest = 0x80;
constexpr uint8_t kScaleBeyondVga = 0x40;
constexpr int kScaleShift = 4;

constexpr uint16_t kRedGain = 0x118c;
constexpr uint16_t kGreenGains = 0x118d;
constexpr uint16_t kBlueGain = 0x118f;
constexpr uint16_t kGamma = 0x1190;

/* These hold the values that the SN9C120 has for its meter and its white balance. */
constexpr uint16_t kMeterWindow = 0x11a1;
constexpr uint16_t kBalanceWindow = 0x11ab;
constexpr uint16_t kBalanceLimits = 0x11af;

} // namespace sn9c::bridge::sn9c20x
