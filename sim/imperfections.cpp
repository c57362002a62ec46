// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/imperfections.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace sn9c::sim {

namespace {

/* In micrometres: where the three filters pass most, and Planck's second constant in micrometre kelvins. */
constexpr double kWavelengths[] = { 0.60, 0.54, 0.46 };
constexpr double kPlanck = 14388;
constexpr double kDaylight = 6500;

/* How far a lamp's light swings about its mean. */
constexpr double kFlickerDepth = 0.4;

constexpr int kMidGrey = 128;
constexpr int kHotExcess = 150;

/* Drawing from a table is several times as fast as from the distribution. */
constexpr int kDrawBits = 12;

const std::array<float, 1 << kDrawBits> &normalDraws()
{
	static const auto table = [] {
		std::array<float, 1 << kDrawBits> draws{};
		std::mt19937 random(1);
		std::normal_distribution<float> normal;
		for (size_t i = 0; i < draws.size(); i += 2) {
			draws[i] = normal(random);
			draws[i + 1] = -draws[i];
		}
		return draws;
	}();
	return table;
}

/* The mean of the light while a row is exposed. A lamp flickers at twice the mains frequency. */
double lightOnRow(const Imperfections &flaws, int y)
{
	const double rate = 4 * std::numbers::pi * flaws.mainsHz;
	if (rate * flaws.exposure == 0)
		return 1;
	const double end = std::lerp(flaws.firstRow, flaws.secondRow, double(y));
	return 1 + kFlickerDepth * (std::sin(rate * end) - std::sin(rate * (end - flaws.exposure))) /
			   (rate * flaws.exposure);
}

} // namespace

std::array<double, 3> lampColour(double kelvin)
{
	const auto radiance = [&](double wavelength) {
		return std::expm1(kPlanck / (wavelength * kDaylight)) /
		       std::expm1(kPlanck / (wavelength * kelvin));
	};
	const double green = radiance(kWavelengths[1]);
	return { radiance(kWavelengths[0]) / green, 1, radiance(kWavelengths[2]) / green };
}

Picture readOut(const Picture &image, const Sensitivity &sensitivity, const Imperfections &flaws)
{
	/*
	 * The amplifier's share grows with the gain, and that of counting photons with
	 * its root and the level's.
	 */
	std::array<float, 256> deviation;
	for (int level = 0; level < std::ssize(deviation); level++)
		deviation[level] = float(flaws.noise *
					 std::sqrt(flaws.gain * (flaws.gain + double(level) / kMidGrey) / 2));

	const auto &draws = normalDraws();
	uint64_t state = std::mt19937_64(flaws.seed)();
	Picture result{ image.size, std::vector<uint8_t>(image.rgb.size()) };
	const uint8_t *in = image.rgb.data();
	uint8_t *out = result.rgb.data();
	for (int y = 0; y < image.size.height; y++) {
		const auto light = float(lightOnRow(flaws, y));
		for (int x = 0; x < image.size.width; x++) {
			for (const auto &channel : sensitivity) {
				/* Knuth's linear congruential generator, of which the high bits are good. */
				state = state * 6364136223846793005 + 1442695040888963407;
				const float level = channel[*in++] * light;
				const float noise = deviation[int(std::min(level, 255.0f))] *
						    draws[state >> (64 - kDrawBits)];
				*out++ = uint8_t(std::clamp(level + noise + 0.5f, 0.0f, 255.0f));
			}
		}
	}
	return result;
}

void addHotPixels(Picture &picture, unsigned count, Size array, const Rect &window)
{
	const int scale = window.width / picture.size.width;
	std::mt19937 random(2);
	for (size_t i = 0; i < std::min<size_t>(count, array.area()); i++) {
		const int x = int(random() % array.width) - window.left;
		const int y = int(random() % array.height) - window.top;
		if (!Rect::whole(window.size()).contains({ x, y, 1, 1 }) || x % scale || y % scale)
			continue;
		uint8_t *pixel = &picture.rgb[3 * size_t(y / scale * picture.size.width + x / scale)];
		for (int channel = 0; channel < 3; channel++)
			pixel[channel] = std::min(pixel[channel] + kHotExcess, UINT8_MAX);
	}
}

} // namespace sn9c::sim
