// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/settings.h"

#include <charconv>
#include <climits>

#include "base/algorithm.h"
#include "base/text.h"
#include "bridge/catalog.h"
#include "sim/models.h"

namespace sn9c::app {

namespace {

using Text = const std::string &;

/* As many as the kernel has for video nodes. */
constexpr int kHighestVideoNumber = 255;

template<class T>
Status assign(T &target, Result<T> value)
{
	target = TRY(std::move(value));
	return {};
}

/* Whether the text is the second of two words. */
Result<bool> choose(std::string_view text, std::string_view first, std::string_view second)
{
	const std::string word = lowerCase(text);
	if (word != first && word != second)
		return fail(EINVAL, "give {} or {}", first, second);
	return word == second;
}

Result<int> parseInteger(std::string_view text, int least, int most)
{
	const std::optional<uint32_t> number = parseNumber(text);
	const int64_t value = trimmed(text) == "-1" ? -1 : number ? int64_t(*number) : INT64_MIN;
	if (value < least || value > most)
		return fail(EINVAL, "give whole numbers from {} to {}", least, most);
	return int(value);
}

Result<std::vector<int>> parseList(std::string_view text, int least, int most)
{
	std::vector<int> values;
	for (const std::string_view item : split(text, ','))
		values.push_back(TRY(parseInteger(item, least, most)));
	if (values.size() > kMostCameras)
		return fail(EINVAL, "give {} values at most, one for each camera", kMostCameras);
	return values;
}

Status setForceMunmap(Options &options, Text text)
{
	/* A word is for every camera, and digits are the module parameter's list. */
	if (std::isalpha(static_cast<unsigned char>(text.front())))
		return assign(options.nodes.forceMunmap, parseTruth(text));
	return assign(options.forceMunmap, parseList(text, 0, 1));
}

Status addForcedModel(Options &options, Text text)
{
	const std::string lower = lowerCase(text);
	const std::vector<std::string_view> parts = split(lower, '=');
	const ForcedModel forced{ parts.size() > 1 ? std::string(trimmed(parts.front())) : "",
				  std::string(trimmed(parts.back())) };
	TRY(checkSelector(forced.camera));
	if (const Status model = bridge::checkModel(forced.model); !model)
		return fail(EINVAL, "{}; see --list-models", model.error().reason);
	options.forcedModels.push_back(forced);
	return {};
}

Status addModels(Options &options, Text text)
{
	for (const std::string_view model : split(text, ','))
		options.simulate.emplace_back(trimmed(model));
	return {};
}

Status setLight(Options &options, Text text)
{
	const char *end = text.data() + text.size();
	const auto parsed = std::from_chars(text.data(), end, options.light);
	if (parsed.ec != std::errc() || parsed.ptr != end ||
	    !(options.light >= 0 && options.light <= sim::kBrightestLight))
		return fail(EINVAL, "give a factor from 0 to {}, such as 0.125", sim::kBrightestLight);
	return {};
}

Status setCropPolicy(Options &options, Text text)
{
	options.nodes.cropPolicy = TRY(choose(text, "reset-scale", "keep-scale"))
					   ? camera::CropPolicy::KeepScale
					   : camera::CropPolicy::ResetScale;
	return {};
}

Status setFrameSizes(Options &options, Text text)
{
	options.nodes.frameSizes = TRY(choose(text, "discrete", "range")) ? ioctl::FrameSizes::Range
									  : ioctl::FrameSizes::Discrete;
	return {};
}

Status setDebug(Options &options, Text text)
{
	options.debug = log::Level(TRY(parseInteger(text, 0, int(log::Level::Debug))));
	return {};
}

Status setTakeOver(Options &options, Text text)
{
	options.takeOver = TRY(parseTruth(text));
	return {};
}

Status addFault(Options &options, Text text)
{
	options.faults.push_back(text);
	return {};
}

template<std::string Options::*Member>
constexpr Setting path(const char *name)
{
	return { name, [](Options &options, Text text) { return assign<std::string>(options.*Member, text); },
		 nullptr, true };
}

template<bool Options::*Member>
constexpr Setting flag(const char *name)
{
	return { name, [](Options &options, Text text) { return assign(options.*Member, parseTruth(text)); },
		 "yes" };
}

constexpr Setting kSettings[] = {
	flag<&Options::webcam>("webcam"),
	{ "video-nr",
	  [](Options &o, Text text) {
		  return assign(o.videoNumbers, parseList(text, -1, kHighestVideoNumber));
	  } },
	{ "force-munmap", setForceMunmap, "yes" },
	{ "frame-timeout",
	  [](Options &o, Text text) { return assign(o.frameTimeouts, parseList(text, 0, INT_MAX)); } },
	{ "debug", setDebug },
	{ "compat",
	  [](Options &o, Text text) { return assign(o.nodes.oldRules, choose(text, "none", "sn9c102")); } },
	{ "crop-policy", setCropPolicy },
	{ "frame-sizes", setFrameSizes },
	{ "sysfs",
	  [](Options &o, Text text) { return assign(o.systemView, choose(text, "private", "system")); } },
	{ "take-over", setTakeOver, "yes" },
	{ "force-model", addForcedModel },
	path<&Options::firmware>("firmware"),
	path<&Options::record>("record"),
	flag<&Options::recordPictures>("record-pictures"),
	path<&Options::replay>("replay"),
	{ "simulate", addModels },
	path<&Options::scene>("scene"),
	{ "light", setLight },
	flag<&Options::prerecorded>("prerecorded"),
	{ "fault", addFault },
};

} // namespace

std::span<const Setting> settings()
{
	return kSettings;
}

Result<bool> parseTruth(std::string_view text)
{
	constexpr std::string_view kYes[] = { "yes", "true", "on", "1" },
				   kNo[] = { "no", "false", "off", "0" };
	const std::string word = lowerCase(text);
	if (!contains(kYes, word) && !contains(kNo, word))
		return fail(EINVAL, "give yes or no");
	return contains(kYes, word);
}

Status checkSelector(std::string_view selector)
{
	const size_t dash = selector.find('-');
	const bool port = dash != std::string_view::npos && dash + 1 < selector.size() &&
			  selector.find_first_not_of("0123456789.", dash + 1) == std::string_view::npos;
	if (!selector.empty() && !port && !usb::parseId(selector))
		return fail(EINVAL,
			    "'{}' is neither a USB ID such as 0c45:608f nor a port such as 1-2.3; see --list",
			    selector);
	return {};
}

} // namespace sn9c::app
