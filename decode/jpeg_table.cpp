// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/jpeg_table.h"

#include <algorithm>
#include <bit>

namespace sn9c::decode {

/* Codes are given out in order of length, counting up. The window has kMaxCodeBits. */
JpegTable::Symbol JpegTable::search(unsigned window) const
{
	unsigned firstCode = 0;
	const uint8_t *meanings = source_.huffval;
	for (int bits = 1; bits <= kMaxCodeBits; bits++) {
		const unsigned count = source_.bits[bits];
		if (const unsigned offset = (window >> (kMaxCodeBits - bits)) - firstCode; offset < count) {
			const int zeros = meanings[offset] >> 4;
			const int valueBits = meanings[offset] & 0x0f;
			/* The code for sixteen zeros needs no case of its own: a value of no bits is zero. */
			const bool ends = ac_ && valueBits == 0 && zeros != 15;
			return { uint8_t(bits + valueBits), ends ? kEndOfBlock : uint8_t(zeros + 1),
				 uint16_t((1 << valueBits) - 1) };
		}
		firstCode = (firstCode + count) * 2;
		meanings += count;
	}
	return {};
}

JpegTable::Pair JpegTable::pairFor(unsigned window) const
{
	/* If the block ends at once, this puts a zero where there is one already. */
	Pair pair{ .advances = { 1, 1 } };
	int advance = 0;

	for (int count = 0;; count++) {
		const Symbol next = search(uint16_t(window << (kMaxCodeBits - kPairBits + pair.bits)));
		const bool ends = next.advance == kEndOfBlock;
		if (!next.bits || pair.bits + next.bits > kPairBits || (count == 2 && !ends))
			break;
		pair.bits += next.bits;
		pair.ends = ends;
		if (ends)
			break;

		advance += next.advance;
		for (int slot = count; slot < 2; slot++) {
			pair.advances[slot] = advance;
			pair.values[slot] = JCOEF(next.value(window >> (kPairBits - pair.bits)));
		}
	}

	if (!pair.bits)
		pair.advances[1] = kEndOfBlock;
	return pair;
}

void JpegTable::load(const JHUFF_TBL &source, bool ac)
{
	/* The counts begin at index 1, for codes of one bit. */
	if (loaded_ && ac == ac_ && std::equal(source.bits + 1, std::end(source.bits), source_.bits + 1) &&
	    std::equal(source.huffval, std::end(source.huffval), source_.huffval))
		return;
	source_ = source;
	loaded_ = true;
	ac_ = ac;

	for (unsigned window = 0; window < symbols_.size(); window++) {
		const Symbol found = search(window << (kMaxCodeBits - kSymbolBits));
		const int codeBits = found.bits - std::popcount(found.mask);
		symbols_[window] = codeBits <= kSymbolBits ? found : Symbol{};
	}
	for (unsigned window = 0; ac && window < pairs_.size(); window++)
		pairs_[window] = pairFor(window);
}

} // namespace sn9c::decode
