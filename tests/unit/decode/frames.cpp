// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/unit/decode/frames.h"

#include <algorithm>
#include <cmath>

#include "tests/unit/decode/reference.h"

namespace sn9c::test {

Bytes randomBytes(std::mt19937 &random, size_t count)
{
	Bytes bytes(count);
	for (uint8_t &byte : bytes)
		byte = random();
	return bytes;
}

Bytes randomHuffmanFrame(std::mt19937 &random, Size size, double ones)
{
	/* Twice the longest code for every pixel leaves room for those that stand for none. */
	Bytes frame(2 * size.area());
	const auto threshold = unsigned(ones * 256);
	for (uint8_t &byte : frame)
		for (uint64_t draws = uint64_t(random()) << 32 | random(), bit = 0; bit < 8;
		     bit++, draws >>= 8)
			byte = byte << 1 | ((draws & 0xff) < threshold);

	const size_t bits = reference::decodeHuffman(frame, size).value().bits;
	/* A copy, so that AddressSanitizer sees a read beyond the end. */
	return { frame.data(), frame.data() + (bits + 7) / 8 };
}

Bytes waves(Size size)
{
	Bytes rgb;
	for (int y = 0; y < size.height; y++)
		for (int x = 0; x < size.width; x++)
			for (const double phase : { x / 19.0, y / 13.0 + 2, (x + y) / 29.0 + 4 })
				rgb.push_back(uint8_t(120 + 80 * std::sin(phase)));
	return rgb;
}

Bytes mosaicOf(const Bytes &rgb, Size size)
{
	Bytes mosaic;
	for (int y = 0; y < size.height; y++)
		for (int x = 0; x < size.width; x++)
			mosaic.push_back(rgb[mosaic.size() * 3 + 2 - x % 2 - y % 2]);
	return mosaic;
}

Bytes encodeHuffman(const Bytes &mosaic, Size size)
{
	struct Choice {
		int code, bits, value;
	};
	constexpr Choice kSteps[] = { { 0b0, 1, 0 },       { 0b100, 3, 4 },    { 0b101, 3, -4 },
				      { 0b1101, 4, 11 },   { 0b1111, 4, -11 }, { 0b11001, 5, 20 },
				      { 0b110000, 6, -20 } };

	Bytes frame;
	Bytes decoded;
	size_t bits = 0;
	const auto send = [&](Choice choice) {
		for (; choice.bits--; bits++) {
			frame.resize(bits / 8 + 1);
			frame.back() |= (choice.code >> choice.bits & 1) << (7 - bits % 8);
		}
		decoded.push_back(choice.value);
	};

	for (int y = 0; y < size.height; y++) {
		for (int x = 0; x < size.width; x++) {
			const size_t here = decoded.size();
			const int wanted = mosaic[here];
			if (x < 2 && y < 2) {
				send({ wanted, 8, wanted });
				continue;
			}
			const int left = decoded[here - (x < 2 ? 2 * size.width : 2)];
			const int above = decoded[here - (y < 2 ? 2 : 2 * size.width)];
			const int predicted = (left + above) / 2;

			/* The long absolute code is for what the steps cannot reach. */
			const int nibble = std::min((wanted + 8) / 16, 15);
			Choice best{ 0b1110'0000 | nibble, 8, nibble * 16 };
			int leastError = 8;
			for (Choice step : kSteps) {
				step.value = std::clamp(predicted + step.value, 0, 255);
				if (const int error = std::abs(step.value - wanted); error < leastError) {
					leastError = error;
					best = step;
				}
			}
			send(best);
		}
	}
	return frame;
}

double psnr(const Bytes &a, const Bytes &b)
{
	double squares = 0;
	for (size_t i = 0; i < std::max(a.size(), b.size()); i++)
		squares += (a.at(i) - b.at(i)) * (a.at(i) - b.at(i));
	return 10 * std::log10(255.0 * 255 * double(a.size()) / squares);
}

} // namespace sn9c::test
