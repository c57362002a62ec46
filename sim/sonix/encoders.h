// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <functional>
#include <span>

#include "sim/sonix/frame.h"

namespace sn9c::sim::sonix {

/* The SN9C10x's compression of a Bayer picture. It fills in the frame's bytes, row ends and coarseness. */
void encodeHuffman(std::vector<uint8_t> bayer, Size size, const FrameSettings &settings, Frame &frame);

/* Gives Y, U and V for each pixel of a row. */
using RowFiller = std::function<void(int y, uint8_t *yuv)>;

/* A baseline 4:2:2 scan and its end marker, with no header. */
std::vector<uint8_t> encodeJpeg(Size size, const Quantisers &quantisers, const RowFiller &fillRow);

/* The SN9C20x's I420. The size must be a whole number of tiles. */
constexpr Size kTile{ 16, 8 };
std::vector<uint8_t> encodeTiles(Size size, const RowFiller &fillRow);

} // namespace sn9c::sim::sonix
