// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>

#include <jpeglib.h>

#include "decode/bit_buffer.h"

namespace sn9c::decode {

/* One Huffman table of a JPEG frame, arranged for look-up. */
class JpegTable
{
public:
	static constexpr int kMaxCodeBits = 16;
	static constexpr int kMaxValueBits = 15;
	/* An advance that leaves any block, and that no run of zeros has. */
	static constexpr uint8_t kEndOfBlock = DCTSIZE2;

	/* A code, and the value that follows it. */
	struct Symbol {
		/* Of both together. Zero if there is no such code. */
		uint8_t bits;
		/* From one coefficient to the next, in zigzag order. */
		uint8_t advance;
		/* The value's bits, all set. */
		uint16_t mask;

		/* From bits that end with it. The lower half of the range stands for the negative values. */
		int value(size_t window) const
		{
			const int coded = int(window & mask);
			return coded - (mask & (2 * coded - mask) >> 31);
		}
	};

	/* The next two AC coefficients, or the next one twice, and whether the block ends after them. */
	struct Pair {
		uint8_t bits;
		/* Both count from the same start. The second is kEndOfBlock if the codes are too long. */
		uint8_t advances[2];
		bool ends;
		JCOEF values[2];
	};

	/* Takes a table that libjpeg has validated. Cheap if it is the same as before. */
	void load(const JHUFF_TBL &source, bool ac);

	Symbol symbol(const BitBuffer &buffer) const
	{
		const Symbol found = symbols_[buffer.peek(kSymbolBits)];
		if (found.bits) [[likely]]
			return found;
		return search(buffer.peek(kMaxCodeBits));
	}

	const Pair &pair(const BitBuffer &buffer) const { return pairs_[buffer.peek(kPairBits)]; }

private:
	static constexpr int kSymbolBits = 9;
	static constexpr int kPairBits = 11;

	Symbol search(unsigned window) const;
	Pair pairFor(unsigned window) const;

	JHUFF_TBL source_{};
	bool loaded_ = false;
	bool ac_ = false;
	std::array<Symbol, 1 << kSymbolBits> symbols_;
	std::array<Pair, 1 << kPairBits> pairs_;
};

} // namespace sn9c::decode
