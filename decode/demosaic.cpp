// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/demosaic.h"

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
 * The window has two rings: the six toned rows and the four rows of colour differences that two rows of
 * output depend on. A toned row is a run of words for its even columns and one for its odd columns, and a row
 * of differences is one run. Each is aligned, and has a margin for the mirrored samples.
 */
constexpr int kTonedRows = 6;
constexpr int kDifferenceRows = 4;
constexpr int kMargin = kMaxBlock / 2;

constexpr int runLength(int width)
{
	return (width / 2 / kMargin + 2) * kMargin;
}

constexpr size_t windowLength(int width)
{
	return kMargin + (kTonedRows * 2 + kDifferenceRows) * runLength(width);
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

class Window
{
public:
	Window(int16_t *words, Size size)
		: start_(words + kMargin), run_(runLength(size.width)), height_(size.height)
	{}

	Row toned(int y) const
	{
		int16_t *even = start_ + mirrored(y, height_) % kTonedRows * 2 * run_;
		return { even, even + run_ };
	}

	/* Red or blue minus green, at the row's red or blue sites. */
	int16_t *differences(int y) const
	{
		return start_ + (kTonedRows * 2 + mirrored(y, height_) % kDifferenceRows) * run_;
	}

private:
	int16_t *start_;
	int run_, height_;
};

void fillRow(const Mosaic &mosaic, int y, const ToneTable &tone, const Row row)
{
	const int width = mosaic.size.width;
	const uint8_t *samples = mosaic.row(y);
	const uint8_t *curve = tone.curve();
	const bool hasRed = y & 1;
	const int evenGain = hasRed ? tone.green() : tone.blue();
	const int oddGain = hasRed ? tone.red() : tone.green();

	for (int x = 0; x < width; x += kBlock) {
		Bytes bytes;
		if (x + kBlock <= width) {
			bytes = hn::LoadU(ByteTag(), samples + x);
		} else {
			uint8_t rest[kBlock] = {};
			std::memcpy(rest, samples + x, width - x);
			bytes = hn::LoadU(ByteTag(), rest);
		}
		Words even = amplified(evenOf(bytes), evenGain);
		Words odd = amplified(oddOf(bytes), oddGain);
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

template<int Divisor>
SN9C_KERNEL Words quotient(Words sum)
{
	return hn::MulFixedPoint15(sum, splat(32768 / Divisor));
}

/* From the five samples of a row or a column through a red or blue site. */
struct Line {
	/*
	 * Four times the green at the site: the mean of the two beside it, bent as
	 * the site's own colour bends.
	 */
	Words green;
	Words unevenness;
};

SN9C_KERNEL Line line(Words farBefore, Words before, Words twiceOwn, Words after, Words farAfter)
{
	const Words bend = hn::Sub(twiceOwn, hn::Add(farBefore, farAfter));
	const Words beside = hn::Add(before, after);
	return { hn::Add(hn::Add(beside, beside), bend),
		 hn::Add(hn::Abs(hn::Sub(before, after)), hn::Abs(bend)) };
}

/*
 * A picture of 1280x1024 does not fit a core's own caches, and waiting for its memory would add half to the
 * time. So the loops ask for later rows as they go. Each asks for a share, as requests that come close
 * together wait too: interpolateRows() for the first kBlock bytes of each block of the picture, and
 * findDifferences() for the rest and for the mosaic.
 */
SN9C_KERNEL void prefetch(const uint8_t *bytes)
{
	constexpr int kIntoSecondLevel = 2;
	__builtin_prefetch(bytes, 0, kIntoSecondLevel);
}

const uint8_t *rowOrLast(const Picture &picture, int y)
{
	return picture.at(0, std::min(y, picture.size.height - 1));
}

/* X is the column of a cell that has the row's red or blue. */
template<int X>
void findDifferences(const Window &window, const Mosaic &mosaic, const Picture &picture, int y)
{
	/* The more even line takes over gradually, as a hard choice would turn noise into mazes. */
	constexpr int kDecisive = 63;
	const Row rows[] = { window.toned(y - 2), window.toned(y - 1), window.toned(y), window.toned(y + 1),
			     window.toned(y + 2) };
	const Row &row = rows[2];
	int16_t *differences = window.differences(y);
	const int cells = mosaic.size.width / 2, depth = bytesPerPixel(picture.layout);
	const uint8_t *laterInput = mosaic.row(std::min(y + 4, mosaic.size.height - 1));
	const uint8_t *laterOutput = rowOrLast(picture, y + 1);

	for (int cell = 0; cell < cells; cell += kBlock / 2) {
		prefetch(laterInput + 2 * cell);
		for (int part = 1; part < depth; part++)
			prefetch(laterOutput + 2 * cell * depth + part * kBlock);

		const Words own = row.at<X>(cell);
		const Words twice = hn::Add(own, own);
		const Line across = line(row.at<X - 2>(cell), row.at<X - 1>(cell), twice, row.at<X + 1>(cell),
					 row.at<X + 2>(cell));
		const Line down = line(rows[0].at<X>(cell), rows[1].at<X>(cell), twice, rows[3].at<X>(cell),
				       rows[4].at<X>(cell));
		const Words lean =
			hn::Min(hn::Max(hn::Sub(down.unevenness, across.unevenness), splat(-kDecisive)),
				splat(kDecisive));
		const Words shift =
			hn::MulFixedPoint15(hn::Sub(across.green, down.green), hn::ShiftLeft<9>(lean));
		const Words green =
			clampToByte(quotient<8>(hn::Add(hn::Add(across.green, down.green), shift)));
		hn::StoreU(hn::Sub(own, green), WordTag(), differences + cell);
	}
	differences[-1] = differences[0];
	differences[cells] = differences[cells - 1];
}

template<int Count>
SN9C_KERNEL Words plusMean(Words green, Words differences)
{
	return clampToByte(hn::Add(green, quotient<Count>(differences)));
}

/*
 * A lane is the cell in the middle:
 *
 *     R . R .      redAbove, at cell - 1 and at cell
 *     . B G B      blue, at cell and at cell + 1
 *     R G R .      red
 *     . B . B      blueBelow
 */
template<Layout To>
void interpolateRows(const Window &window, int saturation, const Picture &picture, int y)
{
	const Row top = window.toned(y), bottom = window.toned(y + 1);
	const int16_t *redAbove = window.differences(y - 1), *blue = window.differences(y);
	const int16_t *red = window.differences(y + 1), *blueBelow = window.differences(y + 2);
	const uint8_t *laterTop = rowOrLast(picture, y + 4), *laterBottom = rowOrLast(picture, y + 5);
	const WordTag tag;

	RowPairWriter writer(picture, y);
	for (int x = 0, cell = 0; x < picture.size.width; x += kBlock, cell += kBlock / 2) {
		prefetch(laterTop + x * bytesPerPixel(To));
		prefetch(laterBottom + x * bytesPerPixel(To));

		const Words ownBlue = hn::LoadU(tag, blue + cell), ownRed = hn::LoadU(tag, red + cell);
		const Words nextBlue = hn::LoadU(tag, blue + cell + 1),
			    lastRed = hn::LoadU(tag, red + cell - 1);
		const Words redsDown = hn::Add(hn::LoadU(tag, redAbove + cell), ownRed);
		const Words bluesDown = hn::Add(ownBlue, hn::LoadU(tag, blueBelow + cell));
		const Words redsAround =
			hn::Add(redsDown, hn::Add(hn::LoadU(tag, redAbove + cell - 1), lastRed));
		const Words bluesAround =
			hn::Add(bluesDown, hn::Add(nextBlue, hn::LoadU(tag, blueBelow + cell + 1)));

		const Words b = top.at<0>(cell), g1 = top.at<1>(cell);
		const Words g2 = bottom.at<0>(cell), r = bottom.at<1>(cell);
		const Words g0 = hn::Sub(b, ownBlue), g3 = hn::Sub(r, ownRed);
		const RgbRow upper{ { plusMean<4>(g0, redsAround), g0, b },
				    { plusMean<2>(g1, redsDown), g1,
				      plusMean<2>(g1, hn::Add(ownBlue, nextBlue)) } };
		const RgbRow lower{ { plusMean<2>(g2, hn::Add(lastRed, ownRed)), g2,
				      plusMean<2>(g2, bluesDown) },
				    { r, g3, plusMean<4>(g3, bluesAround) } };
		storeBlock(saturated(upper, saturation), saturated(lower, saturation), To, writer.block(x));
	}
	writer.finish();
}

/* In the order of Layout. */
constexpr std::array kInterpolators{ interpolateRows<Layout::Yuyv>, interpolateRows<Layout::Yuv420>,
				     interpolateRows<Layout::Rgb24>, interpolateRows<Layout::Bgr24>,
				     interpolateRows<Layout::Grey> };

void demosaic(const Mosaic &mosaic, const ToneTable &tone, const Picture &picture, int16_t *words)
{
	const Size size = mosaic.size;
	const Window window(words, size);
	int toned = 0, compared = 0;

	for (int y = 0; y < size.height; y += 2) {
		for (; toned < std::min(y + 5, size.height); toned++)
			fillRow(mosaic, toned, tone, window.toned(toned));
		for (; compared < std::min(y + 3, size.height); compared++)
			(compared & 1 ? findDifferences<1> : findDifferences<0>)(window, mosaic, picture,
										 compared);
		kInterpolators[size_t(picture.layout)](window, tone.saturation(), picture, y);
	}
}

} // namespace
} // namespace sn9c::decode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sn9c::decode {

HWY_EXPORT(demosaic);

Demosaic::Demosaic(int width) : window_(windowLength(width)) {}

void Demosaic::run(const Mosaic &mosaic, const ToneTable &tone, const Picture &picture)
{
	HWY_DYNAMIC_DISPATCH(demosaic)(mosaic, tone, picture, window_.data());
}

} // namespace sn9c::decode
#endif
