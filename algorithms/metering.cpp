// SPDX-License-Identifier: GPL-2.0-or-later
#include "algorithms/metering.h"

#include <cmath>
#include <numeric>

namespace sn9c::algorithms {

namespace {

/*
 * All in light, of which 1 is white. The mean is never below the camera's lumaTarget. It rises above that
 * for a pale scene, until its highlights are near white, and for a subject against the light, until the
 * darker half of the centre shows; but no higher than these means.
 */
constexpr double kHighlightShare = 0.1;
constexpr double kHighlightTarget = 0.9;
constexpr double kPaleMean = 0.56;
constexpr double kSubjectShare = 0.5;
constexpr double kSubjectTarget = 0.15;
constexpr double kBacklitMean = 0.66;

constexpr double kLargestFactor = 32;
constexpr int kBisections = 10;

constexpr double kGuessedShare = 0.25;
constexpr double kMostClippedExcess = 8;

/* The zones of a histogram as light, dark to bright, with shares that add up to 1. */
class Distribution
{
public:
	Distribution(const Histogram &histogram, const std::array<float, 256> &light, double gain)
	{
		const double zones = std::accumulate(histogram.begin(), histogram.end(), 0);
		clipped_ = std::accumulate(histogram.begin() + kClippedLevel, histogram.end(), 0) / zones;
		/*
		 * The more of a picture is clipped, the further beyond white its
		 * clipped parts tend to lie.
		 */
		const double excess = 1 / std::max(1 - clipped_, 1 / kMostClippedExcess);
		for (int level = 0; level < std::ssize(histogram); level++) {
			if (histogram[level])
				bins_[count_++] = { float(light[level] * gain *
							  (level < kClippedLevel ? 1 : excess)),
						    float(histogram[level] / zones) };
		}
	}

	double clipped() const { return clipped_; }

	/* As it would be with so many times the light. */
	double mean(double factor, double white) const
	{
		float sum = 0;
		for (const Bin &bin : bins())
			sum += bin.share * std::min(bin.light * float(factor), float(white));
		return sum;
	}

	double darkest(double share) const { return meanBetween(0, share); }
	double brightest(double share) const { return meanBetween(1 - share, 1); }

private:
	struct Bin {
		float light, share;
	};

	std::span<const Bin> bins() const { return std::span(bins_).first(count_); }

	/* Never 0. */
	double meanBetween(double from, double to) const
	{
		double below = 0, sum = 1e-6;
		for (const Bin &bin : bins()) {
			sum += bin.light *
			       (std::clamp(below + bin.share, from, to) - std::clamp(below, from, to));
			below += bin.share;
		}
		return sum / (to - from);
	}

	std::array<Bin, 256> bins_;
	size_t count_ = 0;
	double clipped_;
};

/* By how much the white balance brightens the picture. */
double balanceGain(const Context &context, const Statistics &statistics)
{
	constexpr double kWeights[] = { 0.299, 0.587, 0.114 };
	std::array<int, 3> sums{ 1, 1, 1 };
	for (const decode::Colour &zone : statistics.zones) {
		sums[0] += zone.red;
		sums[1] += zone.green;
		sums[2] += zone.blue;
	}
	double before = 0, after = 0;
	for (size_t i = 0; i < sums.size(); i++) {
		before += kWeights[i] * sums[i];
		after += kWeights[i] * sums[i] * context.balance[i];
	}
	return std::pow(after / before, context.encodingGamma());
}

} // namespace

void Metering::configure(const Context &context)
{
	const bridge::Rules &rules = *context.caps.rules;
	const bridge::LightCurve light = rules.lightCurve(context.mode, context.settings);
	for (size_t level = 0; level < light_.size(); level++)
		light_[level] = float(light(double(level)));
	/* Rounded as the table is, because the two are compared. */
	usualWhite_ = float(rules.lightCurve(context.mode, context.caps.defaults)(UINT8_MAX));
}

Metering::Reading Metering::read(const Context &context, const Statistics &statistics) const
{
	const double gain = context.raw ? 1 : balanceGain(context, statistics);
	const Distribution centre(statistics.centre, light_, gain),
		surround(statistics.surround, light_, gain);
	const Distribution peaks(statistics.peaks, light_, 1);
	const double white = light_.back();

	/* The centre is a third of the picture, and counts for half. */
	const auto factorFor = [&](double mean) {
		double low = 1 / kLargestFactor, high = kLargestFactor;
		for (int i = 0; i < kBisections; i++) {
			const double middle = std::sqrt(low * high);
			const bool dark =
				centre.mean(middle, white) + surround.mean(middle, white) < 2 * mean;
			(dark ? low : high) = middle;
		}
		return std::sqrt(low * high);
	};
	const double plain = factorFor(context.caps.lumaTarget);
	/*
	 * Controls that brighten the picture clip the highlights at their target.
	 * Undoing that would never end.
	 */
	const bool clippedByControls = white < usualWhite_ && peaks.clipped() >= kHighlightShare;
	const double highlights = clippedByControls
					  ? context.digitalGain
					  : kHighlightTarget * usualWhite_ / peaks.brightest(kHighlightShare);
	const double pale = std::min(highlights, factorFor(kPaleMean));

	/* A sky or a window reaches the edges. A face in a dark room does not, and must not be burnt out. */
	const double backlight =
		std::min(surround.brightest(kHighlightShare) / centre.brightest(kHighlightShare), 1.0);
	const double subject =
		std::min(kSubjectTarget / centre.darkest(kSubjectShare), factorFor(kBacklitMean));
	const double backlit = plain * std::pow(subject / plain, std::min(2 * backlight * backlight, 1.0));

	return { std::max({ plain, pale, backlit }), peaks.clipped() > kGuessedShare };
}

} // namespace sn9c::algorithms
