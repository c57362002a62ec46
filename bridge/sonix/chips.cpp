// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/chips.h"

#include "base/text.h"

namespace sn9c::bridge::sonix {

namespace {

constexpr int kBayerClocks[] = { 12, 24 };
constexpr int kJpegClocks[] = { 12, 24, 48 };
constexpr sensor::Timing kAnyTiming = sensor::kHostSync | sensor::kHostPixelClock | sensor::kHalfPixelClock;
constexpr int kDataLines = 9;

constexpr sensor::HostBus kBayerBus{ kBayerClocks, sensor::kAnyPolarity, kAnyTiming, kDataLines, true };
constexpr sensor::HostBus kJpegBus{ kJpegClocks, sensor::kAnyPolarity, 0, kDataLines, false };
constexpr HeaderLayout kJpegHeader{ 62, 6, 21 };

} // namespace

const Chip kSn9c102{ "SN9C102", 0x10, Family::Sn9c102, kBayerBus, { 12, 7, 8 } };
const Chip kSn9c103{ "SN9C103", 0x10, Family::Sn9c103, kBayerBus, { 18, 8, 9 } };
const Chip kSn9c102p{ "SN9C102P", 0x11, Family::Jpeg, kJpegBus, kJpegHeader };
const Chip kSn9c105{ "SN9C105", 0x11, Family::Jpeg, kJpegBus, kJpegHeader };
const Chip kSn9c110{ "SN9C110", 0x12, Family::Jpeg, kJpegBus, kJpegHeader };
const Chip kSn9c120{ "SN9C120", 0x12, Family::Jpeg, kJpegBus, kJpegHeader };

const Chip *findChip(std::string_view name)
{
	for (const Chip *chip : { &kSn9c102, &kSn9c103, &kSn9c102p, &kSn9c105, &kSn9c110, &kSn9c120 }) {
		if (lowerCase(chip->name) == lowerCase(name))
			return chip;
	}
	return lowerCase(name) == "sn9c101" ? &kSn9c102 : nullptr;
}

} // namespace sn9c::bridge::sonix
