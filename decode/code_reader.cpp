// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/code_reader.h"

#include <algorithm>
#include <array>
#include <cstring>

#include <endian.h>

#include "decode/prediction.h"

namespace sn9c::decode {

namespace {

struct Code {
	uint8_t bits;
	uint8_t symbol;
	/* Code 110001xx, which stands for no pixel. */
	bool strain = false;
};

/* The code that a byte begins with. */
constexpr Code firstCode(unsigned byte)
{
	constexpr struct {
		unsigned pattern;
		Code code;
	} kRelative[] = {
		{ 0b0, { 1, Same } },        { 0b100, { 3, Up4 } },     { 0b101, { 3, Down4 } },
		{ 0b1101, { 4, Up11 } },     { 0b1111, { 4, Down11 } }, { 0b11001, { 5, Up20 } },
		{ 0b110000, { 6, Down20 } },
	};
	for (const auto &[pattern, code] : kRelative)
		if (byte >> (8 - code.bits) == pattern)
			return code;
	if (byte >> 4 == 0b1110)
		return { 8, uint8_t(byte << 4 | Absolute) };
	return { 8, Same, true };
}

constexpr int kWindowBits = 12;
constexpr int kWindows = 1 << kWindowBits;
constexpr int kRunPixels = 8;

/* A leap is the runs that one load of 64 bits holds, wherever in its first byte they start. */
constexpr int kLeapRuns = (64 - 7) / kWindowBits;
constexpr size_t kLeapBits = kLeapRuns * kWindowBits;
constexpr size_t kLeapPixels = kLeapRuns * kRunPixels;

/* A run's length has its strain code, if any, above the six bits that a shift and a leap's sum need. */
constexpr unsigned kStrainUnit = 64;

/*
 * The run of whole codes that each window of the stream begins with. The next look-up waits only for the
 * length of this one, so the lengths have a table to themselves, which stays in the first-level cache.
 */
struct Tables {
	Tables();

	std::array<Code, 256> single{};
	std::array<uint8_t, kWindows> lengths{};
	std::array<uint8_t, kWindows> pixels{};
	std::array<std::array<uint8_t, kRunPixels>, kWindows> symbols{};
};

Tables::Tables()
{
	for (unsigned byte = 0; byte < single.size(); byte++)
		single[byte] = firstCode(byte);

	for (unsigned window = 0; window < kWindows; window++) {
		int bits = 0;
		while (pixels[window] < kRunPixels) {
			const Code code = single[uint8_t(window << bits >> (kWindowBits - 8))];
			if (bits + code.bits > kWindowBits)
				break;
			bits += code.bits;
			lengths[window] += code.bits + code.strain * kStrainUnit;
			if (!code.strain)
				symbols[window][pixels[window]++] = code.symbol;
		}
	}
}

const Tables &tables()
{
	static const Tables instance;
	return instance;
}

uint8_t byteAt(std::span<const uint8_t> frame, size_t position)
{
	const size_t index = position / 8;
	const unsigned first = index < frame.size() ? frame[index] : 0;
	const unsigned second = index + 1 < frame.size() ? frame[index + 1] : 0;
	return uint8_t((first << 8 | second) >> (8 - position % 8));
}

/* A place in the frame, in bits, and the place of the next symbol. */
struct Cursor {
	size_t position;
	size_t pixel;
	unsigned strainCodes = 0;
};

/* Turns codes into symbols, or with Store off only counts them. */
template<bool Store>
class Walker
{
public:
	Walker(std::span<const uint8_t> frame, uint8_t *symbols)
		: table_(tables()), frame_(frame), symbols_(symbols),
		  leapEnd_(frame.size() < sizeof(uint64_t) ? 0 : (frame.size() - sizeof(uint64_t)) * 8)
	{}

	/* Until so many pixels are done, or the position is beyond the last. */
	Cursor walk(size_t start, size_t pixels, size_t last) const
	{
		Cursor cursor{ start, 0 };
		/*
		 * No code is shorter than a bit, so lanes that share out this many bits
		 * make no pixel too many.
		 */
		while (cursor.position < leapEnd_) {
			const size_t laneBits =
				std::min(pixels - cursor.pixel, leapEnd_ - cursor.position) / kLanes;
			if (laneBits < kShortestLane)
				break;
			cursor = walkInLanes(cursor, laneBits);
		}
		while (cursor.position < leapEnd_ && cursor.pixel + kLeapPixels <= pixels)
			leap(cursor);
		while (cursor.pixel < pixels && cursor.position <= last)
			step(cursor);
		return cursor;
	}

private:
	static constexpr size_t kLanes = 3;
	static constexpr size_t kShortestLane = 768;
	/* How many bits two readings get to fall into step; and the room for that between lanes' symbols. */
	static constexpr size_t kMeetingBits = 128;
	static constexpr size_t kLaneGap = kMeetingBits + 2 * kLeapBits;

	template<bool Keep = Store>
	void step(Cursor &cursor) const
	{
		const Code code = table_.single[byteAt(frame_, cursor.position)];
		if constexpr (Keep)
			symbols_[cursor.pixel] = code.symbol;
		cursor.position += code.bits;
		cursor.pixel += !code.strain;
		cursor.strainCodes += code.strain;
	}

	[[gnu::always_inline]] void leap(Cursor &cursor) const
	{
		uint64_t bits;
		std::memcpy(&bits, frame_.data() + cursor.position / 8, sizeof bits);
		bits = be64toh(bits) << cursor.position % 8;

		unsigned lengths = 0;
#pragma GCC unroll 8
		for (int run = 0; run < kLeapRuns; run++) {
			const size_t window = bits >> (64 - kWindowBits);
			const unsigned length = table_.lengths[window];
			bits <<= length % kStrainUnit;
			lengths += length;
			if constexpr (Store)
				std::memcpy(symbols_ + cursor.pixel, table_.symbols[window].data(),
					    kRunPixels);
			cursor.pixel += table_.pixels[window];
		}
		cursor.position += lengths % kStrainUnit;
		cursor.strainCodes += lengths / kStrainUnit;
	}

	/*
	 * Each look-up waits for the one before it, so the processor is given several stretches of the frame
	 * to read at once. All but the first may start in the middle of a code, and read nonsense for a
	 * while; but once such a reading ends a code where the true one does, the two agree for good.
	 */
	Cursor walkInLanes(Cursor cursor, size_t laneBits) const
	{
		const size_t length = laneBits - kLaneGap;
		std::array<Cursor, kLanes> starts;
		for (size_t i = 0; i < kLanes; i++)
			starts[i] = { cursor.position + i * length, cursor.pixel + i * laneBits };
		starts[0] = cursor;

		const std::array<Cursor, kLanes> ends = leapTogether(*this, starts, length);
		cursor = ends[0];
		for (size_t i = 1; i < kLanes && join(cursor, starts[i], ends[i]);)
			i++;
		return cursor;
	}

	/* The walker comes by value, so that the compiler knows that storing a symbol leaves it as it is. */
	static std::array<Cursor, kLanes> leapTogether(const Walker walker, std::array<Cursor, kLanes> lanes,
						       size_t length)
	{
		const size_t start = lanes[0].position;
		for (;;) {
			size_t farthest = 0;
#pragma GCC unroll 8
			for (size_t i = 0; i < kLanes; i++)
				farthest = std::max(farthest, lanes[i].position - start - i * length);
			size_t leaps = (length - farthest) / kLeapBits;
			if (!leaps)
				return lanes;
			while (leaps--) {
#pragma GCC unroll 8
				for (size_t i = 0; i < kLanes; i++)
					walker.leap(lanes[i]);
			}
		}
	}

	/* Takes the true reading on until it meets a lane's, and then to that lane's end. */
	bool join(Cursor &cursor, Cursor lane, const Cursor &end) const
	{
		while (cursor.position + kLeapBits <= lane.position)
			leap(cursor);
		const size_t limit = std::min(lane.position + kMeetingBits, end.position);
		while (cursor.position != lane.position && lane.position < limit) {
			if (cursor.position < lane.position)
				step(cursor);
			else
				step<false>(lane);
		}
		if (cursor.position != lane.position)
			return false;

		const size_t count = end.pixel - lane.pixel;
		if constexpr (Store)
			std::memmove(symbols_ + cursor.pixel, symbols_ + lane.pixel, count);
		cursor = { end.position, cursor.pixel + count,
			   cursor.strainCodes + end.strainCodes - lane.strainCodes };
		return true;
	}

	const Tables &table_;
	std::span<const uint8_t> frame_;
	uint8_t *symbols_;
	/* A leap that starts before this position loads nothing beyond the frame. */
	size_t leapEnd_;
};

} // namespace

uint8_t CodeReader::readPlain()
{
	const uint8_t value = byteAt(frame_, position_);
	position_ += 8;
	return value;
}

void CodeReader::read(std::span<uint8_t> symbols)
{
	const Cursor end =
		Walker<true>(frame_, symbols.data()).walk(position_, symbols.size(), lastPosition());
	position_ = end.position;
	strainCodes_ += end.strainCodes;
}

void CodeReader::skip(size_t pixels)
{
	const Cursor end = Walker<false>(frame_, nullptr).walk(position_, pixels, lastPosition());
	position_ = end.position;
	strainCodes_ += end.strainCodes;
}

} // namespace sn9c::decode
