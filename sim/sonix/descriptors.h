// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "sim/sonix/products.h"

namespace sn9c::sim::sonix {

constexpr int kVideoInterface = 0;
constexpr int kVideoAlternates = 9;
constexpr int kAudioControlInterface = 1;
constexpr int kAudioStreamInterface = 2;
constexpr uint8_t kAudioEndpoint = 0x84;

struct Audio {
	std::vector<int> rates;
	/* The feature unit's controls, as its bitmap. With none, there is no such unit. */
	int controls = 0;
	bool asynchronous = false;
	int packetSize = 0;
};

/* What the descriptors of these cameras differ in. */
struct Layout {
	usb::Id id;
	usb::Speed speed = usb::Speed::Full;
	uint16_t release = 0;
	std::string_view product;
	int milliamps = 500;
	/* As wMaxPacketSize, whose bits 12:11 count the further transactions of a microframe. */
	std::array<uint16_t, kVideoAlternates> packetSizes{};
	int buttonInterval = 0;
	std::optional<Audio> audio;

	size_t bytesPerInterval(int alternate) const
	{
		return (packetSizes[alternate] & 0x7ff) * (1 + (packetSizes[alternate] >> 11));
	}
};

Layout layoutOf(const Product &product);
std::vector<uint8_t> descriptorsOf(const Layout &layout);

} // namespace sn9c::sim::sonix
