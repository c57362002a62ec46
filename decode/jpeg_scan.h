// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <span>

#include <jpeglib.h>

#include "decode/bit_buffer.h"

namespace sn9c::decode {

/*
 * The entropy decoder for a baseline scan without restart markers. It takes the place of libjpeg's, which
 * needs two thirds of a frame's time, and which passes over unassigned codes and runs that leave the block.
 */
class JpegScan
{
public:
	/* Call after jpeg_start_decompress(), which validates the tables and lays out the MCU. */
	void start(const jpeg_decompress_struct &info);

	/* Fills blocks that are zero. False if the data is damaged or has run out. */
	bool readMcu(JBLOCKROW *blocks);

	/* What follows the scan; nothing if the scan goes on well after its last MCU. */
	std::optional<std::span<const uint8_t>> finish();

private:
	static constexpr int kMaxCodeBits = 16;
	static constexpr int kMaxValueBits = 15;
	static constexpr int kQuickBits = 10;

	struct Symbol {
		/* Of the code and the value together. Zero if there is no such code. */
		uint8_t bits;
		/* From one coefficient to the next, in zigzag order. */
		uint8_t advance;
		/* The value's bits, all set. */
		uint16_t mask;
	};

	class Table
	{
	public:
		void build(const JHUFF_TBL &source, bool ac);
		Symbol find(const BitBuffer &buffer) const;

	private:
		Symbol findLong(unsigned window) const;
		Symbol symbolAt(int index, int codeBits) const;

		std::array<Symbol, 1 << kQuickBits> quick_;
		const JHUFF_TBL *source_;
		bool ac_;
	};

	struct Block {
		const Table *dc, *ac;
		int component;
	};

	static int takeValue(BitBuffer &buffer, Symbol symbol);
	void topUp();

	std::array<Table, NUM_HUFF_TBLS> dcTables_;
	std::array<Table, NUM_HUFF_TBLS> acTables_;
	std::array<Block, D_MAX_BLOCKS_IN_MCU> layout_;
	int blocksInMcu_ = 0;
	std::array<JCOEF, MAX_COMPS_IN_SCAN> lastDc_;

	/*
	 * The scan passes through a window that has its stuffed bytes removed. There is always room for the
	 * longest MCU beyond the position, so the bounds are checked once for each MCU and not for each code.
	 */
	static constexpr size_t kReach = D_MAX_BLOCKS_IN_MCU * DCTSIZE2 * (kMaxCodeBits + kMaxValueBits) / 8 +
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
