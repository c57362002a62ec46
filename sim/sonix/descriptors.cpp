// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/descriptors.h"

#include <linux/usb/audio.h>
#include <linux/usb/ch9.h>

namespace sn9c::sim::sonix {

namespace {

using Bytes = std::vector<uint8_t>;

constexpr uint8_t kBulkEndpoint = 0x82;
constexpr int kMicrophoneUnit = 1;
constexpr int kFeatureUnit = 2;

/* Adds a descriptor, with its length in front. */
void add(Bytes &bytes, const std::vector<int> &fields)
{
	bytes.push_back(fields.size() + 1);
	bytes.insert(bytes.end(), fields.begin(), fields.end());
}

void addVideo(Bytes &bytes, const Layout &layout)
{
	const int bulk = layout.speed == usb::Speed::High ? 512 : 64;
	for (int alternate = 0; alternate < kVideoAlternates; alternate++) {
		const int size = layout.packetSizes[alternate];
		add(bytes, { USB_DT_INTERFACE, kVideoInterface, alternate, 3, USB_CLASS_VENDOR_SPEC, 0xff,
			     0xff, 0 });
		add(bytes,
		    { USB_DT_ENDPOINT, usb::kVideoEndpoint, USB_ENDPOINT_XFER_ISOC, size, size >> 8, 1 });
		add(bytes, { USB_DT_ENDPOINT, kBulkEndpoint, USB_ENDPOINT_XFER_BULK, bulk, bulk >> 8, 0 });
		add(bytes, { USB_DT_ENDPOINT, usb::kButtonEndpoint, USB_ENDPOINT_XFER_INT, 1, 0,
			     layout.buttonInterval });
	}
}

void addAudio(Bytes &bytes, const Audio &audio, usb::Speed speed)
{
	const int lastUnit = audio.controls ? kFeatureUnit : kMicrophoneUnit;
	const int streamUnit = lastUnit + 1;
	Bytes units;
	add(units, { USB_DT_CS_INTERFACE, UAC_INPUT_TERMINAL, kMicrophoneUnit, UAC_INPUT_TERMINAL_MICROPHONE,
		     UAC_INPUT_TERMINAL_MICROPHONE >> 8, 0, 1, 0, 0, 0, 0 });
	if (audio.controls)
		add(units, { USB_DT_CS_INTERFACE, UAC_FEATURE_UNIT, kFeatureUnit, kMicrophoneUnit, 2,
			     audio.controls, 0, 0 });
	add(units, { USB_DT_CS_INTERFACE, UAC_OUTPUT_TERMINAL, streamUnit, UAC_TERMINAL_STREAMING,
		     UAC_TERMINAL_STREAMING >> 8, 0, lastUnit, 0 });

	add(bytes, { USB_DT_INTERFACE, kAudioControlInterface, 0, 0, USB_CLASS_AUDIO,
		     USB_SUBCLASS_AUDIOCONTROL, 0, 0 });
	add(bytes, { USB_DT_CS_INTERFACE, UAC_HEADER, 0x00, 0x01,
		     int(UAC_DT_AC_HEADER_SIZE(1) + units.size()), 0, 1, kAudioStreamInterface });
	bytes.insert(bytes.end(), units.begin(), units.end());

	for (const int alternate : { 0, 1 })
		add(bytes, { USB_DT_INTERFACE, kAudioStreamInterface, alternate, alternate, USB_CLASS_AUDIO,
			     USB_SUBCLASS_AUDIOSTREAMING, 0, 0 });
	add(bytes, { USB_DT_CS_INTERFACE, UAC_AS_GENERAL, streamUnit, 1, UAC_FORMAT_TYPE_I_PCM, 0 });

	/* Mono, 16 bits in 2 bytes. */
	const std::vector<int> &rates = audio.rates;
	std::vector<int> format{ USB_DT_CS_INTERFACE, UAC_FORMAT_TYPE, UAC_FORMAT_TYPE_I, 1, 2, 16,
				 int(rates.size()) };
	for (const int rate : rates)
		format.insert(format.end(), { rate, rate >> 8, rate >> 16 });
	add(bytes, format);

	/* A packet each millisecond, at either speed. */
	add(bytes, { USB_DT_ENDPOINT, kAudioEndpoint,
		     USB_ENDPOINT_XFER_ISOC |
			     (audio.asynchronous ? USB_ENDPOINT_SYNC_ASYNC : USB_ENDPOINT_SYNC_NONE),
		     audio.packetSize, audio.packetSize >> 8, speed == usb::Speed::High ? 4 : 1, 0, 0 });
	add(bytes, { USB_DT_CS_ENDPOINT, UAC_EP_GENERAL, rates.size() > 1 ? UAC_EP_CS_ATTR_SAMPLE_RATE : 0, 0,
		     0, 0 });
}

} // namespace

Layout layoutOf(const Product &product)
{
	Layout layout{ .id = product.id,
		       .release = 0x0101,
		       .product = "USB camera",
		       .packetSizes = { 0, 128, 256, 384, 512, 680, 800, 900, 1023 },
		       .buttonInterval = 100 };
	if (product.chip == Chip::Sn9c103) {
		layout.packetSizes.back() = 1003;
		layout.audio = { .rates = { 8000 }, .asynchronous = true, .packetSize = 20 };
	} else if (product.chip == Chip::Sn9c105) {
		layout.audio = { .rates = { 8000, 16000 },
				 .controls = UAC_CONTROL_BIT(UAC_FU_MUTE) | UAC_CONTROL_BIT(UAC_FU_VOLUME) |
					     UAC_CONTROL_BIT(UAC_FU_AUTOMATIC_GAIN),
				 .packetSize = 64 };
	} else if (product.chip == Chip::Sn9c110 || product.chip == Chip::Sn9c120) {
		layout.milliamps = 100;
	}
	return layout;
}

std::vector<uint8_t> descriptorsOf(const Layout &layout)
{
	Bytes interfaces;
	addVideo(interfaces, layout);
	if (layout.audio)
		addAudio(interfaces, *layout.audio, layout.speed);

	const usb::Id id = layout.id;
	const int total = USB_DT_CONFIG_SIZE + interfaces.size();
	const int version = layout.speed == usb::Speed::High ? 0x0200 : 0x0110;

	/* The only string is the product's. */
	Bytes bytes;
	add(bytes, { USB_DT_DEVICE, version, version >> 8, 0, 0, 0, 64, id.vendor, id.vendor >> 8, id.product,
		     id.product >> 8, layout.release, layout.release >> 8, 0, 1, 0, 1 });
	add(bytes, { USB_DT_CONFIG, total, total >> 8, layout.audio ? 3 : 1, 1, 0, USB_CONFIG_ATT_ONE,
		     layout.milliamps / 2 });
	bytes.insert(bytes.end(), interfaces.begin(), interfaces.end());
	return bytes;
}

} // namespace sn9c::sim::sonix
