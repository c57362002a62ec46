// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/faults.h"

#include <algorithm>
#include <charconv>

#include "base/text.h"
#include "sim/models.h"

namespace sn9c::sim {

namespace {

constexpr uint32_t kMostAdded = 1 << 20;

constexpr struct {
	std::string_view name;
	Faults::Number Faults::*member;
	uint32_t least;
	uint32_t most = UINT32_MAX;
} kNumbers[] = {
	{ "lost-packet", &Faults::lostPacket, 1 },
	{ "short-packet", &Faults::shortPacket, 1 },
	{ "corrupt-packet", &Faults::corruptPacket, 1 },
	{ "repeat-packet", &Faults::repeatPacket, 1 },
	{ "false-header", &Faults::falseHeader, 1 },
	{ "padding", &Faults::padding, 1, kMostAdded },
	{ "missing-bytes", &Faults::missingBytes, 1 },
	{ "missing-rows", &Faults::missingRows, 1 },
	{ "strain-codes", &Faults::strainCodes, 1 },
	{ "noise", &Faults::noise, 1, 100 },
	{ "hot-pixels", &Faults::hotPixels, 1, 10000 },
	{ "flicker", &Faults::flicker, 1, 1000 },
	{ "lamp", &Faults::lamp, 1500, 20000 },
	{ "slow-start", &Faults::slowStart, 1 },
	{ "slow-wake", &Faults::slowWake, 1 },
	{ "stall", &Faults::stall, 1 },
	{ "timeout", &Faults::timeout, 1 },
	{ "bandwidth", &Faults::bandwidth, 0 },
	{ "bandwidth-for", &Faults::bandwidthFor, 0 },
	{ "unplug", &Faults::unplug, 1 },
	{ "unplug-after", &Faults::unplugAfter, 1 },
	{ "unplug-streaming", &Faults::unplugStreaming, 0 },
	{ "unplug-count", &Faults::unplugCount, 0 },
	{ "replug", &Faults::replug, 0 },
	{ "replug-count", &Faults::replugCount, 0 },
	{ "reset-after", &Faults::resetAfter, 0 },
	{ "reset-idle", &Faults::resetIdle, 1 },
	{ "freeze-after", &Faults::freezeAfter, 0 },
	{ "button", &Faults::button, 1 },
};

constexpr struct {
	std::string_view name;
	bool Faults::*member;
} kSwitches[] = {
	{ "i2c-busy", &Faults::i2cBusy },
	{ "bandwidth-enomem", &Faults::bandwidthEnomem },
	{ "full-speed", &Faults::fullSpeed },
	{ "gains-by-colour", &Faults::gainsByColour },
	{ "upside-down", &Faults::upsideDown },
	{ "refuse-mask", &Faults::refuseMask },
	{ "refuse-call", &Faults::refuseCall },
	{ "deaf-asleep", &Faults::deafAsleep },
	{ "hostile-product", &Faults::hostileProduct },
};

constexpr struct {
	std::string_view name;
	DescriptorLie lie;
} kLies[] = {
	{ "no-video", DescriptorLie::NoVideo },
	{ "huge", DescriptorLie::Huge },
	{ "tiny", DescriptorLie::Tiny },
	{ "reversed", DescriptorLie::Reversed },
	{ "one-setting", DescriptorLie::OneSetting },
	{ "malformed", DescriptorLie::Malformed },
};

template<class Table>
std::string namesOf(const Table &table)
{
	std::string names;
	for (const auto &row : table)
		names.append(names.empty() ? "" : ", ").append(row.name);
	return names;
}

Status addLight(Faults &faults, std::string_view value)
{
	const auto parts = split(value, '@');
	const auto after = parts.size() == 2 ? parseNumber(parts[1]) : std::nullopt;
	double factor = -1;
	if (!after || std::from_chars(parts[0].begin(), parts[0].end(), factor).ptr != parts[0].end() ||
	    !(factor >= 0 && factor <= kBrightestLight))
		return fail(EINVAL, "write light=FACTOR@MS, with a factor of 0 to {}", kBrightestLight);

	const LightChange change{ factor, *after * Time(1ms) };
	faults.lights.insert(
		std::find_if(faults.lights.begin(), faults.lights.end(),
			     [&](const LightChange &other) { return other.after > change.after; }),
		change);
	return {};
}

Status add(Faults &faults, std::string_view text)
{
	const std::string_view name = text.substr(0, text.find('='));
	const std::string_view value = text.substr(std::min(name.size() + 1, text.size()));

	for (const auto &row : kNumbers) {
		if (row.name != name)
			continue;
		const auto number = parseNumber(value);
		if (!number || *number < row.least)
			return fail(EINVAL, "write {}=N, with a whole number from {} up", name, row.least);
		if (*number > row.most)
			return fail(EINVAL, "write {}=N, with a number up to {}", name, row.most);
		faults.*row.member = number;
		return {};
	}
	for (const auto &row : kSwitches) {
		if (row.name != name)
			continue;
		if (name != text)
			return fail(EINVAL, "write {} with no value", name);
		faults.*row.member = true;
		return {};
	}
	if (name == "descriptors") {
		for (const auto &row : kLies) {
			if (row.name == value) {
				faults.descriptors = row.lie;
				return {};
			}
		}
		return fail(EINVAL, "write descriptors=KIND, with one of {}", namesOf(kLies));
	}
	if (name == "light")
		return addLight(faults, value);
	return fail(EINVAL, "the faults are {}, {}, descriptors, light", namesOf(kNumbers),
		    namesOf(kSwitches));
}

} // namespace

Result<std::vector<Faults>> parseFaults(const std::vector<std::string> &texts, size_t cameras)
{
	std::vector<Faults> result(cameras);
	for (const std::string &text : texts) {
		std::span<Faults> targets = result;
		std::string_view fault = text;
		if (const size_t colon = fault.find(':'); colon != std::string_view::npos) {
			const auto position = parseNumber(fault.substr(0, colon));
			if (!position || *position < 1 || *position > cameras)
				return fail(EINVAL,
					    "bad fault '{}': before the colon, give a camera from 1 to {}",
					    printable(text), cameras);
			targets = targets.subspan(*position - 1, 1);
			fault.remove_prefix(colon + 1);
		}
		for (Faults &faults : targets)
			if (const Status added = add(faults, fault); !added)
				return fail(EINVAL, "bad fault '{}': {}", printable(text),
					    added.error().reason);
	}
	return result;
}

} // namespace sn9c::sim
