// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/unit/decode/reference.h"

#include <algorithm>
#include <cmath>

namespace sn9c::test::reference {

using decode::Layout;

namespace {

struct Pixel {
	int red, green, blue;
};

int toByte(int value)
{
	return std::clamp(value, 0, 255);
}

/* Divides by 2 ^ bits; a half goes up. */
int rounded(int value, int bits)
{
	return (value + (1 << (bits - 1))) >> bits;
}

int toned(int value, double gain, double gamma)
{
	const int balanced = toByte(rounded(value * int(std::lround(gain * 1024)), 10));
	return gamma == 1 ? balanced : int(std::lround(255 * std::pow(balanced / 255.0, 1 / gamma)));
}

Pixel mean(Pixel a, Pixel b)
{
	return { rounded(a.red + b.red, 1), rounded(a.green + b.green, 1), rounded(a.blue + b.blue, 1) };
}

int lumaOf(Pixel p)
{
	return 16 + rounded(66 * p.red + 129 * p.green + 25 * p.blue, 8);
}

int cbOf(Pixel p)
{
	return 128 + rounded(-38 * p.red - 74 * p.green + 112 * p.blue, 8);
}

int crOf(Pixel p)
{
	return 128 + rounded(112 * p.red - 94 * p.green - 18 * p.blue, 8);
}

Bytes arrange(const std::vector<Pixel> &pixels, Size size, Layout layout)
{
	Bytes out;
	const auto put = [&](std::initializer_list<int> values) {
		out.insert(out.end(), values.begin(), values.end());
	};
	const auto pair = [&](size_t i) { return mean(pixels[i & ~1], pixels[i | 1]); };

	for (size_t i = 0; i < pixels.size(); i++) {
		const Pixel p = pixels[i];
		if (layout == Layout::Rgb24)
			put({ p.red, p.green, p.blue });
		else if (layout == Layout::Bgr24)
			put({ p.blue, p.green, p.red });
		else if (layout == Layout::Grey)
			put({ rounded(77 * p.red + 150 * p.green + 29 * p.blue, 8) });
		else if (layout == Layout::Yuyv)
			put({ lumaOf(p), i % 2 ? crOf(pair(i)) : cbOf(pair(i)) });
		else
			put({ lumaOf(p) });
	}
	if (layout == Layout::Yuv420)
		for (const auto chromaOf : { cbOf, crOf })
			for (int y = 0; y < size.height; y += 2)
				for (int x = 0; x < size.width; x += 2)
					put({ chromaOf(mean(pair(y * size.width + x),
							    pair((y + 1) * size.width + x))) });
	return out;
}

/* The filters of Malvar, He and Cutler, in sixteenths. */
using Filter = int[5][5];
// clang-format off
constexpr Filter kGreen = {
	{  0,  0, -2,  0,  0 },
	{  0,  0,  4,  0,  0 },
	{ -2,  4,  8,  4, -2 },
	{  0,  0,  4,  0,  0 },
	{  0,  0, -2,  0,  0 },
};
constexpr Filter kOpposite = {
	{  0,  0, -3,  0,  0 },
	{  0,  4,  0,  4,  0 },
	{ -3,  0, 12,  0, -3 },
	{  0,  4,  0,  4,  0 },
	{  0,  0, -3,  0,  0 },
};
constexpr Filter kAcross = {
	{  0,  0,  1,  0,  0 },
	{  0, -2,  0, -2,  0 },
	{ -2,  8, 10,  8, -2 },
	{  0, -2,  0, -2,  0 },
	{  0,  0,  1,  0,  0 },
};
constexpr Filter kDown = {
	{  0,  0, -2,  0,  0 },
	{  0, -2,  8, -2,  0 },
	{  1,  0, 10,  0,  1 },
	{  0, -2,  8, -2,  0 },
	{  0,  0, -2,  0,  0 },
};
// clang-format on

int mirrored(int index, int length)
{
	return index < length ? std::abs(index) : 2 * (length - 1) - index;
}

Pixel interpolate(const Bytes &mosaic, Size size, int x, int y)
{
	const auto apply = [&](const Filter &filter) {
		int sum = 0;
		for (int row = 0; row < 5; row++)
			for (int column = 0; column < 5; column++)
				sum += filter[row][column] *
				       mosaic[mirrored(y + row - 2, size.height) * size.width +
					      mirrored(x + column - 2, size.width)];
		return toByte(rounded(sum, 4));
	};
	const int own = mosaic[y * size.width + x];
	if (y % 2 == 0)
		return x % 2 ? Pixel{ apply(kDown), own, apply(kAcross) }
			     : Pixel{ apply(kOpposite), apply(kGreen), own };
	return x % 2 ? Pixel{ own, apply(kGreen), apply(kOpposite) }
		     : Pixel{ apply(kAcross), own, apply(kDown) };
}

} // namespace

std::optional<Decoded> decodeHuffman(std::span<const uint8_t> frame, Size size)
{
	Decoded out;
	const auto take = [&](int count) {
		int value = 0;
		for (; count--; out.bits++)
			value = value * 2 +
				(out.bits / 8 < frame.size() && frame[out.bits / 8] & 0x80 >> out.bits % 8);
		return value;
	};
	const auto nextPixel = [&](int predicted) {
		for (;; out.strainCodes++) {
			if (!take(1))
				return predicted;
			if (!take(1))
				return predicted + (take(1) ? -4 : 4);
			if (take(1))
				return take(1) ? predicted - 11 : take(4) * 16;
			if (take(1))
				return predicted + 11;
			if (take(1))
				return predicted + 20;
			if (!take(1))
				return predicted - 20;
			take(2);
		}
	};

	for (int y = 0; y < size.height; y++) {
		for (int x = 0; x < size.width; x++) {
			const size_t here = out.mosaic.size();
			if (x < 2 && y < 2) {
				out.mosaic.push_back(take(8));
				continue;
			}
			const int left = out.mosaic[here - (x < 2 ? 2 * size.width : 2)];
			const int above = out.mosaic[here - (y < 2 ? 2 : 2 * size.width)];
			out.mosaic.push_back(toByte(nextPixel((left + above) / 2)));
		}
	}
	if (out.bits > frame.size() * 8)
		return std::nullopt;
	return out;
}

Bytes demosaic(const Bytes &mosaic, Size size, const decode::Tone &tone, Layout layout)
{
	const double gains[] = { tone.blue, 1, tone.red };
	Bytes balanced;
	for (int y = 0; y < size.height; y++)
		for (int x = 0; x < size.width; x++)
			balanced.push_back(
				toned(mosaic[y * size.width + x], gains[x % 2 + y % 2], tone.gamma));

	std::vector<Pixel> pixels;
	for (int y = 0; y < size.height; y++)
		for (int x = 0; x < size.width; x++)
			pixels.push_back(interpolate(balanced, size, x, y));
	return arrange(pixels, size, layout);
}

Bytes convertYcbcr(const Bytes &luma, const Bytes &cb, const Bytes &cr, Size size, const decode::Tone &tone,
		   Layout layout)
{
	if (tone != decode::Tone{} || layout == Layout::Rgb24 || layout == Layout::Bgr24) {
		std::vector<Pixel> pixels;
		for (size_t i = 0; i < size.area(); i++) {
			const int u = cb[i / 2] - 128;
			const int v = cr[i / 2] - 128;
			pixels.push_back({
				toned(toByte(luma[i] + rounded(1436 * v, 10)), tone.red, tone.gamma),
				toned(toByte(luma[i] + rounded(-352 * u, 10) + rounded(-731 * v, 10)), 1,
				      tone.gamma),
				toned(toByte(luma[i] + rounded(1815 * u, 10)), tone.blue, tone.gamma),
			});
		}
		return arrange(pixels, size, layout);
	}
	if (layout == Layout::Grey)
		return luma;

	const auto limitedChroma = [](int a, int b) { return 128 + rounded((a + b - 256) * 28784, 16); };
	Bytes out;
	for (size_t i = 0; i < size.area(); i++) {
		out.push_back(16 + rounded(luma[i] * 28142, 15));
		if (const int chroma = (i % 2 ? cr : cb)[i / 2]; layout == Layout::Yuyv)
			out.push_back(limitedChroma(chroma, chroma));
	}
	const int half = size.width / 2;
	if (layout == Layout::Yuv420)
		for (const Bytes *plane : { &cb, &cr })
			for (int y = 0; y < size.height; y += 2)
				for (int x = 0; x < half; x++)
					out.push_back(limitedChroma((*plane)[y * half + x],
								    (*plane)[(y + 1) * half + x]));
	return out;
}

} // namespace sn9c::test::reference
