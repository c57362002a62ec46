// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>

#include "sim/jpeg_writer.h"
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
	const auto loadTables = [&](jpeg_compress_struct &jpeg) {
		loadTable(*jpeg.quant_tbl_ptrs[0], quantisers.data());
		loadTable(*jpeg.quant_tbl_ptrs[1], quantisers.data() + DCTSIZE2);
	};
	const std::vector<uint8_t> file = writeJpeg(size, loadTables, fillRow);
	const auto scan = scanOf(file);
	return { scan.begin(), scan.end() };
}

} // namespace sn9c::sim::sonix
