// SPDX-License-Identifier: GPL-2.0-or-later
#include "algorithms/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace sn9c::algorithms {

namespace {

using decode::Samples;

/* In zones: half of the picture's width and two thirds of its height, a little low, where subjects are. */
constexpr Rect kCentre{ 8, 5, 16, 16 };

/* Noise is measured on the darker, the middle and the brighter third of the patches. */
constexpr size_t kGroups = 3;
constexpr size_t kFewestPatches = 8 * kGroups;
/* Clipping hides the noise of patches outside these levels. */
constexpr int kDarkestPatch = 3;
constexpr int kBrightestPatch = 240;
/* If a group seems noisier than this many times the quietest, its patches all have moving texture. */
constexpr double kWidestSpread = 2.5;

constexpr int kRun = std::tuple_size_v<Samples::Patch::value_type>;
constexpr int kPatchSamples = 2 * kRun;
constexpr int kPatchCurves = 2 * (kRun - 4);

/* What the change of a patch comes to, for differences of mean size 1 that are all independent. */
constexpr double kWhiteNoiseChange = kPatchSamples + 4.2;

/* Where pure noise puts the lower quartile of the patches, over their mean. */
constexpr double kQuartileBias = 0.89;
/*
 * How much more a patch may change than its roughness explains. A camera's demosaic and its JPEG smooth
 * noise, but only within a frame.
 */
constexpr double kRawSlack = 1.3;
constexpr double kYcbcrSlack = 2.5;
/* How much of the roughness is taken for noise when nothing else is known. */
constexpr double kNoiseShare = 0.95;

/* Sums over one patch. Noise adds to both; texture only to the first, and movement only to the second. */
struct PatchSums {
	int level, roughness, change;
};

PatchSums sumsOf(const Samples::Patch &patch, const Samples::Patch &before)
{
	PatchSums sums{};
	int levelBefore = 0;
	for (size_t run = 0; run < patch.size(); run++) {
		const auto &samples = patch[run];
		sums.level += std::accumulate(samples.begin(), samples.end(), 0);
		levelBefore += std::accumulate(before[run].begin(), before[run].end(), 0);
		for (int i = 0; i < kRun; i++)
			sums.change += std::abs(samples[i] - before[run][i]);
		for (int i = 0; i < kRun - 4; i++)
			sums.roughness += std::abs(samples[i] - 2 * samples[i + 2] + samples[i + 4]);
	}
	/* As the filter judges it. JPEG turns noise into whole blocks that brighten and darken. */
	sums.change += std::abs(sums.level - levelBefore) * 3 / 4;
	sums.level /= kPatchSamples;
	return sums;
}

/* Moves the patch of this rank to its place, with the lower ones before it, and returns its value. */
int ranked(std::span<PatchSums> patches, size_t rank, int PatchSums::*key)
{
	std::nth_element(patches.begin(), patches.begin() + rank, patches.end(),
			 [key](const PatchSums &a, const PatchSums &b) { return a.*key < b.*key; });
	return patches[rank].*key;
}

/*
 * The quieter patches have the least texture and movement. While the picture stands still, their change is
 * noise alone. If even they change by more than their roughness explains, the whole view is moving, and the
 * roughness is the lesser overstatement.
 */
double noiseOf(std::span<PatchSums> patches, bool hasChange, double slack)
{
	const size_t quartile = patches.size() / 4;
	const double roughness =
		ranked(patches, quartile, &PatchSums::roughness) / (kPatchCurves * std::sqrt(6.0));
	const double change =
		ranked(patches, quartile, &PatchSums::change) / (kWhiteNoiseChange * std::sqrt(2.0));
	return (hasChange && change <= slack * roughness ? change : kNoiseShare * roughness) / kQuartileBias;
}

decode::NoiseProfile profileOf(const Samples::Patches &patches, const Samples::Patches *before, double slack)
{
	std::array<PatchSums, std::tuple_size_v<Samples::Patches>> usable;
	size_t count = 0;
	for (size_t i = 0; i < patches.size(); i++) {
		usable[count] = sumsOf(patches[i], before ? (*before)[i] : patches[i]);
		count += usable[count].level >= kDarkestPatch && usable[count].level <= kBrightestPatch;
	}
	if (count < kFewestPatches)
		return {};

	std::array<double, kGroups> levels, noises;
	const size_t size = count / kGroups;
	for (size_t i = 0; i < kGroups; i++) {
		const std::span rest = std::span(usable).first(count).subspan(i * size);
		ranked(rest, size - 1, &PatchSums::level);
		levels[i] = ranked(rest.first(size), size / 2, &PatchSums::level);
		noises[i] = noiseOf(rest.first(size), before, slack);
	}
	const double most = kWidestSpread * *std::min_element(noises.begin(), noises.end());

	decode::NoiseProfile profile;
	for (size_t band = 0; band < profile.size(); band++) {
		const double level = (band + 0.5) * 256 / profile.size();
		const size_t low = level < levels[1] ? 0 : 1;
		const double share = (level - levels[low]) / std::max(levels[low + 1] - levels[low], 1.0);
		profile[band] =
			std::min(std::lerp(noises[low], noises[low + 1], std::clamp(share, 0.0, 1.0)), most);
	}
	return profile;
}

} // namespace

Statistics StatisticsGatherer::gather(const Samples &samples, bool ycbcr)
{
	Statistics statistics{ samples.colours };
	const decode::Colour *zone = samples.colours.data();
	for (int y = 0; y < Samples::kColourGrid.height; y++) {
		for (int x = 0; x < Samples::kColourGrid.width; x++, zone++) {
			const int luma = (77 * zone->red + 150 * zone->green + 29 * zone->blue + 128) >> 8;
			(kCentre.contains({ x, y, 1, 1 }) ? statistics.centre : statistics.surround)[luma]++;
			statistics.peaks[std::max({ zone->red, zone->green, zone->blue })]++;
		}
	}

	const double slack = ycbcr ? kYcbcrSlack : kRawSlack;
	statistics.noise = profileOf(samples.patches, previous_ ? &previous_->patches : nullptr, slack);
	if (ycbcr)
		statistics.chromaNoise = profileOf(samples.chromaPatches,
						   previous_ ? &previous_->chromaPatches : nullptr, slack);
	previous_ = samples;
	return statistics;
}

} // namespace sn9c::algorithms
