// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/geometry.h"
#include "usb/device.h"

namespace sn9c::bridge::sonix {

constexpr Size kSmallestOutput{ 16, 16 };

/* Applications make a menu of the intervals, and nobody picks from the slow end of a long one. */
constexpr size_t kListedIntervals = 4;

/* The brightness for which gspca's auto-gain aims. */
constexpr double kLumaTarget = 0.283;

/* On a full-speed bus, the widest setting would leave a microphone no room. */
inline std::vector<uint16_t> usablePacketSizes(const usb::Description &description)
{
	constexpr int kTooWideForAudio = 1000;
	std::vector<uint16_t> sizes = description.packetSizes;
	for (uint16_t &size : sizes) {
		if (description.hasAudio && description.speed == usb::Speed::Full && size >= kTooWideForAudio)
			size = 0;
	}
	return sizes;
}

} // namespace sn9c::bridge::sonix
