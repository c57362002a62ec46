// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/self_test/findings.h"

#include <cmath>

#include <fmt/format.h>

#include "base/algorithm.h"

namespace sn9c::app::self_test {

namespace {

using Verdict = Finding::Verdict;

/* In levels of 255. */
constexpr double kDark = 30, kBright = 225, kFeatureless = 2, kVisibleChange = 3;
constexpr double kSlow = 0.8;
constexpr double kManyRefused = 0.1;

/* What each control should move. The others need a special scene, or time, to show. */
struct Effect {
	uint32_t id;
	const char *name;
	double (*measure)(const Snapshot &);
};

constexpr auto kBrightness = [](const Snapshot &picture) { return picture.brightness(); };
template<Snapshot::Channel Which>
double level(const Snapshot &picture)
{
	return picture.mean(Which);
}

constexpr Effect kEffects[] = {
	{ V4L2_CID_BRIGHTNESS, "brightness", kBrightness },
	{ V4L2_CID_GAMMA, "brightness", kBrightness },
	{ V4L2_CID_EXPOSURE, "brightness", kBrightness },
	{ V4L2_CID_EXPOSURE_ABSOLUTE, "brightness", kBrightness },
	{ V4L2_CID_GAIN, "brightness", kBrightness },
	{ V4L2_CID_ILLUMINATORS_1, "brightness", kBrightness },
	{ V4L2_CID_ILLUMINATORS_2, "brightness", kBrightness },
	{ V4L2_CID_FLASH_LED_MODE, "brightness", kBrightness },
	{ V4L2_CID_CONTRAST, "contrast", [](const Snapshot &picture) { return picture.contrast(); } },
	{ V4L2_CID_SATURATION, "saturation", [](const Snapshot &picture) { return picture.saturation(); } },
	{ V4L2_CID_RED_BALANCE, "red", level<Snapshot::Red> },
	{ kCidGreenBalance, "green", level<Snapshot::Green> },
	{ V4L2_CID_BLUE_BALANCE, "blue", level<Snapshot::Blue> },
	{ kCidRedGain, "red", level<Snapshot::Red> },
	{ kCidBlueGain, "blue", level<Snapshot::Blue> },
};

std::string listReasons(const Observation &seen)
{
	std::vector<std::string> reasons;
	reasons.reserve(seen.refused.size());
	for (const auto &[reason, count] : seen.refused)
		reasons.push_back(fmt::format("{}: {}", count, reason));
	return fmt::format("({})", fmt::join(reasons, "; "));
}

} // namespace

bool isBlank(const Snapshot &picture)
{
	return picture.contrast() < kFeatureless;
}

Finding judgeStream(const Observation &seen, bool decoded)
{
	uint64_t refused = 0;
	for (const auto &[reason, count] : seen.refused)
		refused += count;
	if (!seen.snapshot && !refused)
		return { Verdict::Fails, "no picture", "the camera sends no frames" };
	if (!seen.snapshot)
		return { Verdict::Fails, fmt::format("no picture, {} refused {}", refused, listReasons(seen)),
			 "every frame is refused" };

	const double brightness = seen.snapshot->brightness();
	const std::string figures =
		fmt::format("{:.1f} of {:.3g} fps, brightness {:.0f}, {} refused{}", seen.rate,
			    seen.promisedRate, brightness, refused, refused ? " " + listReasons(seen) : "");
	const auto doubt = [&](const char *complaint) {
		return Finding{ Verdict::Doubtful, figures, complaint };
	};

	if (refused > seen.frames)
		return { Verdict::Fails, figures, "most frames are refused" };
	if (double(refused) > kManyRefused * double(seen.frames + refused))
		return doubt("many frames are refused");
	if (seen.restarts)
		return doubt("the stream had to be restarted");
	if (decoded && brightness < kDark)
		return doubt("the picture is dark; is there light, and is the lens uncovered?");
	if (brightness > kBright)
		return doubt("the picture is too bright");
	if (isBlank(*seen.snapshot))
		return doubt("the picture shows nothing");
	if (seen.rate < kSlow * seen.promisedRate)
		return doubt("it is slower than promised, as it is in dim light or on a crowded bus");
	return { Verdict::Works, figures };
}

Finding judgeControl(uint32_t id, const Snapshot &low, const Snapshot &high)
{
	if (id == V4L2_CID_HFLIP || id == V4L2_CID_VFLIP) {
		if (low.distance(high, id == V4L2_CID_HFLIP, id == V4L2_CID_VFLIP) < low.distance(high))
			return { Verdict::Works, "the picture turns" };
		return { Verdict::Doubtful, "the picture does not turn", "no effect was seen" };
	}

	const Effect *effect = findIf(kEffects, [id](const Effect &candidate) { return candidate.id == id; });
	if (!effect)
		return { Verdict::Works, "accepted; its effect is not measured" };

	const double from = effect->measure(low), to = effect->measure(high);
	const std::string figures = fmt::format("{} {:.0f} to {:.0f}", effect->name, from, to);
	if (std::abs(to - from) < kVisibleChange)
		return { Verdict::Doubtful, figures, "no effect was seen" };
	if (to < from)
		return { Verdict::Doubtful, figures, "it works the wrong way round" };
	return { Verdict::Works, figures };
}

} // namespace sn9c::app::self_test
