// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include <endian.h>

namespace sn9c::decode {

/*
 * Reads bits, most significant first, without a branch and without a check. It is meant to live in the
 * registers of one loop, whose job it is to keep kLoadBytes at next() readable.
 */
class BitBuffer
{
public:
	static constexpr size_t kLoadBytes = sizeof(uint64_t);
	/* At least this many bits can be taken after a refill. */
	static constexpr unsigned kRefillBits = 56;

	/* The position is in bits. Up to 7 fewer than kRefillBits can be taken at first. */
	BitBuffer(const uint8_t *data, size_t position) : next_(data + position / 8)
	{
		refill();
		drop(position % 8);
	}

	void refill()
	{
		uint64_t loaded;
		std::memcpy(&loaded, next_, sizeof(loaded));
		bits_ |= be64toh(loaded) >> held_;
		next_ += (63 - held_) / 8;
		held_ |= kRefillBits;
	}

	/* 1 to kRefillBits of them. */
	size_t peek(unsigned count) const { return bits_ >> (64 - count); }

	void drop(unsigned count)
	{
		bits_ <<= count;
		held_ -= count;
	}

	const uint8_t *next() const { return next_; }
	size_t position(const uint8_t *data) const { return (next_ - data) * 8 - held_; }

private:
	const uint8_t *next_;
	/* The top held_ bits are those that come before next_. */
	uint64_t bits_ = 0;
	unsigned held_ = 0;
};

} // namespace sn9c::decode
