// SPDX-License-Identifier: GPL-2.0-or-later
#include "sensor/pixart.h"

#include <cstdlib>

namespace sn9c::sensor::pixart {

Program program(const Request &request, const Variant &variant)
{
	const Controls &controls = request.controls;

	/* The shutter shortens an exposure, and a longer frame lengthens it. */
	const double frames = request.exposure() / request.period();
	const int open = std::clamp<int>(frames * variant.shutterSteps, 2, variant.shutterSteps);
	const int length = std::clamp<int>(frames * variant.shortestFrame, variant.shortestFrame, 4095);
	const double seconds =
		request.period() * open / variant.shutterSteps * length / variant.shortestFrame;

	/* The gain control drives the colour gains too, for more range than the global gain has. */
	const int gain = controls[V4L2_CID_GAIN];
	const auto colour = [&](uint32_t balance) {
		return std::clamp(gain / 2 + controls[balance] - kNeutral, 0, variant.mostColourGain);
	};
	const int red = colour(V4L2_CID_RED_BALANCE), green = colour(kCidGreenBalance),
		  blue = colour(V4L2_CID_BLUE_BALANCE);
	const int offset = controls[V4L2_CID_BRIGHTNESS] - 127;

	return { {
			 { kClockDivider, { request.divider } },
			 { variant.gain, { gain } },
			 variant.greens == 2 ? Write(variant.colourGains, { blue, green, green, red })
					     : Write(variant.colourGains, { blue, green, red }),
			 { variant.offset, { offset < 0, std::abs(offset) } },
			 { variant.frameLength,
			   { length >> variant.lowBits, length & ((1 << variant.lowBits) - 1) } },
			 { variant.shutter, { variant.shutterSteps - open } },
		 },
		 seconds * (1 + gain / 6.0) * (1 + gain / 40.0) };
}

} // namespace sn9c::sensor::pixart
