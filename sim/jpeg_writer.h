// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <jpeglib.h>

#include "base/geometry.h"

namespace sn9c::sim {

/*
 * A baseline 4:2:2 JPEG file. adjust(jpeg) changes libjpeg's defaults, and fillRow(y, out) gives Y, Cb and Cr
 * for each pixel of a row. libjpeg exits on an error, which with valid parameters is only a lack of memory.
 */
template<class Adjust, class FillRow>
std::vector<uint8_t> writeJpeg(Size size, const Adjust &adjust, const FillRow &fillRow)
{
	jpeg_error_mgr errors{};
	jpeg_compress_struct jpeg{};
	jpeg.err = jpeg_std_error(&errors);
	jpeg_create_compress(&jpeg);

	uint8_t *buffer = nullptr;
	unsigned long length = 0;
	jpeg_mem_dest(&jpeg, &buffer, &length);

	jpeg.image_width = size.width;
	jpeg.image_height = size.height;
	jpeg.input_components = 3;
	jpeg.in_color_space = JCS_YCbCr;
	jpeg_set_defaults(&jpeg);
	jpeg.comp_info[0].v_samp_factor = 1;
	adjust(jpeg);

	/* FALSE leaves out the tables that have been marked as sent. */
	jpeg_start_compress(&jpeg, FALSE);
	std::vector<uint8_t> samples(size.width * 3);
	for (int y = 0; y < size.height; y++) {
		JSAMPROW row = samples.data();
		fillRow(y, row);
		jpeg_write_scanlines(&jpeg, &row, 1);
	}
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);

	std::vector<uint8_t> file(buffer, buffer + length);
	std::free(buffer);
	return file;
}

} // namespace sn9c::sim
