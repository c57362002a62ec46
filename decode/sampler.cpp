// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/sampler.h"

#include <algorithm>
#include <cstring>

namespace sn9c::decode {

namespace {

using Run = Samples::Patch::value_type;

constexpr int kRun = std::tuple_size_v<Run>;
/* A colour comes from this many columns of two rows. No picture is narrower. */
constexpr int kColourWidth = 4;

/* The even coordinate at which something of this extent starts, to lie in the middle of a cell of a grid. */
int gridPoint(int index, int cells, int length, int extent)
{
	return std::max(std::min((2 * index + 1) * length / (2 * cells) - extent / 2, length - extent), 0) &
	       ~1;
}

void copyRun(const uint8_t *row, int width, int column, Run &run)
{
	if (width >= kRun) {
		std::memcpy(run.data(), row + gridPoint(column, Samples::kPatchGrid.width, width, kRun),
			    kRun);
		return;
	}
	for (int i = 0; i < kRun; i++)
		run[i] = row[i % (width & ~1)];
}

void copyPatches(const uint8_t *first, const uint8_t *second, int width, int gridRow,
		 Samples::Patches &patches)
{
	for (int column = 0; column < Samples::kPatchGrid.width; column++) {
		Samples::Patch &patch = patches[gridRow * Samples::kPatchGrid.width + column];
		copyRun(first, width, column, patch[0]);
		copyRun(second, width, column, patch[1]);
	}
}

template<class ColourAt>
void fillColours(int width, int gridRow, Samples &samples, ColourAt colourAt)
{
	constexpr int kColumns = Samples::kColourGrid.width;
	for (int column = 0; column < kColumns; column++)
		samples.colours[gridRow * kColumns + column] =
			colourAt(gridPoint(column, kColumns, width, kColourWidth));
}

uint8_t mean(int a, int b)
{
	return (a + b + 1) / 2;
}

uint8_t mean(int a, int b, int c, int d)
{
	return (a + b + c + d + 2) / 4;
}

} // namespace

void sampleMosaic(const Mosaic &mosaic, Samples &samples)
{
	const Size size = mosaic.size;
	for (int row = 0; row < Samples::kColourGrid.height; row++) {
		const uint8_t *top = mosaic.row(gridPoint(row, Samples::kColourGrid.height, size.height, 2));
		const uint8_t *bottom = top + mosaic.stride;
		fillColours(size.width, row, samples, [&](int x) {
			return Colour{ mean(bottom[x + 1], bottom[x + 3]),
				       mean(top[x + 1], top[x + 3], bottom[x], bottom[x + 2]),
				       mean(top[x], top[x + 2]) };
		});
	}
	for (int row = 0; row < Samples::kPatchGrid.height; row++) {
		const uint8_t *top = mosaic.row(gridPoint(row, Samples::kPatchGrid.height, size.height, 2));
		copyPatches(top, top + mosaic.stride, size.width, row, samples.patches);
	}
}

void sampleGrey(const Mosaic &plane, Samples &samples)
{
	sampleMosaic(plane, samples);
	for (Colour &colour : samples.colours) {
		const uint8_t grey = mean(colour.red, colour.green, colour.green, colour.blue);
		colour = { grey, grey, grey };
	}
}

void sampleYcbcr(const YcbcrRow &top, const YcbcrRow &bottom, Size size, int y, Samples &samples)
{
	for (int row = 0; row < Samples::kColourGrid.height; row++) {
		if (gridPoint(row, Samples::kColourGrid.height, size.height, 2) != y)
			continue;
		fillColours(size.width, row, samples, [&](int x) {
			return colourOf(
				mean(top.luma[x], top.luma[x + 3], bottom.luma[x + 1], bottom.luma[x + 2]),
				mean(top.cb[x / 2], bottom.cb[x / 2 + 1]),
				mean(top.cr[x / 2], bottom.cr[x / 2 + 1]));
		});
	}
	for (int row = 0; row < Samples::kPatchGrid.height; row++) {
		if (gridPoint(row, Samples::kPatchGrid.height, size.height, 2) != y)
			continue;
		copyPatches(top.luma, bottom.luma, size.width, row, samples.patches);
		copyPatches(top.cb, top.cr, size.width / 2, row, samples.chromaPatches);
	}
}

} // namespace sn9c::decode
