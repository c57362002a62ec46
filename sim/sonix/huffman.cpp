// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>

#include "sim/sonix/encoders.h"

namespace sn9c::sim::sonix {

namespace {

struct Code {
	uint8_t bits = 0;
	uint8_t length = 0;
	int8_t step = 0;
};

/* Followed by the pixel's high nibble. */
constexpr Code kAbsolute{ 0b1110, 4 };

/* The decoder fixes the steps. Up to which error the chip sends "no change" is a guess. */
constexpr int kIgnoredError[kCoarsest + 1] = { 3, 8, 14, 24 };

Code codeFor(int error, int coarseness)
{
	const int size = error < 0 ? -error : error;
	if (size <= kIgnoredError[coarseness])
		return { 0b0, 1, 0 };
	if (size <= 8)
		return error > 0 ? Code{ 0b100, 3, 4 } : Code{ 0b101, 3, -4 };
	if (size <= 16)
		return error > 0 ? Code{ 0b1101, 4, 11 } : Code{ 0b1111, 4, -11 };
	if (size <= 28)
		return error > 0 ? Code{ 0b11001, 5, 20 } : Code{ 0b110000, 6, -20 };
	return {};
}

class BitWriter
{
public:
	explicit BitWriter(uint8_t *out) : out_(out) {}

	/* At most 8 bits. */
	void put(unsigned bits, int length)
	{
		held_ = held_ << length | bits;
		count_ += length;
		if (count_ >= 8) {
			count_ -= 8;
			*out_++ = held_ >> count_;
		}
	}

	uint8_t *finish()
	{
		put(0, 7);
		return out_;
	}

private:
	uint8_t *out_;
	unsigned held_ = 0;
	int count_ = 0;
};

} // namespace

std::vector<uint8_t> encodeHuffman(std::vector<uint8_t> bayer, Size size, int coarseness)
{
	/* By error + 255; a length of 0 calls for the absolute code. */
	std::array<Code, 2 * UINT8_MAX + 1> codes;
	for (int error = -UINT8_MAX; error <= UINT8_MAX; error++)
		codes[error + UINT8_MAX] = codeFor(error, coarseness);

	/* No code is longer than a pixel. */
	std::vector<uint8_t> stream(bayer.size());
	BitWriter writer(stream.data());

	/* Each pixel is replaced by what a decoder will make of it, so that errors do not add up. */
	uint8_t *pixel = bayer.data();
	const int above = -2 * size.width;
	for (int y = 0; y < size.height; y++) {
		for (int x = 0; x < size.width; x++, pixel++) {
			if (x < 2 && y < 2) {
				writer.put(*pixel, 8);
				continue;
			}
			const int predicted = x < 2   ? pixel[above]
					      : y < 2 ? pixel[-2]
						      : (pixel[above] + pixel[-2]) / 2;
			const Code code = codes[*pixel - predicted + UINT8_MAX];
			if (code.length) {
				writer.put(code.bits, code.length);
				*pixel = std::clamp(predicted + code.step, 0, UINT8_MAX);
			} else {
				const int nibble = std::min((*pixel + 8) >> 4, 15);
				writer.put(kAbsolute.bits << 4 | nibble, kAbsolute.length + 4);
				*pixel = nibble << 4;
			}
		}
	}
	return { stream.data(), writer.finish() };
}

} // namespace sn9c::sim::sonix
