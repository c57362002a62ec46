// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpia2/image.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/jpeg_writer.h"

namespace sn9c::sim::cpia2 {

namespace {

constexpr int kChannels = 3;
constexpr int kMiddle = 128;

using Curve = std::array<uint8_t, 256>;

template<class Function>
Curve tabulate(Function function)
{
	Curve curve;
	for (int level = 0; level < 256; level++)
		curve[level] = std::clamp<long>(std::lround(function(level)), 0, 255);
	return curve;
}

/* The two input pixels that an output pixel lies between, and the second one's share out of 256. */
struct Tap {
	int first;
	int second;
	int share;
};

std::vector<Tap> taps(int start, int count, int divisor, double step, int inputLength)
{
	std::vector<Tap> result;
	for (int i = 0; i < count; i++) {
		const double centre = (start + (i + 0.5) * divisor) * step - 0.5;
		const int position = int(std::clamp(centre, 0.0, inputLength - 1.0) * 256);
		const int first = position / 256;
		result.push_back({ first, std::min(first + 1, inputLength - 1), position % 256 });
	}
	return result;
}

int blend(int first, int second, int share)
{
	return first + ((second - first) * share + 128) / 256;
}

} // namespace

Image render(const Picture &picture, const Rendering &how)
{
	const Curve exposure = tabulate([&](int level) { return level * how.gain + how.glow; });
	const Curve luma = tabulate([&](int level) {
		const double stretched = std::clamp(kMiddle + (level - kMiddle) * how.contrast, 0.0, 255.0);
		return std::min<double>(how.black + stretched * how.range, how.ceiling);
	});
	const Curve chroma =
		tabulate([&](int level) { return kMiddle + (level - kMiddle) * how.saturation; });

	const int step = how.halve ? 2 : 1;
	const int left = (picture.size.width - how.size.width * step) / 2;
	const int top = (picture.size.height - how.size.height * step) / 2;
	const int stride = picture.size.width * kChannels;
	const auto sample = [&](const uint8_t *at) {
		if (!how.halve)
			return exposure[*at];
		return exposure[(at[0] + at[kChannels] + at[stride] + at[stride + kChannels] + 2) / 4];
	};

	Image image{ how.size, std::vector<uint8_t>(how.size.area() * kChannels) };
	uint8_t *out = image.samples.data();
	for (int y = 0; y < how.size.height; y++) {
		const int row = top + (how.flip ? how.size.height - 1 - y : y) * step;
		for (int x = 0; x < how.size.width; x++) {
			const int column = left + (how.mirror ? how.size.width - 1 - x : x) * step;
			const uint8_t *in = &picture.rgb[row * stride + column * kChannels];
			const int red = sample(in), green = sample(in + 1), blue = sample(in + 2);
			/* JFIF's matrix in 256ths. */
			*out++ = luma[(77 * red + 150 * green + 29 * blue + 128) >> 8];
			*out++ = chroma[kMiddle + ((128 * blue - 43 * red - 85 * green + 127) >> 8)];
			*out++ = chroma[kMiddle + ((128 * red - 107 * green - 21 * blue + 127) >> 8)];
		}
	}
	return image;
}

bool Framing::fits(Size input) const
{
	const Size stretched{ int(std::lround(input.width / stepX)), int(std::lround(input.height / stepY)) };
	return input.width == inputWidth && window.size().area() > 0 &&
	       Rect::whole(stretched).contains(window);
}

Image reframe(const Image &input, const Framing &how)
{
	const int divisor = how.halve ? 2 : 1;
	const Size size{ how.window.width / divisor, how.window.height / divisor };
	const int stride = input.size.width * kChannels;
	Image image{ size, std::vector<uint8_t>(size.area() * kChannels) };
	uint8_t *out = image.samples.data();

	if (how.stepX == 1 && how.stepY == 1 && !how.halve) {
		for (int y = how.window.top; y < how.window.top + size.height; y++)
			out = std::copy_n(&input.samples[y * stride + how.window.left * kChannels],
					  size.width * kChannels, out);
	} else {
		const auto columns = taps(how.window.left, size.width, divisor, how.stepX, input.size.width);
		for (const Tap &row :
		     taps(how.window.top, size.height, divisor, how.stepY, input.size.height)) {
			const uint8_t *above = &input.samples[row.first * stride];
			const uint8_t *below = &input.samples[row.second * stride];
			for (const Tap &column : columns) {
				for (int channel = 0; channel < kChannels; channel++) {
					const int left = column.first * kChannels + channel;
					const int right = column.second * kChannels + channel;
					*out++ = blend(blend(above[left], above[right], column.share),
						       blend(below[left], below[right], column.share),
						       row.share);
				}
			}
		}
	}

	if (how.mono || how.swapChroma) {
		for (size_t i = 0; i < image.samples.size(); i += kChannels) {
			if (how.mono)
				image.samples[i + 1] = image.samples[i + 2] = kMiddle;
			else
				std::swap(image.samples[i + 1], image.samples[i + 2]);
		}
	}
	return image;
}

std::vector<uint8_t> encode(const Image &image, const Coding &coding)
{
	const auto adjust = [&](jpeg_compress_struct &jpeg) {
		jpeg_set_quality(&jpeg, coding.quality, TRUE);
		jpeg.write_JFIF_header = FALSE;
		jpeg.restart_interval = coding.restartInterval;
		for (int table = 0; table < 2; table++) {
			jpeg.quant_tbl_ptrs[table]->sent_table = !coding.quantisers;
			jpeg.dc_huff_tbl_ptrs[table]->sent_table = !coding.huffmanTables;
			jpeg.ac_huff_tbl_ptrs[table]->sent_table = !coding.huffmanTables;
		}
	};
	const int stride = image.size.width * kChannels;
	return writeJpeg(image.size, adjust,
			 [&](int y, uint8_t *out) { std::copy_n(&image.samples[y * stride], stride, out); });
}

} // namespace sn9c::sim::cpia2
