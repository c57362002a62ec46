// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/catalog.h"

namespace sn9c::bridge::sn9c20x {

/* An SN9C202 is an SN9C201 with a microphone, which snd-usb-audio drives. So one name stands for both. */
constexpr std::string_view kChipName = "SN9C201";

using Traits = unsigned;
constexpr Traits kInvertedLed = 1 << 0;
constexpr Traits kTorch = 1 << 1;
constexpr Traits kNoButton = 1 << 2;
/* Some laptops have it upside down. */
constexpr Traits kInLaptops = 1 << 3;

/* A camera as its USB ID tells of it. */
struct Product {
	usb::Id id;
	/* Empty if it is one of those that are probed for. */
	std::string_view sensor;
	Traits traits = 0;

	bool isUpsideDownIn(const Machine &machine) const;
};

std::span<const Product> products();
const Product *findProduct(usb::Id id);

} // namespace sn9c::bridge::sn9c20x
