// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/geometry.h"

namespace sn9c::bridge::sonix {

/* What goes before the bridge's entropy-coded data to make a JPEG file: baseline, 4:2:2, standard tables. */
class JpegHeader
{
public:
	/* More than its length. */
	static constexpr size_t kRoom = 1024;

	JpegHeader(Size size, int quality);

	/* It is the same for every size and quality. */
	static size_t length() { return JpegHeader({ 16, 8 }, 50).bytes().size(); }

	std::span<const uint8_t> bytes() const { return bytes_; }
	/* Table 0 is for luma and 1 for chroma. In zigzag order, which is how the bridge takes them. */
	std::span<const uint8_t> quantisers(int table) const;

private:
	std::vector<uint8_t> bytes_;
};

} // namespace sn9c::bridge::sonix
