// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "decode/jpeg_table.h"

namespace sn9c::decode {

/*
 * Decodes a baseline scan without restart markers, with libjpeg's tables and inverse DCT. libjpeg's own
 * entropy decoder needs two thirds of a frame's time, and passes over unassigned codes and runs that leave
 * the block.
 */
class JpegScan
{
public:
	/* Call after jpeg_start_decompress(), which validates the tables and lays out the MCU. */
	void start(jpeg_decompress_struct &info);

	/*
	 * Does what jpeg_read_raw_data() does for one row of MCUs, or only checks it if there are no planes.
	 * False if the data is damaged or has run out.
	 */
	bool readStrip(JSAMPIMAGE planes);

	/* Whether the end of the image comes right after the last strip. */
	bool finish();

private:
	/* One of the blocks that make up each MCU. */
	struct Part {
		const JpegTable *dc, *ac;
		int component;
		int row, column;
		int mcuWidth;
		int dcStep;
	};

	/* A block that waits for the inverse DCT. */
	struct Block {
		alignas(32) JBLOCK coefficients;
		int component;
		JSAMPARRAY rows;
		JDIMENSION column;
	};

	bool readMcu(JSAMPIMAGE planes, int mcu);
	void transformBlocks();
	void topUp();

	jpeg_decompress_struct *info_ = nullptr;
	std::array<JpegTable, NUM_HUFF_TBLS> dcTables_;
	std::array<JpegTable, NUM_HUFF_TBLS> acTables_;
	std::array<Part, D_MAX_BLOCKS_IN_MCU> parts_;
	std::array<JCOEF, MAX_COMPS_IN_SCAN> lastDc_;

	/*
	 * A vector load stalls on coefficients that were only just stored, so blocks
	 * are transformed in batches.
	 */
	static constexpr size_t kBatch = 32;
	std::array<Block, kBatch + D_MAX_BLOCKS_IN_MCU> blocks_;
	size_t waiting_ = 0;

	/*
	 * The scan passes through a window that has its stuffed bytes removed. There is always room for the
	 * longest MCU beyond the position, so the bounds are checked once for each MCU and not for each code.
	 */
	static constexpr size_t kReach =
		D_MAX_BLOCKS_IN_MCU * DCTSIZE2 * (JpegTable::kMaxCodeBits + JpegTable::kMaxValueBits) / 8 +
		3 * BitBuffer::kLoadBytes;
	static constexpr size_t kWindowBytes = 8192;
	std::array<uint8_t, kWindowBytes + kReach> window_{};
	size_t filled_ = 0;
	/* In bits. */
	size_t position_ = 0;
	std::span<const uint8_t> input_;
	bool ended_ = false;
};

} // namespace sn9c::decode
