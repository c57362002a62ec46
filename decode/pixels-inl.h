// SPDX-License-Identifier: GPL-2.0-or-later

/* What the pixel loops share. Highway includes this once for each target. */
#if defined(SN9C_DECODE_PIXELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SN9C_DECODE_PIXELS_INL_H
#undef SN9C_DECODE_PIXELS_INL_H
#else
#define SN9C_DECODE_PIXELS_INL_H
#endif

#include <cstring>

#include "decode/kernel-inl.h"
#include "decode/picture.h"
#include "decode/tone_table.h"

HWY_BEFORE_NAMESPACE();
namespace sn9c::decode::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/*
 * A block is one vector of bytes wide and two rows high. Arithmetic is on words, with the even and the odd
 * columns in separate vectors, so that a lane is a 2 x 2 cell and nothing ever moves between lanes.
 */
using ByteTag = hn::CappedTag<uint8_t, kMaxBlock>;
using WordTag = hn::Repartition<int16_t, ByteTag>;
using Bytes = hn::Vec<ByteTag>;
using Words = hn::Vec<WordTag>;
constexpr int kBlock = hn::MaxLanes(ByteTag());

struct Rgb {
	Words red, green, blue;
};

/* One row of a block. */
struct RgbRow {
	Rgb even, odd;
};

SN9C_KERNEL Words splat(int value)
{
	return hn::Set(WordTag(), int16_t(value));
}

SN9C_KERNEL Words clampToByte(Words value)
{
	return hn::Min(hn::Max(value, hn::Zero(WordTag())), splat(255));
}

SN9C_KERNEL Words highByte(Words value)
{
	return hn::BitCast(WordTag(), hn::ShiftRight<8>(hn::BitCast(hn::RebindToUnsigned<WordTag>(), value)));
}

SN9C_KERNEL Words evenOf(Bytes pixels)
{
	return hn::And(hn::BitCast(WordTag(), pixels), splat(0xff));
}

SN9C_KERNEL Words oddOf(Bytes pixels)
{
	return highByte(hn::BitCast(WordTag(), pixels));
}

SN9C_KERNEL Bytes zip(Words even, Words odd)
{
	return hn::BitCast(ByteTag(), hn::Or(even, hn::ShiftLeft<8>(odd)));
}

/* Rounds up. Both are 0..255, so the high bytes stay zero. */
SN9C_KERNEL Words mean(Words a, Words b)
{
	return hn::BitCast(WordTag(), hn::AverageRound(hn::BitCast(ByteTag(), a), hn::BitCast(ByteTag(), b)));
}

SN9C_KERNEL Rgb mean(const Rgb &a, const Rgb &b)
{
	return { mean(a.red, b.red), mean(a.green, b.green), mean(a.blue, b.blue) };
}

/* The low 16 bits of a product. Unsigned, because it may not fit in 15. */
SN9C_KERNEL Words times(Words value, int factor)
{
	const hn::RebindToUnsigned<WordTag> tag;
	return hn::BitCast(WordTag(), hn::Mul(hn::BitCast(tag, value), hn::Set(tag, uint16_t(factor))));
}

/* value * factor / 2 ^ kGainBits, rounded. */
SN9C_KERNEL Words scaled(Words value, int factor)
{
	return hn::MulFixedPoint15(hn::ShiftLeft<15 - ToneTable::kGainBits>(value), splat(factor));
}

SN9C_KERNEL Words amplified(Words value, int gain)
{
	return hn::Min(scaled(value, gain), splat(255));
}

/* table[index]. A shuffle looks up 16 entries; each higher bit of the index chooses between two halves. */
template<int Entries = 256>
SN9C_KERNEL Bytes lookUp(const uint8_t *table, Bytes index)
{
	const ByteTag tag;
#if HWY_TARGET == HWY_AVX3_DL
	/* Highway has no name for these permutes yet. */
	const auto half = [&](const uint8_t *entries) HWY_ATTR {
		return Bytes{ _mm512_permutex2var_epi8(hn::LoadU(tag, entries).raw, index.raw,
						       hn::LoadU(tag, entries + kBlock).raw) };
	};
	return hn::IfThenElse(hn::TestBit(index, hn::Set(tag, 2 * kBlock)), half(table + 2 * kBlock),
			      half(table));
#else
	if constexpr (HWY_TARGET == HWY_EMU128) {
		/* Without a real shuffle, the plain way is the fast one. */
		uint8_t lanes[kBlock];
		hn::StoreU(index, tag, lanes);
		for (uint8_t &lane : lanes)
			lane = table[lane];
		return hn::LoadU(tag, lanes);
	} else if constexpr (Entries == 16) {
		return hn::TableLookupBytes(hn::LoadDup128(tag, table), hn::And(index, hn::Set(tag, 15)));
	} else {
		constexpr int kHalf = Entries / 2;
		return hn::IfThenElse(hn::TestBit(index, hn::Set(tag, kHalf)),
				      lookUp<kHalf>(table + kHalf, index), lookUp<kHalf>(table, index));
	}
#endif
}

SN9C_KERNEL void applyCurve(const uint8_t *curve, Words &even, Words &odd)
{
	const Bytes mapped = lookUp(curve, zip(even, odd));
	even = evenOf(mapped);
	odd = oddOf(mapped);
}

/* BT.601, in 256ths. */
struct Weights {
	int red, green, blue, offset;
};
constexpr Weights kGrey{ 77, 150, 29, 0 };
constexpr Weights kLuma{ 66, 129, 25, 16 };
constexpr Weights kCb{ -38, -74, 112, 128 };
constexpr Weights kCr{ 112, -94, -18, 128 };

SN9C_KERNEL Words weigh(const Rgb &pixel, const Weights &by)
{
	const Words sum = hn::Add(hn::Add(times(pixel.red, by.red), times(pixel.green, by.green)),
				  hn::Add(times(pixel.blue, by.blue), splat(by.offset * 256 + 128)));
	return highByte(sum);
}

SN9C_KERNEL Bytes weigh(const RgbRow &row, const Weights &by)
{
	return zip(weigh(row.even, by), weigh(row.odd, by));
}

SN9C_KERNEL Rgb saturated(const Rgb &pixel, int factor)
{
	const Words grey = weigh(pixel, kGrey);
	return { clampToByte(hn::Add(grey, scaled(hn::Sub(pixel.red, grey), factor))),
		 clampToByte(hn::Add(grey, scaled(hn::Sub(pixel.green, grey), factor))),
		 clampToByte(hn::Add(grey, scaled(hn::Sub(pixel.blue, grey), factor))) };
}

SN9C_KERNEL RgbRow saturated(const RgbRow &row, int factor)
{
	if (factor == ToneTable::kUnity)
		return row;
	return { saturated(row.even, factor), saturated(row.odd, factor) };
}

/* Where one block goes. */
struct Destination {
	uint8_t *top, *bottom, *cb, *cr;
};

SN9C_KERNEL void storeYuyv(Bytes luma, Words cb, Words cr, uint8_t *to)
{
	hn::StoreInterleaved2(luma, zip(cb, cr), ByteTag(), to);
}

SN9C_KERNEL void storeChroma(Words chroma, uint8_t *to)
{
	const hn::Rebind<uint8_t, WordTag> tag;
	hn::StoreU(hn::DemoteTo(tag, chroma), tag, to);
}

/* All of a row but Yuv420's chroma. */
SN9C_KERNEL void storeRow(const RgbRow &row, Layout layout, uint8_t *to)
{
	if (layout == Layout::Rgb24 || layout == Layout::Bgr24) {
		const Bytes red = zip(row.even.red, row.odd.red);
		const Bytes blue = zip(row.even.blue, row.odd.blue);
		const bool redFirst = layout == Layout::Rgb24;
		hn::StoreInterleaved3(redFirst ? red : blue, zip(row.even.green, row.odd.green),
				      redFirst ? blue : red, ByteTag(), to);
	} else if (layout == Layout::Yuyv) {
		const Rgb pair = mean(row.even, row.odd);
		storeYuyv(weigh(row, kLuma), weigh(pair, kCb), weigh(pair, kCr), to);
	} else if (layout == Layout::Yuv420) {
		hn::StoreU(weigh(row, kLuma), ByteTag(), to);
	} else {
		hn::StoreU(weigh(row, kGrey), ByteTag(), to);
	}
}

SN9C_KERNEL void storeBlock(const RgbRow &top, const RgbRow &bottom, Layout layout, const Destination &to)
{
	storeRow(top, layout, to.top);
	storeRow(bottom, layout, to.bottom);
	if (layout == Layout::Yuv420) {
		const Rgb cell = mean(mean(top.even, top.odd), mean(bottom.even, bottom.odd));
		storeChroma(weigh(cell, kCb), to.cb);
		storeChroma(weigh(cell, kCr), to.cr);
	}
}

/* Two rows of a picture, block by block. A last block that would stick out goes by way of the stack. */
class RowPairWriter
{
public:
	RowPairWriter(const Picture &picture, int y)
		: start_{ picture.at(0, y), picture.at(0, y + 1), picture.data, picture.data },
		  depth_(bytesPerPixel(picture.layout)), rest_(picture.size.width % kBlock),
		  whole_(picture.size.width - rest_), planar_(picture.layout == Layout::Yuv420)
	{
		if (planar_) {
			start_.cb = picture.cbAt(0, y);
			start_.cr = picture.crAt(0, y);
		}
	}

	SN9C_KERNEL Destination block(int x)
	{
		return x < whole_ ? inPicture(x) : Destination{ spare_[0], spare_[1], spare_[2], spare_[3] };
	}

	void finish()
	{
		if (!rest_)
			return;
		const Destination to = inPicture(whole_);
		std::memcpy(to.top, spare_[0], rest_ * depth_);
		std::memcpy(to.bottom, spare_[1], rest_ * depth_);
		if (planar_) {
			std::memcpy(to.cb, spare_[2], rest_ / 2);
			std::memcpy(to.cr, spare_[3], rest_ / 2);
		}
	}

private:
	SN9C_KERNEL Destination inPicture(int x) const
	{
		return { start_.top + x * depth_, start_.bottom + x * depth_, start_.cb + x / 2,
			 start_.cr + x / 2 };
	}

	Destination start_;
	int depth_;
	int rest_;
	int whole_;
	bool planar_;
	uint8_t spare_[4][3 * kBlock];
};

} // namespace sn9c::decode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
