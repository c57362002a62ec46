// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>
#include <span>

#include "tests/unit/decode/frames.h"

struct v4lconvert_data;

/* Other people's codecs. */
namespace sn9c::test {

/* libv4lconvert, on a device that does not exist. */
class V4lConvert
{
public:
	V4lConvert();

	/* The formats are V4L2's. Its Huffman decoder reads a byte beyond the last code. */
	bool convert(uint32_t from, uint32_t to, Size size, std::span<uint8_t> frame,
		     std::span<uint8_t> output);

private:
	std::unique_ptr<v4lconvert_data, void (*)(v4lconvert_data *)> data_;
};

/* The defaults are the SONiX bridges'. */
struct JpegOptions {
	Size lumaSampling{ 2, 1 };
	Size chromaSampling{ 1, 1 };
	int quality = 70;
	bool grey = false;
	bool progressive = false;
	bool ownHuffmanTables = false;
	int restartInterval = 0;
};

Bytes encodeJpeg(const Bytes &rgb, Size size, const JpegOptions &options = {});

/* What libjpeg makes of the luma by itself. */
Bytes decodeJpegLuma(const Bytes &frame);

} // namespace sn9c::test
