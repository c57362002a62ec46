// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/demosaic.h"

#include <memory>

#include "decode/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decode/demosaic.cpp"
#include <hwy/foreach_target.h>

#include "decode/pixels-inl.h"

#ifndef SN9C_DECODE_DEMOSAIC_ONCE
#define SN9C_DECODE_DEMOSAIC_ONCE
namespace sn9c::decode {
namespace {

/*
 * The window is a ring of the six toned rows that two rows of output depend on. Each is a run of words for
 * its even columns and one for its odd columns, aligned and with a margin for the mirrored samples.
 */
constexpr int kWindowRows = 6;
constexpr int kMargin = kMaxBlock / 2;

constexpr int runLength(int width)
{
	return (width / 2 / kMargin + 2) * kMargin;
}

constexpr size_t windowLength(int width)
{
	return kMargin + kWindowRows * 2 * runLength(width);
}

} // namespace
} // namespace sn9c::decode
#endif

HWY_BEFORE_NAMESPACE();
namespace sn9c::decode::HWY_NAMESPACE {
namespace {

struct Row {
	int16_t *even, *odd;

	/* The samples at this column, -2 to 3, of each cell from the given one on. */
	template<int Column>
	SN9C_KERNEL Words at(int cell) const
	{
		return hn::LoadU(WordTag(), (Column & 1 ? odd : even) + cell + (Column >> 1));
	}
};

Row windowRow(int16_t *window, Size size, int y)
{
	const int mirrored = y < 0 ? -y : y >= size.height ? 2 * (size.height - 1) - y : y;
	const int run = runLength(size.width);
	int16_t *even = window + kMargin + mirrored % kWindowRows * 2 * run;
	return { even, even + run };
}

void fillRow(const Mosaic &mosaic, int y, const ToneTable &tone, const Row row)
{
	const int width = mosaic.size.width;
	const uint8_t *samples = mosaic.row(y);
	const uint8_t *curve = tone.curve();
	const bool hasRed = y & 1;
	const int gain = hasRed ? tone.red() : tone.blue();

	for (int x = 0; x < width; x += kBlock) {
		Bytes bytes;
		if (x + kBlock <= width) {
			bytes = hn::LoadU(ByteTag(), samples + x);
		} else {
			uint8_t rest[kBlock] = {};
			std::memcpy(rest, samples + x, width - x);
			bytes = hn::LoadU(ByteTag(), rest);
		}
		Words even = evenOf(bytes);
		Words odd = oddOf(bytes);
		if (hasRed)
			odd = amplified(odd, gain);
		else
			even = amplified(even, gain);
		if (curve)
			applyCurve(curve, even, odd);
		hn::StoreU(even, WordTag(), row.even + x / 2);
		hn::StoreU(odd, WordTag(), row.odd + x / 2);
	}

	const int cells = width / 2;
	row.even[-1] = row.even[1];
	row.odd[-1] = row.odd[0];
	row.even[cells] = row.even[cells - 1];
	row.odd[cells] = row.odd[cells - 2];
}

/*
 * Sums over the neighbours of one site:
 *
 *         V         c  centre
 *       d v d       h  nearAcross    H  farAcross
 *     H h c h H     v  nearDown      V  farDown
 *       d v d       d  diagonal
 *         V
 */
struct Neighbours {
	Words centre, nearAcross, nearDown, farAcross, farDown, diagonal;
};

template<int X>
SN9C_KERNEL Neighbours neighbours(const Row *row, int cell)
{
	return {
		row[0].at<X>(cell),
		hn::Add(row[0].at<X - 1>(cell), row[0].at<X + 1>(cell)),
		hn::Add(row[-1].at<X>(cell), row[1].at<X>(cell)),
		hn::Add(row[0].at<X - 2>(cell), row[0].at<X + 2>(cell)),
		hn::Add(row[-2].at<X>(cell), row[2].at<X>(cell)),
		hn::Add(hn::Add(row[-1].at<X - 1>(cell), row[-1].at<X + 1>(cell)),
			hn::Add(row[1].at<X - 1>(cell), row[1].at<X + 1>(cell))),
	};
}

template<int Divisor>
SN9C_KERNEL Words quotient(Words sum)
{
	return clampToByte(hn::MulFixedPoint15(sum, splat(32768 / Divisor)));
}

/* Green at a red or blue site: (4c + 2h + 2v - H - V) / 8. */
SN9C_KERNEL Words green(const Neighbours &n)
{
	const Words near = hn::ShiftLeft<1>(hn::Add(n.nearAcross, n.nearDown));
	return quotient<8>(
		hn::Add(near, hn::Sub(hn::ShiftLeft<2>(n.centre), hn::Add(n.farAcross, n.farDown))));
}

/* Red at a blue site, or blue at a red one: (12c + 4d - 3H - 3V) / 16. */
SN9C_KERNEL Words opposite(const Neighbours &n)
{
	const Words detail = hn::Sub(hn::ShiftLeft<2>(n.centre), hn::Add(n.farAcross, n.farDown));
	return quotient<16>(hn::Add(hn::ShiftLeft<2>(n.diagonal), times(detail, 3)));
}

/* At a green site, the colour to its left and right: (10c - 2d + 8h - 2H + V) / 16. Transposed, the other. */
SN9C_KERNEL Words alongAxis(const Neighbours &n, Words near, Words far, Words farOffAxis)
{
	const Words shared = hn::Sub(times(n.centre, 5), n.diagonal);
	const Words half = hn::Add(shared, hn::Sub(hn::ShiftLeft<2>(near), far));
	return quotient<16>(hn::Add(hn::Add(half, half), farOffAxis));
}

SN9C_KERNEL Words across(const Neighbours &n)
{
	return alongAxis(n, n.nearAcross, n.farAcross, n.farDown);
}

SN9C_KERNEL Words down(const Neighbours &n)
{
	return alongAxis(n, n.nearDown, n.farDown, n.farAcross);
}

SN9C_KERNEL RgbRow blueRow(const Row *row, int cell)
{
	const Neighbours b = neighbours<0>(row, cell);
	const Neighbours g = neighbours<1>(row, cell);
	return { { opposite(b), green(b), b.centre }, { down(g), g.centre, across(g) } };
}

SN9C_KERNEL RgbRow redRow(const Row *row, int cell)
{
	const Neighbours g = neighbours<0>(row, cell);
	const Neighbours r = neighbours<1>(row, cell);
	return { { across(g), g.centre, down(g) }, { r.centre, green(r), opposite(r) } };
}

void demosaic(const Mosaic &mosaic, const ToneTable &tone, const Picture &picture, int16_t *window)
{
	const Size size = mosaic.size;
	const Layout layout = picture.layout;
	int filled = 0;

	for (int y = 0; y < size.height; y += 2) {
		for (; filled < std::min(y + 4, size.height); filled++)
			fillRow(mosaic, filled, tone, windowRow(window, size, filled));

		Row rows[kWindowRows];
		for (int i = 0; i < kWindowRows; i++)
			rows[i] = windowRow(window, size, y - 2 + i);

		RowPairWriter writer(picture, y);
		for (int x = 0; x < size.width; x += kBlock)
			storeBlock(blueRow(&rows[2], x / 2), redRow(&rows[3], x / 2), layout,
				   writer.block(x));
		writer.finish();
	}
}

} // namespace
} // namespace sn9c::decode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sn9c::decode {

HWY_EXPORT(demosaic);

Demosaic::Demosaic(int width) : window_(windowLength(width) + kMargin) {}

void Demosaic::run(const Mosaic &mosaic, const ToneTable &tone, const Picture &picture)
{
	void *window = window_.data();
	size_t space = window_.size() * sizeof(int16_t);
	std::align(kMaxBlock, space - kMaxBlock, window, space);
	HWY_DYNAMIC_DISPATCH(demosaic)(mosaic, tone, picture, static_cast<int16_t *>(window));
}

} // namespace sn9c::decode
#endif
