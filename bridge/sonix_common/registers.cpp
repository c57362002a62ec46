// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix_common/registers.h"

#include <algorithm>

namespace sn9c::bridge::sonix {

Status Registers::transfer(const usb::Setup &setup, std::span<uint8_t> values)
{
	if (TRY(device_.control(setup, values)) != values.size())
		return fail(EIO, "a short transfer at register {:#04x}", setup.value);
	return {};
}

Status Registers::write(uint16_t first, std::span<const uint8_t> values)
{
	std::copy(values.begin(), values.end(), &shadow_[first]);
	std::fill_n(&driven_[first], values.size(), std::nullopt);
	TRY(transfer(writeRequest(first), std::span(shadow_).subspan(first, values.size())));
	std::copy(values.begin(), values.end(), &driven_[first]);
	return {};
}

Status Registers::update(uint16_t first, std::span<const uint8_t> values)
{
	return std::equal(values.begin(), values.end(), &driven_[first]) ? Status() : write(first, values);
}

Status Registers::modify(uint16_t address, uint8_t clear, uint8_t set)
{
	return write(address, { uint8_t((last(address) & ~clear) | set) });
}

Status Registers::read(uint16_t first, std::span<uint8_t> values)
{
	return transfer(readRequest(first), values);
}

Result<uint8_t> Registers::read(uint16_t address)
{
	uint8_t value = 0;
	TRY(read(address, { &value, 1 }));
	return value;
}

Result<uint8_t> Registers::peek(uint16_t address)
{
	const uint8_t value = TRY(read(address));
	return value ? value : shadow_[address];
}

Status Registers::poke(uint16_t address, uint8_t value)
{
	TRY(transfer(writeRequest(address), { &value, 1 }));
	shadow_[address] = value;
	return {};
}

void Registers::forget()
{
	std::fill(shadow_.begin(), shadow_.end(), 0);
	std::fill(driven_.begin(), driven_.end(), std::nullopt);
}

} // namespace sn9c::bridge::sonix
