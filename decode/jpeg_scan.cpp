// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/jpeg_scan.h"

#include <algorithm>

namespace sn9c::decode {

namespace {

constexpr int kLastCoefficient = DCTSIZE2 - 1;
/* An advance that no run of zeros can have. */
constexpr uint8_t kEndOfBlock = DCTSIZE2;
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

} // namespace

JpegScan::Symbol JpegScan::Table::symbolAt(int index, int codeBits) const
{
	const int zeros = source_->huffval[index] >> 4;
	const int valueBits = source_->huffval[index] & 0x0f;
	/* Fifteen zeros and a value of no bits, which is zero too, are the code for sixteen zeros. */
	const bool ends = ac_ && valueBits == 0 && zeros != 15;
	return { uint8_t(codeBits + valueBits), ends ? kEndOfBlock : uint8_t(zeros + 1),
		 uint16_t((1 << valueBits) - 1) };
}

/* Codes are given out in order of length, counting up, so those that begin a window are in that order too. */
void JpegScan::Table::build(const JHUFF_TBL &source, bool ac)
{
	source_ = &source;
	ac_ = ac;

	auto next = quick_.begin();
	int index = 0;
	for (int bits = 1; bits <= kQuickBits; bits++)
		for (int i = 0; i < source.bits[bits]; i++)
			next = std::fill_n(next, 1 << (kQuickBits - bits), symbolAt(index++, bits));
	std::fill(next, quick_.end(), Symbol{});
}

JpegScan::Symbol JpegScan::Table::findLong(unsigned window) const
{
	unsigned firstCode = 0;
	int firstIndex = 0;
	for (int bits = 1; bits <= kMaxCodeBits; bits++) {
		const unsigned count = source_->bits[bits];
		if (const unsigned offset = (window >> (kMaxCodeBits - bits)) - firstCode; offset < count)
			return symbolAt(firstIndex + int(offset), bits);
		firstCode = (firstCode + count) * 2;
		firstIndex += int(count);
	}
	return {};
}

inline JpegScan::Symbol JpegScan::Table::find(const BitBuffer &buffer) const
{
	const Symbol symbol = quick_[buffer.peek(kQuickBits)];
	if (symbol.bits) [[likely]]
		return symbol;
	return findLong(buffer.peek(kMaxCodeBits));
}

/* Enough bits stay behind to find the next code, so that look-up need not wait for a refill. */
inline int JpegScan::takeValue(BitBuffer &buffer, Symbol symbol)
{
	static_assert(kMaxCodeBits + kMaxValueBits + kMaxCodeBits <= BitBuffer::kRefillBits);
	buffer.refill();
	const int value = int(buffer.peek(symbol.bits) & symbol.mask);
	buffer.drop(symbol.bits);
	/* The lower half of the range stands for the negative values. Signs are random: no branch. */
	return value - (symbol.mask & (2 * value - symbol.mask) >> 31);
}

void JpegScan::start(const jpeg_decompress_struct &info)
{
	for (int i = 0; i < info.comps_in_scan; i++) {
		const jpeg_component_info &component = *info.cur_comp_info[i];
		dcTables_[component.dc_tbl_no].build(*info.dc_huff_tbl_ptrs[component.dc_tbl_no], false);
		acTables_[component.ac_tbl_no].build(*info.ac_huff_tbl_ptrs[component.ac_tbl_no], true);
	}

	blocksInMcu_ = info.blocks_in_MCU;
	for (int i = 0; i < blocksInMcu_; i++) {
		const int index = info.MCU_membership[i];
		const jpeg_component_info &component = *info.cur_comp_info[index];
		layout_[i] = { &dcTables_[component.dc_tbl_no], &acTables_[component.ac_tbl_no], index };
	}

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

bool JpegScan::readMcu(JBLOCKROW *blocks)
{
	topUp();
	BitBuffer buffer(window_.data(), position_);

	for (int i = 0; i < blocksInMcu_; i++) {
		const Block block = layout_[i];
		JCOEF *coefficients = *blocks[i];

		const Symbol difference = block.dc->find(buffer);
		if (!difference.bits)
			return false;
		JCOEF &dc = lastDc_[block.component];
		coefficients[0] = dc = JCOEF(dc + takeValue(buffer, difference));

		for (size_t index = 0; index < kLastCoefficient;) {
			const Symbol symbol = block.ac->find(buffer);
			if (!symbol.bits)
				return false;
			const int value = takeValue(buffer, symbol);
			index += symbol.advance;
			if (index > kLastCoefficient) {
				if (symbol.advance != kEndOfBlock)
					return false;
				break;
			}
			coefficients[kZigzag[index]] = JCOEF(value);
		}
	}

	position_ = buffer.position(window_.data());
	return position_ <= filled_ * 8;
}

std::optional<std::span<const uint8_t>> JpegScan::finish()
{
	topUp();
	if (filled_ - (position_ + 7) / 8 > kMaxPaddingBytes)
		return std::nullopt;
	return input_;
}

} // namespace sn9c::decode
