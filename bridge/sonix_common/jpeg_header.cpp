// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix_common/jpeg_header.h"

#include <array>
#include <cstdio>

#include <jpeglib.h>

namespace sn9c::bridge::sonix {

namespace {

/* The file starts with SOI and one DQT segment for each table: marker, length, table number, values. */
constexpr size_t kStartOfImage = 2;
constexpr size_t kTablePrefix = 5;

} // namespace

/* libjpeg writes every header with the first line of a picture, and no data before it has eight. */
JpegHeader::JpegHeader(Size size, int quality)
{
	jpeg_error_mgr errors;
	jpeg_compress_struct jpeg;
	jpeg.err = jpeg_std_error(&errors);
	jpeg_create_compress(&jpeg);

	std::array<uint8_t, kRoom> buffer;
	uint8_t *start = buffer.data();
	unsigned long room = buffer.size();
	jpeg_mem_dest(&jpeg, &start, &room);

	jpeg.image_width = size.width;
	jpeg.image_height = size.height;
	jpeg.input_components = 3;
	jpeg.in_color_space = JCS_YCbCr;
	jpeg_set_defaults(&jpeg);
	jpeg_set_quality(&jpeg, quality, TRUE);
	jpeg.write_JFIF_header = FALSE;
	jpeg.comp_info[0].h_samp_factor = 2;
	jpeg.comp_info[0].v_samp_factor = 1;
	jpeg_start_compress(&jpeg, TRUE);

	std::vector<uint8_t> line(size.width * 3);
	JSAMPROW row = line.data();
	jpeg_write_scanlines(&jpeg, &row, 1);
	bytes_.assign(buffer.data(), jpeg.dest->next_output_byte);
	jpeg_destroy_compress(&jpeg);
}

std::span<const uint8_t> JpegHeader::quantisers(int table) const
{
	return bytes().subspan(kStartOfImage + table * (kTablePrefix + DCTSIZE2) + kTablePrefix, DCTSIZE2);
}

} // namespace sn9c::bridge::sonix
