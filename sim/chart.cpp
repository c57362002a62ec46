// SPDX-License-Identifier: GPL-2.0-or-later
/*
 *   +---------------------------------+
 *   |  colour bars, white to black    |
 *   |  grey ramp, black to white      |
 *   |  F   rings      colour patches  |
 *   |  -------o---------------------  |   the ball runs to and fro
 *   +---------------------------------+
 */
#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

#include "sim/scene.h"

namespace sn9c::sim {

namespace {

using Colour = std::array<uint8_t, 3>;

/* The chart is laid out on this canvas and stretched to any size. */
constexpr Size kCanvas{ 640, 480 };
constexpr Rect kBars{ 32, 24, 576, 136 };
constexpr Rect kRamp{ 32, 172, 576, 52 };
constexpr Rect kLetter[] = { { 40, 244, 32, 152 }, { 40, 244, 108, 30 }, { 40, 304, 80, 28 } };
constexpr Rect kRings{ 176, 244, 152, 152 };
constexpr Rect kPatches{ 356, 244, 252, 152 };
constexpr Rect kTrack{ 32, 416, 576, 40 };

constexpr Colour kBarColours[] = { { 220, 220, 220 }, { 210, 210, 30 }, { 30, 210, 210 }, { 30, 210, 30 },
				   { 210, 30, 210 },  { 210, 30, 30 },  { 30, 30, 210 },  { 20, 20, 20 } };
/* Skin, sky, foliage; orange, violet, teal. Together they are close to grey. */
constexpr Colour kPatchColours[2][3] = { { { 194, 150, 130 }, { 98, 122, 170 }, { 87, 120, 67 } },
					 { { 214, 126, 44 }, { 104, 70, 160 }, { 40, 145, 161 } } };
constexpr Colour kBallColour{ 240, 170, 40 };
constexpr int kBallRadius = 14;

constexpr Time kStep = 1000000us / 30;
constexpr int kStepsAcross = 90;

constexpr Colour grey(int level)
{
	return { uint8_t(level), uint8_t(level), uint8_t(level) };
}

Colour backdrop(int x, int y)
{
	const auto within = [&](const Rect &area) { return area.contains({ x, y, 1, 1 }); };

	if (within(kBars))
		return kBarColours[(x - kBars.left) * std::size(kBarColours) / kBars.width];
	if (within(kRamp))
		return grey((x - kRamp.left) * UINT8_MAX / (kRamp.width - 1));
	if (std::any_of(std::begin(kLetter), std::end(kLetter), within))
		return grey(225);
	if (within(kPatches))
		return kPatchColours[(y - kPatches.top) * 2 / kPatches.height]
				    [(x - kPatches.left) * 3 / kPatches.width];
	if (within(kTrack))
		return grey(56);

	/* The rings get finer towards their rim, down to a period of 6 pixels. */
	const int radius = kRings.width / 2;
	const double distance = std::hypot(x - kRings.left - radius, y - kRings.top - radius);
	if (distance < radius)
		return grey(120 + 70 * std::cos(distance * distance * M_PI / (6 * radius)));
	return grey(104);
}

/* Calls paint(x, y, pixel) with the canvas position of each pixel in a band of the canvas. */
template<class Paint>
void paintBand(Picture &picture, int top, int height, const Paint &paint)
{
	const Size size = picture.size;
	const int end = (top + height) * size.height / kCanvas.height;
	for (int y = top * size.height / kCanvas.height; y < end; y++)
		for (int x = 0; x < size.width; x++)
			paint(x * kCanvas.width / size.width, y * kCanvas.height / size.height,
			      &picture.rgb[(y * size.width + x) * 3]);
}

void paintBall(Picture &picture, int step)
{
	const int travel = kTrack.width - kTrack.height;
	const int along = kStepsAcross - std::abs(step - kStepsAcross);
	const int centreX = kTrack.left + kTrack.height / 2 + along * travel / kStepsAcross;
	const int centreY = kTrack.top + kTrack.height / 2;
	paintBand(picture, kTrack.top, kTrack.height, [&](int x, int y, uint8_t *pixel) {
		if ((x - centreX) * (x - centreX) + (y - centreY) * (y - centreY) <=
		    kBallRadius * kBallRadius)
			std::copy(kBallColour.begin(), kBallColour.end(), pixel);
	});
}

class Chart final : public Scene
{
public:
	std::shared_ptr<const Picture> picture(Size size, Time now) const override
	{
		const std::scoped_lock lock(mutex_);
		View &view = viewAt(size);
		const int step = now / kStep % (2 * kStepsAcross);
		if (!view.latest || view.step != step) {
			auto picture = std::make_shared<Picture>(view.backdrop);
			paintBall(*picture, step);
			view.latest = std::move(picture);
			view.step = step;
		}
		return view.latest;
	}

private:
	struct View {
		Picture backdrop;
		std::shared_ptr<const Picture> latest;
		int step = 0;
	};

	View &viewAt(Size size) const
	{
		for (View &view : views_)
			if (view.backdrop.size == size)
				return view;

		Picture picture{ size, std::vector<uint8_t>(size.area() * 3) };
		paintBand(picture, 0, kCanvas.height, [](int x, int y, uint8_t *pixel) {
			std::copy_n(backdrop(x, y).begin(), 3, pixel);
		});
		return views_.emplace_back(View{ std::move(picture) });
	}

	mutable std::mutex mutex_;
	mutable std::vector<View> views_;
};

} // namespace

std::shared_ptr<Scene> Scene::testChart()
{
	/* There is one chart, so that cameras which were made one by one can still share frames. */
	static const auto chart = std::make_shared<Chart>();
	return chart;
}

} // namespace sn9c::sim
