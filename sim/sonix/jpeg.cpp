// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include <jpeglib.h>

#include "sim/sonix/encoders.h"

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kStartOfScan = 0xda;

/* libjpeg wants the table row by row; the zigzag runs along the diagonals, turning at each. */
void loadTable(JQUANT_TBL &table, const uint8_t *zigzag)
{
	for (int diagonal = 0; diagonal < 2 * DCTSIZE - 1; diagonal++) {
		for (int along = 0; along <= diagonal; along++) {
			const int row = diagonal % 2 ? along : diagonal - along;
			const int column = diagonal - row;
			if (row < DCTSIZE && column < DCTSIZE)
				table.quantval[row * DCTSIZE + column] = std::max<uint8_t>(*zigzag++, 1);
		}
	}
}

std::span<const uint8_t> scanOf(std::span<const uint8_t> file)
{
	/* After the start marker, each segment is FF, its kind and a length that counts itself. */
	file = file.subspan(2);
	for (uint8_t kind = 0; kind != kStartOfScan; file = file.subspan(2 + (file[2] << 8 | file[3])))
		kind = file[1];
	return file;
}

} // namespace

std::vector<uint8_t> encodeJpeg(Size size, const Quantisers &quantisers, const RowFiller &fillRow)
{
	/* The parameters are always valid, so libjpeg's own error handler only ever sees a lack of memory. */
	jpeg_error_mgr errors{};
	jpeg_compress_struct jpeg{};
	jpeg.err = jpeg_std_error(&errors);
	jpeg_create_compress(&jpeg);

	uint8_t *file = nullptr;
	unsigned long fileSize = 0;
	jpeg_mem_dest(&jpeg, &file, &fileSize);

	jpeg.image_width = size.width;
	jpeg.image_height = size.height;
	jpeg.input_components = 3;
	jpeg.in_color_space = JCS_YCbCr;
	jpeg_set_defaults(&jpeg);
	jpeg.comp_info[0].v_samp_factor = 1;
	loadTable(*jpeg.quant_tbl_ptrs[0], quantisers.data());
	loadTable(*jpeg.quant_tbl_ptrs[1], quantisers.data() + DCTSIZE2);

	jpeg_start_compress(&jpeg, TRUE);
	std::vector<uint8_t> yuv(size.width * 3);
	for (int y = 0; y < size.height; y++) {
		JSAMPROW row = yuv.data();
		fillRow(y, row);
		jpeg_write_scanlines(&jpeg, &row, 1);
	}
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);

	const std::unique_ptr<uint8_t, decltype(&std::free)> owner(file, std::free);
	const auto scan = scanOf({ file, fileSize });
	return { scan.begin(), scan.end() };
}

} // namespace sn9c::sim::sonix
