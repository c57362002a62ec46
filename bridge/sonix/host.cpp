// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/host.h"

#include <bit>

namespace sn9c::bridge::sonix {

std::array<uint8_t, 2> Host::windowStart(const Setup &setup)
{
	return { uint8_t(setup.bus().left + setup.mode.window.left),
		 uint8_t(setup.bus().top + setup.mode.window.top) };
}

std::array<uint8_t, 2> Host::windowSize(const Setup &setup)
{
	return { uint8_t(setup.mode.window.width / kWindowUnit),
		 uint8_t(setup.mode.window.height / kWindowUnit) };
}

uint8_t Host::formatBits(const Setup &setup)
{
	const unsigned scale = setup.mode.window.width / setup.mode.size.width;
	return setup.bus().polarities | std::countr_zero(scale) << kFormatScaleShift;
}

std::array<uint8_t, 3> Host::gains(const Setup &setup)
{
	const auto gain = [&](uint32_t id) {
		return uint8_t(std::min(setup.controls[id] + setup.controls[V4L2_CID_GAIN],
					setup.controls.find(id)->maximum));
	};
	return { gain(V4L2_CID_RED_BALANCE), gain(V4L2_CID_BLUE_BALANCE), gain(kCidGreenBalance) };
}

} // namespace sn9c::bridge::sonix
