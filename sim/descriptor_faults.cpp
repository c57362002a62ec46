// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>

#include <linux/usb/ch9.h>

#include "sim/faults.h"

namespace sn9c::sim {

namespace {

/* Places in the descriptors, and in that of an endpoint. */
constexpr size_t kConfiguration = USB_DT_DEVICE_SIZE;
constexpr size_t kAddress = offsetof(usb_endpoint_descriptor, bEndpointAddress);
constexpr size_t kAttributes = offsetof(usb_endpoint_descriptor, bmAttributes);
constexpr size_t kPacketSize = offsetof(usb_endpoint_descriptor, wMaxPacketSize);
constexpr size_t kInterval = offsetof(usb_endpoint_descriptor, bInterval);

void setWord(uint8_t *field, size_t value)
{
	field[0] = value;
	field[1] = value >> 8;
}

} // namespace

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
