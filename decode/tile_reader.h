// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <span>

#include "decode/aligned.h"
#include "decode/converter.h"
#include "decode/ycbcr.h"

namespace sn9c::decode {

/*
 * Reads the rows of an Encoding::I420 frame. Its tiles run from left to right and from top to bottom, and
 * each has 192 bytes, in four blocks of rows of 8:
 *
 *   luma of the left half (8 rows), luma of the right half (8 rows), Cb (4 rows), Cr (4 rows)
 *
 * A frame may have a surplus, or lack up to its last row of tiles; the row above then stands in for that.
 */
class TileReader
{
public:
	/* For pictures up to this wide. */
	explicit TileReader(int width);

	/* EBADMSG if the frame is too short, and EINVAL if the size is not one of whole tiles. */
	static Status inspect(std::span<const uint8_t> frame, Size size);

	/* Call begin(), then readRow() for every row. The frame is borrowed until then. */
	Status begin(std::span<const uint8_t> frame, Size size);
	/* An even row stays valid while the next one is read. */
	Result<YcbcrRow> readRow(int y);

private:
	std::span<const uint8_t> frame_;
	Size size_;

	size_t stride_;
	/* Two of luma, Cb and Cr. */
	AlignedVector<uint8_t> rows_;
};

} // namespace sn9c::decode
