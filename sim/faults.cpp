// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/faults.h"

#include <algorithm>
#include <charconv>

#include <linux/usb/ch9.h>

#include "base/text.h"
#include "sim/models.h"

namespace sn9c::sim {

namespace {

constexpr uint32_t kMostAdded = 1 << 20;

/* Places in the descriptors, and in that of an endpoint. */
constexpr size_t kConfiguration = USB_DT_DEVICE_SIZE;
constexpr size_t kAddress = offsetof(usb_endpoint_descriptor, bEndpointAddress);
constexpr size_t kAttributes = offsetof(usb_endpoint_descriptor, bmAttributes);
constexpr size_t kPacketSize = offsetof(usb_endpoint_descriptor, wMaxPacketSize);
constexpr size_t kInterval = offsetof(usb_endpoint_descriptor, bInterval);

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

void setWord(uint8_t *field, size_t value)
{
	field[0] = value;
	field[1] = value >> 8;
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

std::vector<uint8_t> atFullSpeed(std::vector<uint8_t> descriptors)
{
	constexpr size_t kLargestOtherPacket = 64;
	/* At high speed an interval is 2 ^ (bInterval - 1) microframes, so this is a millisecond. */
	constexpr int kMillisecond = 4;

	for (size_t at = kConfiguration; at < descriptors.size(); at += descriptors[at]) {
		uint8_t *endpoint = &descriptors[at];
		if (endpoint[1] != USB_DT_ENDPOINT)
			continue;
		const int type = endpoint[kAttributes] & USB_ENDPOINT_XFERTYPE_MASK;
		const size_t size = endpoint[kPacketSize] | endpoint[kPacketSize + 1] << 8;
		const int doublings = std::max(endpoint[kInterval] - kMillisecond, 0);
		if (type == USB_ENDPOINT_XFER_ISOC) {
			setWord(endpoint + kPacketSize, std::min(size, usb::largestPacket(usb::Speed::Full)));
			endpoint[kInterval] = 1 + doublings;
			continue;
		}
		setWord(endpoint + kPacketSize, std::min(size, kLargestOtherPacket));
		if (type == USB_ENDPOINT_XFER_INT)
			endpoint[kInterval] = std::min(1 << doublings, UINT8_MAX);
	}
	return descriptors;
}

std::vector<uint8_t> falsify(std::vector<uint8_t> descriptors, DescriptorLie lie)
{
	std::vector<uint8_t *> endpoints;
	size_t last = 0;
	size_t secondSetting = 0;
	for (size_t at = kConfiguration; at < descriptors.size(); at += descriptors[at]) {
		uint8_t *descriptor = &descriptors[last = at];
		if (descriptor[1] == USB_DT_ENDPOINT && descriptor[kAddress] == usb::kVideoEndpoint)
			endpoints.push_back(descriptor);
		if (descriptor[1] == USB_DT_INTERFACE && !secondSetting &&
		    descriptor[offsetof(usb_interface_descriptor, bAlternateSetting)])
			secondSetting = at;
	}

	switch (lie) {
	case DescriptorLie::None:
		break;
	case DescriptorLie::NoVideo:
		for (uint8_t *endpoint : endpoints)
			endpoint[kAddress] = USB_DIR_IN | 5;
		break;
	case DescriptorLie::Huge:
	case DescriptorLie::Tiny:
		for (uint8_t *endpoint : endpoints)
			setWord(endpoint + kPacketSize, lie == DescriptorLie::Huge ? UINT16_MAX : 1);
		break;
	case DescriptorLie::Reversed:
		for (size_t low = 1, high = endpoints.size() - 1; low < high; low++, high--)
			std::swap_ranges(endpoints[low] + kPacketSize, endpoints[low] + kPacketSize + 2,
					 endpoints[high] + kPacketSize);
		break;
	case DescriptorLie::OneSetting:
		descriptors.resize(secondSetting);
		descriptors[kConfiguration + offsetof(usb_config_descriptor, bNumInterfaces)] = 1;
		setWord(&descriptors[kConfiguration + offsetof(usb_config_descriptor, wTotalLength)],
			secondSetting - kConfiguration);
		break;
	case DescriptorLie::Malformed:
		descriptors[last] = UINT8_MAX;
		break;
	}
	return descriptors;
}

} // namespace sn9c::sim
