// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpia2/descriptors.h"

#include <endian.h>
#include <linux/usb/ch9.h>

#include "sim/cpia2/cpia2.h"

namespace sn9c::sim::cpia2 {

namespace {

constexpr uint8_t kBulkAlternate = 1;
constexpr uint8_t kFullSpeedPacket = 64;

template<class Descriptor>
void append(std::vector<uint8_t> &out, const Descriptor &descriptor)
{
	const auto *bytes = reinterpret_cast<const uint8_t *>(&descriptor);
	for (int i = 0; i < descriptor.bLength; i++)
		out.push_back(bytes[i]);
}

std::vector<uint8_t> alternateSettings()
{
	std::vector<uint8_t> out;
	for (size_t alternate = 0; alternate < kPacketSizes.size(); alternate++) {
		const usb_interface_descriptor interface = {
			.bLength = USB_DT_INTERFACE_SIZE,
			.bDescriptorType = USB_DT_INTERFACE,
			.bAlternateSetting = uint8_t(alternate),
			.bNumEndpoints = alternate > 0,
			.bInterfaceClass = USB_CLASS_VENDOR_SPEC,
		};
		const bool bulk = alternate == kBulkAlternate;
		const usb_endpoint_descriptor endpoint = {
			.bLength = USB_DT_ENDPOINT_SIZE,
			.bDescriptorType = USB_DT_ENDPOINT,
			.bEndpointAddress = kStreamEndpoint,
			.bmAttributes = uint8_t(bulk ? USB_ENDPOINT_XFER_BULK : USB_ENDPOINT_XFER_ISOC),
			.wMaxPacketSize = htole16(bulk ? kFullSpeedPacket : kPacketSizes[alternate]),
			.bInterval = !bulk,
		};
		append(out, interface);
		if (interface.bNumEndpoints)
			append(out, endpoint);
	}
	return out;
}

} // namespace

std::vector<uint8_t> makeDescriptors(uint16_t product)
{
	const std::vector<uint8_t> settings = alternateSettings();
	const usb_device_descriptor device = {
		.bLength = USB_DT_DEVICE_SIZE,
		.bDescriptorType = USB_DT_DEVICE,
		.bcdUSB = htole16(0x0110),
		.bMaxPacketSize0 = kFullSpeedPacket,
		.idVendor = htole16(kVendor),
		.idProduct = htole16(product),
		.bcdDevice = htole16(kRelease),
		.iProduct = 1,
		.bNumConfigurations = 1,
	};
	const usb_config_descriptor configuration = {
		.bLength = USB_DT_CONFIG_SIZE,
		.bDescriptorType = USB_DT_CONFIG,
		.wTotalLength = htole16(USB_DT_CONFIG_SIZE + settings.size()),
		.bNumInterfaces = 1,
		.bConfigurationValue = 1,
		.bmAttributes = USB_CONFIG_ATT_ONE,
		.bMaxPower = 250,
	};

	std::vector<uint8_t> out;
	append(out, device);
	append(out, configuration);
	out.insert(out.end(), settings.begin(), settings.end());
	return out;
}

} // namespace sn9c::sim::cpia2
