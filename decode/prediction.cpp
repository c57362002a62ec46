// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/prediction.h"

#include "decode/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decode/prediction.cpp"
#include <hwy/foreach_target.h>

#include "decode/kernel-inl.h"

/*
 * A pixel depends on the one two to its left and the one two above, so the 2 x 2 cells on a diagonal are
 * independent. A vector holds such a front, four cells of four bytes, and sweeps along the strip:
 *
 *     rows 0, 1    0 1 2 3 4 .      the step at which each cell is decoded
 *     rows 2, 3    1 2 3 4 . .
 *     rows 4, 5    2 3 4 . . .
 *     rows 6, 7    3 4 . . . .
 *
 * The cells to the left are the previous front, and those above are the same moved down by one cell.
 * Fronts are kept complemented, which turns the processor's mean that rounds up into one that rounds down.
 */
HWY_BEFORE_NAMESPACE();
namespace sn9c::decode::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::Full128<uint8_t>;
using Vector = hn::Vec<Tag>;

constexpr int kCellBytes = 4;
/* Steps that are loaded, decoded and stored together. */
constexpr int kSteps = 8;

struct Tile {
	Vector v[kSteps];
};

template<class Lane>
SN9C_KERNEL void interleave(Vector a, Vector b, Vector &lower, Vector &upper)
{
	const hn::Full128<Lane> tag;
	lower = hn::BitCast(Tag(), hn::InterleaveLower(tag, hn::BitCast(tag, a), hn::BitCast(tag, b)));
	upper = hn::BitCast(Tag(), hn::InterleaveUpper(tag, hn::BitCast(tag, a), hn::BitCast(tag, b)));
}

SN9C_KERNEL Tile shuffle(const Tile &in)
{
	Tile out;
#pragma GCC unroll 4
	for (int i = 0; i < kSteps / 2; i++)
		interleave<uint16_t>(in.v[i], in.v[i + kSteps / 2], out.v[2 * i], out.v[2 * i + 1]);
	return out;
}

/* Between rows and fronts: three perfect shuffles transpose 8 x 8 pairs of pixels. */
SN9C_KERNEL Tile transpose(const Tile &tile)
{
	return shuffle(shuffle(shuffle(tile)));
}

/* How many pixels a row lags behind the first. */
constexpr int lag(int row)
{
	return row & ~1;
}

SN9C_KERNEL Vector apply(Vector symbols, Vector predicted)
{
	const Tag tag;
	const Vector step = hn::And(symbols, hn::Set(tag, 0x0f));
	const Vector down = hn::TableLookupBytes(hn::Load(tag, kStepDown.data()), step);
	const Vector up =
		hn::Or(hn::TableLookupBytes(hn::Load(tag, kStepUp.data()), step), hn::Xor(symbols, step));
	return hn::SaturatedSub(hn::SaturatedAdd(predicted, down), up);
}

/* Moves the front by kSteps. The pointers are to where the first row has got to. */
template<bool AtLeftEdge>
SN9C_KERNEL Vector sweep(Vector front, const uint8_t *symbols, int width, uint8_t *pixels, ptrdiff_t stride)
{
	const Tag tag;
	Tile tile;
#pragma GCC unroll 8
	for (int row = 0; row < kStripRows; row++)
		tile.v[row] = hn::LoadU(tag, symbols + row * width - lag(row));
	tile = transpose(tile);

	Vector cellsAbove[2];
	interleave<uint16_t>(hn::Not(hn::LoadU(tag, pixels - 2 * stride)),
			     hn::Not(hn::LoadU(tag, pixels - stride)), cellsAbove[0], cellsAbove[1]);

#pragma GCC unroll 8
	for (int step = 0; step < kSteps; step++) {
		Vector &queue = cellsAbove[step / 4];
		queue = hn::CombineShiftRightBytes<kCellBytes>(tag, queue, queue);
		const Vector above = hn::CombineShiftRightBytes<16 - kCellBytes>(tag, front, queue);
		/* The first cell of a row has only the one above; cells further down have not begun. */
		if (AtLeftEdge && step < 4)
			front = hn::IfThenElse(hn::FirstN(tag, step * kCellBytes), front, above);
		front = apply(tile.v[step], hn::AverageRound(front, above));
		tile.v[step] = hn::Not(front);
	}

	tile = transpose(tile);
#pragma GCC unroll 8
	for (int row = 0; row < kStripRows; row++)
		hn::StoreU(tile.v[row], tag, pixels + row * stride - lag(row));
	return front;
}

void sweepStrip(const uint8_t *symbols, int width, uint8_t *pixels, ptrdiff_t stride)
{
	Vector front = sweep<true>(hn::Zero(Tag()), symbols, width, pixels, stride);
	for (int x = 2 * kSteps; x < width + lag(kStripRows - 1); x += 2 * kSteps)
		front = sweep<false>(front, symbols + x, width, pixels + x, stride);
}

} // namespace
} // namespace sn9c::decode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sn9c::decode {

HWY_EXPORT(sweepStrip);

void predictStrip(const uint8_t *symbols, int width, uint8_t *pixels, ptrdiff_t stride)
{
	HWY_DYNAMIC_DISPATCH(sweepStrip)(symbols, width, pixels, stride);
}

} // namespace sn9c::decode
#endif
