// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "base/geometry.h"
#include "base/result.h"
#include "decode/corrections.h"
#include "decode/samples.h"

namespace sn9c::decode {

/* What a camera sends. */
enum class Encoding {
	/* BGGR samples, and the same in the SN9C10x's Huffman code. */
	Bayer,
	Huffman,
	/* A whole file. */
	Jpeg,
	/* The SN9C20x's YCbCr 4:2:0, in JPEG's full range. The frame is made of whole tiles. */
	I420,
	/* The samples of a monochrome sensor. */
	Grey,
};

constexpr Size kI420Tile{ 16, 8 };

/* Whether the camera has made a picture of its samples, with a colour matrix and a tone curve. */
constexpr bool isYcbcr(Encoding encoding)
{
	return encoding == Encoding::Jpeg || encoding == Encoding::I420;
}

/* What a client gets, without padding. YUV is BT.601 in limited range; RGB and Grey are full range. */
enum class Layout { Yuyv, Yuv420, Rgb24, Bgr24, Grey };

size_t frameBytes(Layout layout, Size size);

/* Decode, crop, shrink, crop again. Every size and offset is even, and every size at least 4. */
struct Plan {
	Encoding encoding;
	Size input;
	Rect inputCrop;
	Size scaled;
	Rect outputCrop;
	Layout layout;
};

struct Report {
	/* How often the camera sent Huffman code 110001xx, which it does when its FIFO is filling up. */
	unsigned strainCodes = 0;
};

/* A sensor whose window starts a line late sends short frames. The rows above stand in for the missing. */
constexpr int kMostMissingRows = 2;

/*
 * A row of a Bayer or Grey frame that inspect() has passed, or the nearest one
 * with its colours that arrived.
 */
const uint8_t *bayerRow(std::span<const uint8_t> frame, Size size, int y);

/* Checks a frame that is passed on as it is. EBADMSG if it is far too short; a surplus is ignored. */
Result<Report> inspect(Encoding encoding, Size size, std::span<const uint8_t> frame);

/* Turns frames into pictures. Converting allocates nothing, except inside libjpeg. */
class Converter
{
public:
	static Result<std::unique_ptr<Converter>> create(const Plan &plan);
	virtual ~Converter() = default;

	/* The first call that switches denoising on allocates its memory. */
	virtual void setCorrections(const Corrections &corrections) = 0;

	/* The output holds frameBytes() of the output crop. EBADMSG for a damaged frame. */
	virtual Result<Report> convert(std::span<const uint8_t> frame, std::span<uint8_t> output) = 0;

	/* Decodes no further than samples() needs. The frame leaves no trace in later pictures. */
	virtual Status sample(std::span<const uint8_t> frame) = 0;

	/* Of the good frame that was last converted or sampled. */
	virtual const Samples &samples() const = 0;
};

} // namespace sn9c::decode
