// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <optional>

#include "usb/device.h"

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
constexpr uint8_t kSerialFast = 0x01;
constexpr uint8_t kSerialRead = 0x02;
constexpr uint8_t kSerialReady = 0x04;
constexpr uint8_t kSerialError = 0x08;
constexpr int kSerialCountShift = 4;
constexpr uint8_t kSerialTwoWire = 0x80;
constexpr uint16_t kSerialData = 0x0a;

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

constexpr usb::Setup writeRequest(uint16_t first)
{
	return { 0x41, 0x08, first, 0 };
}

constexpr usb::Setup readRequest(uint16_t first)
{
	return { 0xc1, 0x00, first, 0 };
}

/* The bridge's registers, with a copy of what was written because many of them read as 0. */
class Registers
{
public:
	static constexpr size_t kCount = 0x180;

	explicit Registers(usb::Device &device) : device_(device) {}

	Status write(uint16_t first, std::span<const uint8_t> values);
	Status write(uint16_t first, std::initializer_list<uint8_t> values)
	{
		return write(first, std::span(values.begin(), values.size()));
	}

	/* Writes only if the driver last wrote something else. So it leaves alone what poke() has changed. */
	Status update(uint16_t first, std::span<const uint8_t> values);
	Status update(uint16_t first, std::initializer_list<uint8_t> values)
	{
		return update(first, std::span(values.begin(), values.size()));
	}

	/* Writes what the driver last wrote, with some bits changed. */
	Status modify(uint16_t address, uint8_t clear, uint8_t set);
	uint8_t last(uint16_t address) const { return driven_[address].value_or(0); }

	Status read(uint16_t first, std::span<uint8_t> values);
	Result<uint8_t> read(uint16_t address);

	/* For a person who debugs. A register that cannot be read shows what was last written to it. */
	Result<uint8_t> peek(uint16_t address);
	Status poke(uint16_t address, uint8_t value);

	/* After the hardware may have lost them. */
	void forget();

	usb::Device &device() { return device_; }

private:
	Status transfer(const usb::Setup &setup, std::span<uint8_t> values);

	usb::Device &device_;
	std::array<uint8_t, kCount> shadow_{};
	std::array<std::optional<uint8_t>, kCount> driven_;
};

} // namespace sn9c::bridge::sonix
