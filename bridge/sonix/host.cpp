// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/host.h"

#include <bit>

namespace sn9c::bridge::sonix {

std::array<uint8_t, 2> Host::windowStart(const Setup &setup)
{
	return { uint8_t(setup.wiring().left + setup.mode.window.left),
		 uint8_t(setup.wiring().top + setup.mode.window.top) };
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

} // namespace sn9c::bridge::sonix
