// SPDX-License-Identifier: GPL-2.0-or-later
#include "algorithms/white_balance.h"

#include <cmath>

#include "base/log.h"

namespace sn9c::algorithms {

namespace {

using bridge::ColourTrim;
using decode::Colour;

constexpr size_t kZones = std::tuple_size_v<decltype(Statistics::zones)>;
constexpr size_t kFewestZones = kZones / 48;

/* The manual gains count thousandths. */
constexpr int kUnity = 1000;
constexpr int kTries = 30;

/* The share of the error that one frame corrects, and the error that is not worth a change. */
constexpr double kSpeed = 0.2;
constexpr double kTolerance = 0.02;

/*
 * A colour in the plane of log(red / green) and log(blue / green). Daylight and glowing things lie along a
 * line through white, on which blue falls half as fast again as red rises. Warmth runs along that line, with
 * a filament lamp near 1, and tint across it, from green to magenta.
 */
struct Chroma {
	float warmth, tint;
};

constexpr float kSlope = 1.5;
constexpr float kSlopeLength = 1.8;

/* Fluorescent tubes and bare sensors lean to green. No common light is pink, and many stains are. */
constexpr Chroma kLeast{ -0.35, -0.24 };
constexpr Chroma kMost{ 1.3, 0.10 };

/* Zones this close in colour may be greys under one light. */
constexpr float kRadius = 0.2;
constexpr int kRefinements = 3;
/* A light this far from white needs twice the support that a white one does. */
constexpr Chroma kDoubt{ 0.3, 0.1 };

struct Candidate {
	Chroma chroma;
	float weight;
};

/* Darker zones are mostly noise. */
bool usable(const Colour &zone)
{
	return zone.green >= 16 && std::min(zone.red, zone.blue) >= 4 &&
	       std::max({ zone.red, zone.green, zone.blue }) < kClippedLevel;
}

float logOf(uint8_t level)
{
	static const auto table = [] {
		std::array<float, 256> logs{};
		for (size_t i = 1; i < logs.size(); i++)
			logs[i] = std::log(float(i));
		return logs;
	}();
	return table[level];
}

float square(float value)
{
	return value * value;
}

/* Moves a guess to the middle of the zones near it. Its weight is theirs, or 0 if they are too few. */
Candidate refine(Chroma guess, std::span<const Candidate> zones)
{
	Candidate sum{};
	size_t count = 0;
	for (const auto &[chroma, weight] : zones) {
		const float nearness = std::max(0.0f, square(kRadius) - square(chroma.warmth - guess.warmth) -
							      square(chroma.tint - guess.tint));
		sum.chroma.warmth += nearness * weight * chroma.warmth;
		sum.chroma.tint += nearness * weight * chroma.tint;
		sum.weight += nearness * weight;
		count += nearness > 0;
	}
	if (count < kFewestZones)
		return {};
	return { { sum.chroma.warmth / sum.weight, sum.chroma.tint / sum.weight }, sum.weight };
}

/* The gains for the light that the most and the whitest zones agree on, if any have a light's colour. */
std::optional<ColourTrim> findLight(const Statistics &statistics, float gamma)
{
	std::array<Candidate, kZones> zones;
	size_t count = 0;
	for (const Colour &zone : statistics.zones) {
		if (!usable(zone))
			continue;
		const float red = gamma * (logOf(zone.red) - logOf(zone.green));
		const float blue = gamma * (logOf(zone.blue) - logOf(zone.green));
		const Chroma chroma{ (red - kSlope * blue) / kSlopeLength,
				     (kSlope * red + blue) / kSlopeLength };
		if (chroma.warmth > kLeast.warmth && chroma.warmth < kMost.warmth &&
		    chroma.tint > kLeast.tint && chroma.tint < kMost.tint)
			zones[count++] = { chroma, square(std::min({ zone.red, zone.green, zone.blue })) };
	}

	Candidate best{};
	for (int seed = -1; float(seed) * kRadius < kMost.warmth - kRadius / 2; seed++) {
		Candidate light{ { float(seed) * kRadius, (kLeast.tint + kMost.tint) / 2 }, 1 };
		for (int i = 0; i < kRefinements && light.weight > 0; i++)
			light = refine(light.chroma, std::span(zones).first(count));
		light.weight /= 1 + square(light.chroma.warmth / kDoubt.warmth) +
				square(light.chroma.tint / kDoubt.tint);
		if (light.weight > best.weight)
			best = light;
	}
	if (best.weight == 0)
		return std::nullopt;

	const auto [warmth, tint] = best.chroma;
	return ColourTrim{ std::exp(-(warmth + kSlope * tint) / kSlopeLength / gamma),
			   std::exp(-(tint - kSlope * warmth) / kSlopeLength / gamma) };
}

/* The gains that make the brighter zones grey, whatever their colour: a card, or a slide's background. */
std::optional<ColourTrim> findWhite(const Statistics &statistics)
{
	auto zones = statistics.zones;
	const auto end = std::partition(zones.begin(), zones.end(), usable);
	/* With most of the view clipped, what is left is the specimen. */
	if (end - zones.begin() < std::ssize(zones) / 4)
		return std::nullopt;

	const auto brighter = zones.begin() + (end - zones.begin()) / 3;
	std::nth_element(zones.begin(), brighter, end, [](const Colour &a, const Colour &b) {
		return a.red + a.green + a.blue > b.red + b.green + b.blue;
	});
	double red = 0, green = 0, blue = 0;
	for (const Colour &zone : std::span(zones.begin(), brighter)) {
		red += zone.red;
		green += zone.green;
		blue += zone.blue;
	}
	return ColourTrim{ green / red, green / blue };
}

double approach(double gain, double wanted)
{
	return std::abs(wanted / gain - 1) < kTolerance ? gain : std::lerp(gain, wanted, kSpeed);
}

} // namespace

void WhiteBalance::addControls(Context &context)
{
	context.software.add({ V4L2_CID_AUTO_WHITE_BALANCE, 0, 1, !context.caps.balancesWhite });
	context.software.add({ V4L2_CID_DO_WHITE_BALANCE, 0, 0, 0 });
	for (const uint32_t id : { kCidRedGain, kCidBlueGain })
		context.software.add({ id, kUnity / 4, kUnity * 4, kUnity });
}

void WhiteBalance::controlSet(Context &context, uint32_t id)
{
	if (id == V4L2_CID_DO_WHITE_BALANCE) {
		context.software.set(V4L2_CID_AUTO_WHITE_BALANCE, 0);
		tries_ = kTries;
	} else if (context.software[V4L2_CID_AUTO_WHITE_BALANCE]) {
		tries_ = 0;
	}
	publish(context);
}

void WhiteBalance::process(Context &context, const bridge::FrameInfo &, const Statistics *statistics)
{
	if (statistics && tries_)
		balanceOnce(context, *statistics);
	else if (statistics && context.software[V4L2_CID_AUTO_WHITE_BALANCE] && !context.raw)
		follow(context, *statistics);
	publish(context);
}

void WhiteBalance::follow(const Context &context, const Statistics &statistics)
{
	const std::optional<ColourTrim> wanted = findLight(statistics, float(context.encodingGamma()));
	if (!wanted)
		return;
	if (context.starting)
		gains_ = *wanted;
	else
		gains_ = { approach(gains_.red, wanted->red), approach(gains_.blue, wanted->blue) };
}

void WhiteBalance::balanceOnce(Context &context, const Statistics &statistics)
{
	if (const std::optional<ColourTrim> white = findWhite(statistics)) {
		const ColourTrim trim = context.caps.rules->missingBalance(context.mode, context.settings);
		context.software.set(kCidRedGain, int(std::lround(white->red / trim.red * kUnity)));
		context.software.set(kCidBlueGain, int(std::lround(white->blue / trim.blue * kUnity)));
		tries_ = 0;
	} else if (--tries_ == 0) {
		log::error("cannot set the white balance: the picture is too bright or too dark");
	}
}

void WhiteBalance::publish(Context &context) const
{
	const Controls &controls = context.software;
	ColourTrim gains{ double(controls[kCidRedGain]) / kUnity, double(controls[kCidBlueGain]) / kUnity };
	if (controls[V4L2_CID_AUTO_WHITE_BALANCE])
		gains = context.raw ? ColourTrim() : gains_;

	/* A gain below 1 would pull its channel out of the clipped highlights, and tint them. */
	const double least = std::min({ gains.red, 1.0, gains.blue });
	context.balance = { gains.red / least, 1 / least, gains.blue / least };
}

void WhiteBalance::prepare(const Context &context, decode::Corrections &corrections) const
{
	const ColourTrim trim = context.caps.rules->missingBalance(context.mode, context.settings);
	corrections.tone.red *= context.balance[0] * trim.red;
	corrections.tone.green *= context.balance[1];
	corrections.tone.blue *= context.balance[2] * trim.blue;
}

Algorithm::Need WhiteBalance::need(const Context &) const
{
	return tries_ ? Need::Preview : Need::Nothing;
}

} // namespace sn9c::algorithms
