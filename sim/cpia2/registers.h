// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include <fmt/core.h>

namespace sn9c::sim::cpia2 {

/* 256 registers, which remember whether the host has written them. */
class Bank
{
public:
	uint8_t operator[](uint8_t address) const { return values_[address]; }
	/* A big-endian pair. */
	uint16_t word(uint8_t address) const { return (*this)[address] << 8 | (*this)[address + 1]; }

	/* A value that the chip itself puts there. */
	void set(uint8_t address, uint8_t value) { values_[address] = value; }
	void setWord(uint8_t address, uint16_t value)
	{
		set(address, value >> 8);
		set(address + 1, value & 0xff);
	}

	void write(uint8_t address, uint8_t value)
	{
		values_[address] = value;
		written_[address] = true;
	}

	void list(std::string_view name, std::map<std::string, uint16_t> &out) const
	{
		for (size_t address = 0; address < values_.size(); address++)
			if (written_[address])
				out[fmt::format("{}.{:02x}", name, address)] = values_[address];
	}

private:
	std::array<uint8_t, 256> values_{};
	std::bitset<256> written_;
};

/* Bank 0: housekeeping. It always has power. */
namespace sys {

constexpr uint8_t kFirmware = 0x00;

constexpr uint8_t kPower = 0x02;
constexpr uint8_t kPowerHigh = 0x01;
constexpr uint8_t kPowerSerialError = 0x10;
constexpr uint8_t kPowerClearError = 0x80;

/* Bank 2 is a window on a serial bus; this says who answers there. */
constexpr uint8_t kSerialTarget = 0x08;
constexpr uint8_t kTargetSensor = 0x20;
constexpr uint8_t kTargetVp4 = 0x88;
constexpr uint8_t kTargetVp5 = 0x8a;

constexpr uint8_t kVendorId = 0x30;
constexpr uint8_t kProductId = 0x32;
constexpr uint8_t kRelease = 0x34;

} // namespace sys

/* Bank 1: the compressor and the USB stream. */
namespace vc {

constexpr uint8_t kAsicId = 0x80;
constexpr uint8_t kAsicRevision = 0x81;

constexpr uint8_t kPower = 0x82;
constexpr uint8_t kPowerClock = 0x08;
constexpr uint8_t kPowerOutOfReset = 0x10;

constexpr uint8_t kPortDirection = 0x90;
constexpr uint8_t kPortData = 0x91;
constexpr uint8_t kPortTopLamp = 0x40;
constexpr uint8_t kPortBottomLamp = 0x80;

constexpr uint8_t kFifo = 0xa0;
/* All clear for the route from the compressor to USB. */
constexpr uint8_t kFifoRoute = 0x1f;
constexpr uint8_t kFifoEnable = 0x20;
constexpr uint8_t kFifoDetectEnd = 0x40;

constexpr uint8_t kStreams = 0xa9;
constexpr uint8_t kStreamIsochronous = 0x01;
constexpr uint8_t kStreamBulk = 0x02;

/* Bytes of picture in a packet, without the checksum. */
constexpr uint8_t kPayload = 0xb2;

constexpr uint8_t kControl = 0xc0;
constexpr uint8_t kControlRun = 0x01;
constexpr uint8_t kControlOmitHuffman = 0x10;
constexpr uint8_t kControlOmitQuantisers = 0x20;
constexpr uint8_t kRestartInterval = 0xc1;

constexpr uint8_t kFormat = 0xc3;
constexpr uint8_t kFormatBlueFirst = 0x01;
constexpr uint8_t kFormatMono = 0x02;
constexpr uint8_t kFormatHalve = 0x04;

/* In units of 4 pixels. */
constexpr uint8_t kInputWidth = 0xc5;
constexpr uint8_t kWidth = 0xca;
constexpr uint8_t kHeight = 0xcb;
constexpr uint8_t kLeft = 0xcc;
constexpr uint8_t kTop = 0xcd;

constexpr uint8_t kStretchX = 0xd4;
constexpr uint8_t kStretchY = 0xd5;

constexpr uint8_t kJpegOptions = 0xd6;
constexpr uint8_t kJpegAutoSqueeze = 0x04;
constexpr uint8_t kCreepPeriod = 0xd7;
constexpr uint8_t kUserSqueeze = 0xd8;
constexpr uint8_t kTargetKb = 0xd9;
constexpr uint8_t kCurrentSqueeze = 0xe6;

} // namespace vc

/* Bank 2: the video processor. The registers that moved between VP4 and VP5 are in processor.cpp. */
namespace vp {

constexpr uint8_t kState = 0x02;
constexpr uint8_t kStateAlive = 0x01;

constexpr uint8_t kControl = 0x03;
constexpr uint8_t kControlPower = 0x01;
constexpr uint8_t kControlHousekeeping = 0x02;

constexpr uint8_t kSensorType = 0x05;
constexpr uint8_t kSensorVv6410 = 0x08;
constexpr uint8_t kSensorVv6500 = 0x10;
constexpr uint8_t kSensorRevision = 0x06;

constexpr uint8_t kConfig = 0x07;
constexpr uint8_t kConfigSensorBridge = 0x01;

constexpr uint8_t kRamAddress = 0x0a;
constexpr uint8_t kRamData = 0x0c;
constexpr uint8_t kCall = 0x0d;

constexpr uint8_t kModeCif = 0x01;
constexpr uint8_t kModeQcifHalved = 0x02;
constexpr uint8_t kModeQcifCentre = 0x04;
constexpr uint8_t kModeQvgaHalved = 0x08;
constexpr uint8_t kModeQvgaCentre = 0x10;
constexpr uint8_t kModeVga = 0x20;

constexpr uint8_t kRate6_25 = 0x01;
constexpr uint8_t kRate7_5 = 0x02;
constexpr uint8_t kRate12_5 = 0x04;
constexpr uint8_t kRate15 = 0x08;
constexpr uint8_t kRate25 = 0x10;
constexpr uint8_t kRate30 = 0x20;

constexpr uint8_t kEffectMirror = 0x04;
constexpr uint8_t kEffectFlip = 0x40;

constexpr uint8_t kContrast = 0x26;

/* VP5 only. */
constexpr uint8_t kLumaBlack = 0x3a;
constexpr uint8_t kLumaRange = 0x3b;
constexpr uint8_t kLumaCeiling = 0x3c;

} // namespace vp

} // namespace sn9c::sim::cpia2
