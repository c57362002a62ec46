// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "sim/imperfections.h"
#include "sim/sonix/products.h"

namespace sn9c::sim::sonix {

/* Which part of the scene reaches the output, and how sharply. */
struct View {
	/* In pixels of the array as it is read out. It may reach beyond the array, where all is black. */
	Rect window;
	int scale = 1;
	bool mirrored = false;
	bool upsideDown = false;
	int softness = 0;
	/* Every pixel sees all colours. */
	bool monochrome = false;

	Size size() const { return { window.width / scale, window.height / scale }; }
	bool operator==(const View &) const = default;
};

enum class Encoding { Raw, Huffman, Jpeg, Tiles };

enum class Metering {
	/* Sums of the Bayer picture inside and outside an area. */
	InsideOutside,
	/* Sums of Y in a 3x3 grid of cells like that area. */
	Grid,
	/* The means of Y in 64ths, in the 4x2 eighths of the window. */
	Eighths,
};

/* A gamma table that changes nothing. */
constexpr auto kStraightGamma = [] {
	std::array<uint8_t, 17> points{};
	for (size_t i = 0; i < points.size(); i++)
		points[i] = std::min<size_t>(i * 16, UINT8_MAX);
	return points;
}();

/* Luma, then chroma, each in zigzag order. */
using Quantisers = std::array<uint8_t, 128>;

/* Everything besides the scene that decides a frame's bytes. */
struct FrameSettings {
	View view;
	/* The sensor's output for the scene's white, 1 being full scale. */
	Rgb exposure{};
	/* In 8-bit steps, after the bridge's correction. */
	double black = 0;
	/* For the four pixels of a square of the output, row by row. */
	std::array<double, 4> bridgeGain{ 1, 1, 1, 1 };
	/* The output at inputs 0, 16, ... 256. */
	std::array<uint8_t, 17> gamma{};
	/* The table is part of the colour path, which raw data bypasses. */
	bool rawSkipsGamma = false;
	Encoding encoding = Encoding::Raw;
	/* What the bus carries while one row is read. The Huffman coder gets coarser to keep up. */
	size_t rowBudget = 0;
	unsigned missingRows = 0;
	unsigned strainCodes = 0;
	Imperfections imperfections;

	Metering metering = Metering::InsideOutside;
	Rect meter;

	/* From RGB to Y in 64ths, and to U and V in 128ths. */
	std::array<int, 9> matrix{};
	std::array<int, 3> yuvOffset{};
	Quantisers quantisers{};

	bool operator==(const FrameSettings &) const = default;
};

struct Frame {
	std::vector<uint8_t> bytes;
	/* How many of them are there after each row. Empty if they come evenly. */
	std::vector<uint32_t> rowEnds;
	/* Inside and outside, or the cells row by row. */
	std::array<uint16_t, 9> luma{};
	/* How coarse the Huffman coder had to be, 0 to 3. */
	int coarseness = 0;
	/* The mean of the sensor's green, 1 being full scale, as if nothing clipped. */
	double sensorLevel = 0;
};

} // namespace sn9c::sim::sonix
