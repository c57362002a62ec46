// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/jpeg_scan.h"

#include <algorithm>
#include <utility>

#include <jpegint.h>

namespace sn9c::decode {

namespace {

constexpr int kLastCoefficient = DCTSIZE2 - 1;
/* libjpeg reads this far ahead, so it lets as much padding pass without a warning. */
constexpr size_t kMaxPaddingBytes = 8;

/* Where each coefficient lies in the block: up the even diagonals and down the odd ones. */
constexpr auto kZigzag = [] {
	std::array<uint8_t, DCTSIZE2> order{};
	int index = 0;
	for (int diagonal = 0; diagonal < 2 * DCTSIZE - 1; diagonal++) {
		for (int step = 0; step <= diagonal; step++) {
			const int row = diagonal % 2 ? step : diagonal - step;
			if (const int column = diagonal - row; row < DCTSIZE && column < DCTSIZE)
				order[index++] = row * DCTSIZE + column;
		}
	}
	return order;
}();

/* What the inverse DCT makes of a block that has only a DC coefficient. */
void fillBlock(JSAMPARRAY rows, JDIMENSION column, int dequantised)
{
	const int level = std::clamp(CENTERJSAMPLE + ((dequantised + 4) >> 3), 0, MAXJSAMPLE);
#pragma GCC unroll 8
	for (int y = 0; y < DCTSIZE; y++)
		std::memset(rows[y] + column, level, DCTSIZE);
}

/* Enough bits stay behind to find the next code, so that look-up need not wait for a refill. */
inline JCOEF takeValue(BitBuffer &buffer, JpegTable::Symbol symbol)
{
	static_assert(2 * JpegTable::kMaxCodeBits + JpegTable::kMaxValueBits <= BitBuffer::kRefillBits);
	buffer.refill();
	const int value = symbol.value(buffer.peek(symbol.bits));
	buffer.drop(symbol.bits);
	return JCOEF(value);
}

enum class Content { Damaged, Flat, Detailed };

inline Content readAc(BitBuffer &buffer, const JpegTable &table, JCOEF *coefficients)
{
	for (size_t index = 0; index < kLastCoefficient;) {
		/* The last coefficient ends the block without a code, so a pair must stop short of it. */
		const JpegTable::Pair &pair = table.pair(buffer);
		if (index + pair.advances[1] < kLastCoefficient) [[likely]] {
			buffer.refill();
			buffer.drop(pair.bits);
			coefficients[kZigzag[index + pair.advances[0]]] = pair.values[0];
			index += pair.advances[1];
			coefficients[kZigzag[index]] = pair.values[1];
			if (pair.ends)
				return index == 1 && !pair.values[0] ? Content::Flat : Content::Detailed;
			continue;
		}

		const JpegTable::Symbol symbol = table.symbol(buffer);
		if (!symbol.bits)
			return Content::Damaged;
		const JCOEF value = takeValue(buffer, symbol);
		if (symbol.advance == JpegTable::kEndOfBlock)
			break;
		index += symbol.advance;
		if (index > kLastCoefficient)
			return Content::Damaged;
		coefficients[kZigzag[index]] = value;
	}
	return Content::Detailed;
}

} // namespace

void JpegScan::start(jpeg_decompress_struct &info)
{
	info_ = &info;
	Part *part = parts_.data();
	for (int i = 0; i < info.comps_in_scan; i++) {
		const jpeg_component_info &component = *info.cur_comp_info[i];
		JpegTable &dc = dcTables_[component.dc_tbl_no];
		JpegTable &ac = acTables_[component.ac_tbl_no];
		dc.load(*info.dc_huff_tbl_ptrs[component.dc_tbl_no], false);
		ac.load(*info.ac_huff_tbl_ptrs[component.ac_tbl_no], true);

		for (int y = 0; y < component.MCU_height; y++)
			for (int x = 0; x < component.MCU_width; x++)
				*part++ = { &dc,
					    &ac,
					    component.component_index,
					    y * DCTSIZE,
					    x * DCTSIZE,
					    component.MCU_width * DCTSIZE,
					    component.quant_table->quantval[0] };
	}

	blocks_ = {};
	waiting_ = 0;
	lastDc_ = {};
	input_ = { info.src->next_input_byte, info.src->bytes_in_buffer };
	filled_ = 0;
	position_ = 0;
	ended_ = false;
}

/* In a scan FF 00 stands for FF, and any other FF begins the marker that ends it. */
void JpegScan::topUp()
{
	const size_t used = position_ / 8;
	if (ended_ || filled_ - used >= kReach)
		return;
	std::memmove(window_.data(), window_.data() + used, filled_ - used);
	filled_ -= used;
	position_ %= 8;

	while (filled_ < kWindowBytes && !ended_) {
		const size_t room = std::min(kWindowBytes - filled_, input_.size());
		const auto *found = static_cast<const uint8_t *>(std::memchr(input_.data(), 0xff, room));
		const size_t plain = found ? found - input_.data() : room;
		std::memcpy(window_.data() + filled_, input_.data(), plain);
		filled_ += plain;
		input_ = input_.subspan(plain);

		if (found && input_.size() >= 2 && input_[1] == 0) {
			window_[filled_++] = 0xff;
			input_ = input_.subspan(2);
		} else {
			ended_ = found || input_.empty();
		}
	}
}

inline bool JpegScan::readMcu(JSAMPIMAGE planes, int mcu)
{
	BitBuffer buffer(window_.data(), position_);

	for (const Part &part : std::span(parts_.data(), info_->blocks_in_MCU)) {
		const JpegTable::Symbol difference = part.dc->symbol(buffer);
		if (!difference.bits)
			return false;
		JCOEF &dc = lastDc_[part.component];
		dc = JCOEF(dc + takeValue(buffer, difference));

		Block &block = blocks_[waiting_];
		const Content content = readAc(buffer, *part.ac, block.coefficients);
		if (content == Content::Damaged)
			return false;
		if (!planes)
			continue;

		JSAMPARRAY rows = planes[part.component] + part.row;
		const JDIMENSION column = mcu * part.mcuWidth + part.column;
		if (content == Content::Flat) {
			fillBlock(rows, column, dc * part.dcStep);
		} else {
			block.coefficients[0] = dc;
			block.component = part.component;
			block.rows = rows;
			block.column = column;
			waiting_++;
		}
	}

	position_ = buffer.position(window_.data());
	return position_ <= filled_ * 8;
}

void JpegScan::transformBlocks()
{
	for (Block &block : std::span(blocks_.data(), std::exchange(waiting_, 0))) {
		info_->idct->inverse_DCT[block.component](info_, &info_->comp_info[block.component],
							  block.coefficients, block.rows, block.column);
		/* Row by row, or GCC clears it with a string instruction that is slow to start. */
#pragma GCC unroll 8
		for (int y = 0; y < DCTSIZE; y++)
			std::fill_n(block.coefficients + y * DCTSIZE, DCTSIZE, 0);
	}
}

bool JpegScan::readStrip(JSAMPIMAGE planes)
{
	for (int mcu = 0; mcu < int(info_->MCUs_per_row); mcu++) {
		topUp();
		if (!readMcu(planes, mcu))
			return false;
		if (waiting_ >= kBatch)
			transformBlocks();
	}
	transformBlocks();
	return true;
}

bool JpegScan::finish()
{
	topUp();
	if (filled_ - (position_ + 7) / 8 > kMaxPaddingBytes)
		return false;
	/* A marker may begin with any number of FFs. */
	const auto marker =
		std::find_if(input_.begin(), input_.end(), [](uint8_t byte) { return byte != 0xff; });
	return marker != input_.end() && *marker == JPEG_EOI;
}

} // namespace sn9c::decode
