// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <random>
#include <vector>

#include "decode/converter.h"

/* Input for the decoders' tests and benchmarks. */
namespace sn9c::test {

using Bytes = std::vector<uint8_t>;

constexpr decode::Layout kLayouts[] = { decode::Layout::Yuyv, decode::Layout::Yuv420, decode::Layout::Rgb24,
					decode::Layout::Bgr24, decode::Layout::Grey };

constexpr decode::Plan wholeFrame(decode::Encoding encoding, Size size, decode::Layout layout)
{
	return { encoding, size, Rect::whole(size), size, Rect::whole(size), layout };
}

Bytes randomBytes(std::mt19937 &random, size_t count);

/* Random bits, each set with this probability, cut off after the code for the last pixel. */
Bytes randomHuffmanFrame(std::mt19937 &random, Size size, double ones);

/* RGB24: three smooth waves, different in each channel and direction. */
Bytes waves(Size size);

/* BGGR samples of an RGB24 picture. */
Bytes mosaicOf(const Bytes &rgb, Size size);

/* Sends each pixel as the code that comes closest. */
Bytes encodeHuffman(const Bytes &mosaic, Size size);

/* In dB. */
double psnr(const Bytes &a, const Bytes &b);

} // namespace sn9c::test
