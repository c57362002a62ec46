// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cmath>

#include "bridge/bridge.h"

namespace sn9c::bridge::sonix {

constexpr Size kSmallestOutput{ 16, 16 };

/* A frame of JPEG or of tiles is made of whole blocks of 16x8. */
constexpr bool hasWholeBlocks(Size size)
{
	return size.width % 16 == 0 && size.height % 8 == 0;
}

/* Applications make a menu of the intervals, and nobody picks from the slow end of a long one. */
constexpr size_t kListedIntervals = 4;

/* The brightness for which gspca's auto-gain aims. */
constexpr double kLumaTarget = 0.283;

/* For a frame that is read in so many milliseconds, at the bits a pixel of an easy and of a hard scene. */
inline Bandwidth bandwidthFor(Size size, std::pair<double, double> bits, double readingMs, double spare = 1)
{
	return { int(size.area() * bits.first / 8 / readingMs),
		 int(std::ceil(size.area() * bits.second / 8 / readingMs * spare)) };
}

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
