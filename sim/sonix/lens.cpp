// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/lens.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace sn9c::sim::sonix {

namespace {

/* The weights of one direction add up to 1 << kWeightBits, so that a weighted sum fits 16 bits. */
constexpr int kWeightBits = 8;

/* A box as wide as the scale, smeared with 1-2-1 for each step of softness: at most three. */
std::vector<uint16_t> weightsOf(const View &view)
{
	std::vector<uint16_t> weights(view.scale, ((1 << kWeightBits) / view.scale) >> (2 * view.softness));
	for (int pass = 0; pass < 2 * view.softness; pass++) {
		weights.push_back(0);
		for (size_t i = weights.size() - 1; i > 0; i--)
			weights[i] += weights[i - 1];
	}
	return weights;
}

/* The scene's row or column at a position of the array. */
int source(int position, int length, bool reversed)
{
	position = std::clamp(position, 0, length - 1);
	return reversed ? length - 1 - position : position;
}

} // namespace

const Picture &Lens::project(const std::shared_ptr<const Picture> &scene, const View &view)
{
	const auto before = std::exchange(scene_, scene);
	const bool sameView = before && before->size == scene->size && view == view_;
	if (sameView && before == scene)
		return image_;

	view_ = view;
	image_.size = view.size();
	image_.rgb.resize(image_.size.area() * 3);

	const int height = scene->size.height;
	const size_t stride = scene->size.width * 3;
	std::vector<bool> changed(height, true);
	for (int y = 0; sameView && y < height; y++)
		changed[y] = std::memcmp(&before->rgb[y * stride], &scene->rgb[y * stride], stride) != 0;

	const std::vector<uint16_t> weights = weightsOf(view);
	std::vector<int> rows(weights.size());
	for (int y = 0; y < image_.size.height; y++) {
		const int top = view.window.top + y * view.scale;
		for (int i = 0; i < std::ssize(rows); i++)
			rows[i] = source(top - view.softness + i, height, view.upsideDown);

		if (top < 0 || top >= height)
			std::fill_n(&image_.rgb[y * image_.size.width * 3], image_.size.width * 3, 0);
		else if (std::any_of(rows.begin(), rows.end(), [&](int row) { return changed[row]; }))
			projectRow(y, rows, weights);
	}
	return image_;
}

void Lens::projectRow(int y, std::span<const int> rows, std::span<const uint16_t> weights)
{
	const int width = scene_->size.width;
	const size_t stride = width * 3;
	sums_.assign(stride, 0);
	uint16_t *sums = sums_.data();
	for (size_t i = 0; i < rows.size(); i++) {
		const uint8_t *in = &scene_->rgb[rows[i] * stride];
		const uint16_t weight = weights[i];
		for (size_t at = 0; at < stride; at++)
			sums[at] += in[at] * weight;
	}

	const View view = view_;
	uint8_t *out = &image_.rgb[y * image_.size.width * 3];
	for (int x = 0; x < view.size().width; x++) {
		const int left = view.window.left + x * view.scale;
		std::array<unsigned, 3> pixel{};
		for (int i = 0; left >= 0 && left < width && i < std::ssize(weights); i++) {
			const uint16_t *in =
				&sums[source(left - view.softness + i, width, view.mirrored) * 3];
			for (int c = 0; c < 3; c++)
				pixel[c] += in[c] * weights[i];
		}
		if (view.monochrome)
			pixel.fill((pixel[0] + 2 * pixel[1] + pixel[2]) / 4);
		for (const unsigned sum : pixel)
			*out++ = (sum + (1 << (2 * kWeightBits - 1))) >> (2 * kWeightBits);
	}
}

} // namespace sn9c::sim::sonix
