// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace sn9c::decode {

/*
 * What a Huffman code does to the predicted value of its pixel: subtract, then add, saturating each time.
 * A symbol's low nibble is a Step. Its high nibble is added too, and is zero except with Absolute.
 */
enum Step : uint8_t { Same, Up4, Down4, Up11, Down11, Up20, Down20, Absolute };
alignas(16) constexpr std::array<uint8_t, 16> kStepDown{ 0, 0, 4, 0, 11, 0, 20, 255 };
alignas(16) constexpr std::array<uint8_t, 16> kStepUp{ 0, 4, 0, 11, 0, 20, 0, 0 };

constexpr uint8_t applySymbol(uint8_t symbol, int predicted)
{
	const int lowered = std::max(predicted - kStepDown[symbol & 0x0f], 0);
	return uint8_t(std::min(lowered + kStepUp[symbol & 0x0f] + (symbol & 0xf0), 255));
}

constexpr int kStripRows = 8;
constexpr int kStripMargin = 32;

/*
 * Turns kStripRows rows of symbols, which follow each other without a gap, into pixels. The two rows above
 * the first are already decoded. It reads up to kStripMargin bytes on either side of the symbols, and
 * overwrites the gaps between the rows of pixels, which are at least as wide.
 */
void predictStrip(const uint8_t *symbols, int width, uint8_t *pixels, ptrdiff_t stride);

} // namespace sn9c::decode
