// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/device.h"

#include <thread>

#include <linux/usb/ch9.h>

#include "base/text.h"

namespace sn9c::usb {

namespace {

constexpr uint16_t kUsb2 = 0x0200;
/* The only size that high speed allows, and one that full speed does not. */
constexpr uint16_t kHighSpeedBulkSize = 512;
constexpr size_t kLargestTransaction = 1024;
constexpr int kMostAlternates = 16;

uint16_t word(std::span<const uint8_t> bytes, size_t offset)
{
	return bytes[offset] | bytes[offset + 1] << 8;
}

/* At high speed two bits of wMaxPacketSize count further transactions in the same microframe. */
uint16_t packetSize(uint16_t maxPacketSize, Speed speed)
{
	size_t bytes = maxPacketSize;
	if (speed == Speed::High) {
		const size_t transaction = maxPacketSize & USB_ENDPOINT_MAXP_MASK;
		if (transaction > kLargestTransaction)
			return 0;
		bytes = transaction * (1 + USB_EP_MAXP_MULT(maxPacketSize));
	}
	return bytes <= largestPacket(speed) ? bytes : 0;
}

} // namespace

std::string toString(Id id)
{
	return fmt::format("{:04x}:{:04x}", id.vendor, id.product);
}

std::optional<Id> parseId(std::string_view text)
{
	if (text.size() != 9 || text[4] != ':')
		return std::nullopt;
	const auto vendor = parseNumber(fmt::format("0x{}", text.substr(0, 4)));
	const auto product = parseNumber(fmt::format("0x{}", text.substr(5)));
	if (!vendor || !product)
		return std::nullopt;
	return Id{ uint16_t(*vendor), uint16_t(*product) };
}

Result<Description> describe(std::span<const uint8_t> descriptors, std::optional<Speed> speed)
{
	if (descriptors.size() < USB_DT_DEVICE_SIZE || descriptors[1] != USB_DT_DEVICE)
		return fail(EINVAL, "no device descriptor");

	Description result;
	result.descriptors.assign(descriptors.begin(), descriptors.end());
	result.id = { word(descriptors, offsetof(usb_device_descriptor, idVendor)),
		      word(descriptors, offsetof(usb_device_descriptor, idProduct)) };
	result.release = word(descriptors, offsetof(usb_device_descriptor, bcdDevice));
	result.usb2 = word(descriptors, offsetof(usb_device_descriptor, bcdUSB)) >= kUsb2;

	int alternate = -1; /* of interface 0, while its endpoints are being listed */
	for (auto rest = descriptors.subspan(USB_DT_DEVICE_SIZE); !rest.empty();
	     rest = rest.subspan(rest[0])) {
		if (rest[0] < 2 || rest[0] > rest.size())
			return fail(EINVAL, "a descriptor has an impossible length");

		if (rest[1] == USB_DT_INTERFACE && rest[0] >= USB_DT_INTERFACE_SIZE) {
			const size_t setting = rest[offsetof(usb_interface_descriptor, bAlternateSetting)];
			result.hasAudio |=
				rest[offsetof(usb_interface_descriptor, bInterfaceClass)] == USB_CLASS_AUDIO;
			alternate = -1;
			if (rest[offsetof(usb_interface_descriptor, bInterfaceNumber)] == 0 &&
			    setting < kMostAlternates) {
				alternate = setting;
				result.packetSizes.resize(std::max(result.packetSizes.size(), setting + 1));
			}
		} else if (rest[1] == USB_DT_ENDPOINT && rest[0] >= USB_DT_ENDPOINT_SIZE && alternate >= 0) {
			const int type = rest[offsetof(usb_endpoint_descriptor, bmAttributes)] &
					 USB_ENDPOINT_XFERTYPE_MASK;
			const uint16_t size = word(rest, offsetof(usb_endpoint_descriptor, wMaxPacketSize));
			if (rest[offsetof(usb_endpoint_descriptor, bEndpointAddress)] == kVideoEndpoint &&
			    type == USB_ENDPOINT_XFER_ISOC)
				result.packetSizes[alternate] = size;
			if (!speed && type == USB_ENDPOINT_XFER_BULK && size == kHighSpeedBulkSize &&
			    result.usb2)
				speed = Speed::High;
		}
	}

	result.speed = speed.value_or(Speed::Full);
	for (uint16_t &size : result.packetSizes)
		size = packetSize(size, result.speed);
	return result;
}

void Device::wait(std::chrono::microseconds duration)
{
	std::this_thread::sleep_for(duration);
}

} // namespace sn9c::usb
