// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <chrono>
#include <compare>
#include <cstdint>
#include <numeric>

namespace sn9c {

/* The time from one frame to the next, as a fraction of a second. */
struct Interval {
	uint32_t numerator = 0;
	uint32_t denominator = 1;

	constexpr double seconds() const { return double(numerator) / denominator; }
	constexpr std::chrono::microseconds duration() const
	{
		return std::chrono::microseconds(int64_t(numerator) * 1000000 / denominator);
	}
	constexpr Interval times(uint32_t factor) const
	{
		const uint32_t common = std::gcd(numerator * factor, denominator);
		return { numerator * factor / common, denominator / common };
	}

	constexpr std::strong_ordering operator<=>(const Interval &other) const
	{
		return uint64_t(numerator) * other.denominator <=> uint64_t(other.numerator) * denominator;
	}
	constexpr bool operator==(const Interval &other) const { return std::is_eq(*this <=> other); }
};

} // namespace sn9c
