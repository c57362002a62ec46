// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <optional>

#include "usb/device.h"

/* This folder has what the SN9C1xx and the SN9C20x have in common. */
namespace sn9c::bridge::sonix {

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
	/* All addresses lie below the count. */
	Registers(usb::Device &device, size_t count) : device_(device), shadow_(count), driven_(count) {}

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
	std::vector<uint8_t> shadow_;
	std::vector<std::optional<uint8_t>> driven_;
};

} // namespace sn9c::bridge::sonix
