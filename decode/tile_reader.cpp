// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/tile_reader.h"

#include <algorithm>
#include <cstring>

namespace sn9c::decode {

namespace {

constexpr size_t kBlockWidth = 8;

/* Where each block starts in a tile. */
constexpr size_t kLeftLuma = 0;
constexpr size_t kRightLuma = 64;
constexpr size_t kCb = 128;
constexpr size_t kCr = 160;
constexpr size_t kTileBytes = 192;

/* Of one row of tiles. */
size_t stripBytes(Size size)
{
	return size.width / kI420Tile.width * kTileBytes;
}

/* Collects one row of one block from each tile of a strip. */
void gather(std::span<const uint8_t> strip, size_t block, int row, uint8_t *to, size_t step)
{
	for (size_t at = block + row * kBlockWidth; at < strip.size(); at += kTileBytes, to += step)
		std::memcpy(to, &strip[at], kBlockWidth);
}

} // namespace

TileReader::TileReader(int width) : stride_(paddedStride(width)), rows_(4 * stride_) {}

Status TileReader::inspect(std::span<const uint8_t> frame, Size size)
{
	if (size.width % kI420Tile.width || size.height % kI420Tile.height)
		return fail(EINVAL, "{}x{} is not made of whole tiles", size.width, size.height);

	const size_t whole = frameBytes(Layout::Yuv420, size);
	if (frame.size() < std::max(whole - stripBytes(size), stripBytes(size)))
		return fail(EBADMSG, "the frame has {} of {} bytes", frame.size(), whole);
	return {};
}

Status TileReader::begin(std::span<const uint8_t> frame, Size size)
{
	TRY(inspect(frame, size));
	frame_ = frame;
	size_ = size;
	return {};
}

Result<YcbcrRow> TileReader::readRow(int y)
{
	uint8_t *luma = &rows_[y % 2 * stride_], *cb = &rows_[2 * stride_], *cr = &rows_[3 * stride_];

	const size_t bytes = stripBytes(size_);
	const int source = std::min<int>(y, frame_.size() / bytes * kI420Tile.height - 1);
	const std::span<const uint8_t> strip = frame_.subspan(source / kI420Tile.height * bytes, bytes);
	const int row = source % kI420Tile.height;

	gather(strip, kLeftLuma, row, luma, 2 * kBlockWidth);
	gather(strip, kRightLuma, row, luma + kBlockWidth, 2 * kBlockWidth);
	if (y % 2 == 0) {
		gather(strip, kCb, row / 2, cb, kBlockWidth);
		gather(strip, kCr, row / 2, cr, kBlockWidth);
	}
	return YcbcrRow{ luma, cb, cr };
}

} // namespace sn9c::decode
