// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string_view>

#include "sensor/bus.h"
#include "usb/device.h"

namespace sn9c::bridge::sonix {

struct HeaderLayout {
	size_t size;
	size_t flags;
	/* Of the first luma sum that we use. */
	size_t luma;
};

/* Bridges of one family have the same registers. The last is the SN9C102P, 105, 110 and 120. */
enum class Family { Sn9c102, Sn9c103, Jpeg };

/* One kind of SN9C1xx bridge. */
struct Chip {
	std::string_view name;
	/* Register 00, which does not tell an SN9C102 from a 103. */
	uint8_t id;
	Family family;
	const sensor::HostBus &bus;
	HeaderLayout header;

	bool makesJpeg() const { return family == Family::Jpeg; }
	bool hasWideGains() const { return family != Family::Sn9c102; }
};

extern const Chip kSn9c102, kSn9c103, kSn9c102p, kSn9c105, kSn9c110, kSn9c120;

/* In any letter case. An SN9C101 is an SN9C102 to a driver. */
const Chip *findChip(std::string_view name);

/* What sets a camera apart from others with its bridge and sensor. */
enum class Extra { None, InvertedPowerDown, Lamp };

/* A camera as its USB ID tells of it. */
struct Product {
	usb::Id id;
	const Chip *chip;
	/* The sensor that gspca or sn9c102 assumes, whether or not we drive it; empty if they name none. */
	std::string_view sensor;
	/* Whether gspca binds to it. */
	bool inKernel;
	Extra extra = Extra::None;
};

std::span<const Product> products();
const Product *findProduct(usb::Id id);

} // namespace sn9c::bridge::sonix
