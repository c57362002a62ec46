// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <span>
#include <vector>

#include "decode/picture.h"

namespace sn9c::decode {

/* Undoes the compression of the SN9C101, SN9C102 and SN9C103. */
class HuffmanDecoder
{
public:
	explicit HuffmanDecoder(Size size);

	/* Reaches the same verdict as decode(), without working out any pixel. */
	static Result<Report> inspect(Size size, std::span<const uint8_t> frame);

	Result<Report> decode(std::span<const uint8_t> frame);
	/* What decode() has produced. */
	Mosaic mosaic() const;

private:
	Size size_;
	size_t stride_;
	std::vector<uint8_t> symbols_;
	std::vector<uint8_t> pixels_;
};

} // namespace sn9c::decode
