// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <cstdint>

#include "decode/converter.h"

namespace sn9c::decode {

/* A Tone in the integers that the pixel loops work with. */
class ToneTable
{
public:
	static constexpr int kGainBits = 10;
	static constexpr int16_t kUnity = 1 << kGainBits;

	/* Cheap unless gamma changes. Gains are limited to 0..16 and gamma to 0.1..10; NaN counts as 1. */
	void set(const Tone &tone);

	int16_t red() const { return red_; }
	int16_t blue() const { return blue_; }
	/* 256 entries, or null if gamma is 1. */
	const uint8_t *curve() const { return gamma_ == 1 ? nullptr : curve_.data(); }
	bool identity() const { return red_ == kUnity && blue_ == kUnity && !curve(); }

private:
	int16_t red_ = kUnity;
	int16_t blue_ = kUnity;
	double gamma_ = 1;
	alignas(16) std::array<uint8_t, 256> curve_{};
};

} // namespace sn9c::decode
