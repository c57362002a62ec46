// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/scene.h"

#include <algorithm>
#include <array>
#include <mutex>

#include "base/file.h"
#include "base/text.h"
#include "sim/picture_file.h"

namespace sn9c::sim {

namespace {

constexpr size_t kLargestFile = 256 << 20;

/* Each pixel is the mean of the source pixels that it covers, or the nearest one when enlarging. */
Picture stretch(const Picture &source, Size size)
{
	Picture result{ size, {} };
	result.rgb.reserve(size.area() * 3);
	for (int y = 0; y < size.height; y++) {
		const int top = y * source.size.height / size.height;
		const int bottom = std::max(top + 1, (y + 1) * source.size.height / size.height);
		for (int x = 0; x < size.width; x++) {
			const int left = x * source.size.width / size.width;
			const int right = std::max(left + 1, (x + 1) * source.size.width / size.width);

			std::array<size_t, 3> sums{};
			for (int row = top; row < bottom; row++)
				for (int column = left; column < right; column++)
					for (int c = 0; c < 3; c++)
						sums[c] += source.rgb[(row * source.size.width + column) * 3 +
								      c];
			const size_t count = size_t(bottom - top) * (right - left);
			for (const size_t sum : sums)
				result.rgb.push_back((sum + count / 2) / count);
		}
	}
	return result;
}

class Photograph final : public Scene
{
public:
	explicit Photograph(Picture picture) : sizes_{ std::make_shared<Picture>(std::move(picture)) } {}

	std::shared_ptr<const Picture> picture(Size size, Time) const override
	{
		const std::scoped_lock lock(mutex_);
		for (const auto &picture : sizes_)
			if (picture->size == size)
				return picture;
		return sizes_.emplace_back(std::make_shared<Picture>(stretch(*sizes_.front(), size)));
	}

private:
	mutable std::mutex mutex_;
	/* The original comes first. */
	mutable std::vector<std::shared_ptr<const Picture>> sizes_;
};

} // namespace

Result<std::shared_ptr<Scene>> Scene::load(const std::string &path)
{
	constexpr std::string_view kRemedy =
		"give --scene a PPM or JPEG file, or leave it out for the test chart";

	const auto file = readFile(path, kLargestFile);
	if (!file)
		return fail(file.code(), "cannot read the scene {}; {}", printable(file.error().reason),
			    kRemedy);
	auto picture = decodePicture(*file);
	if (!picture)
		return fail(picture.code(), "cannot use the scene {}: {}; {}", printable(path),
			    picture.error().reason, kRemedy);
	return std::make_shared<Photograph>(picture.take());
}

} // namespace sn9c::sim
