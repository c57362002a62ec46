// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <vector>

#include "sim/scene.h"

namespace sn9c::sim::cpia2 {

/* Y, Cb and Cr for each pixel. */
struct Image {
	Size size;
	std::vector<uint8_t> samples;
};

/* What the video processor does to the sensor's picture. */
struct Rendering {
	/* Taken from the centre of the array, after halving. */
	Size size;
	bool halve = false;
	bool mirror = false;
	bool flip = false;
	double gain = 1;
	/* Light that reaches the sensor whatever the scene, in levels of luma. */
	double glow = 0;
	double contrast = 1;
	double saturation = 1;
	/* The output's luma is black + range * luma, up to the ceiling. */
	int black = 0;
	double range = 1;
	int ceiling = 255;

	bool operator==(const Rendering &) const = default;
};

Image render(const Picture &picture, const Rendering &rendering);

/* What the compressor does to its input: stretch it, cut the window from it, and perhaps halve that. */
struct Framing {
	int inputWidth = 0;
	/* Input pixels for each stretched pixel. */
	double stepX = 1;
	double stepY = 1;
	Rect window;
	bool halve = false;
	bool swapChroma = false;
	bool mono = false;

	bool fits(Size input) const;
};

/* The framing must fit the input. */
Image reframe(const Image &input, const Framing &framing);

struct Coding {
	int quality = 0;
	bool huffmanTables = true;
	bool quantisers = true;
	uint16_t restartInterval = 0;

	bool operator==(const Coding &) const = default;
};

/* Baseline JPEG, 4:2:2. */
std::vector<uint8_t> encode(const Image &image, const Coding &coding);

} // namespace sn9c::sim::cpia2
