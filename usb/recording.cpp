// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/recording.h"

#include <cstring>
#include <map>

#include <linux/usb/ch9.h>
#include <pcap/pcap.h>
#include <pcap/usb.h>

namespace sn9c::usb {

namespace {

using Bytes = std::span<const uint8_t>;

constexpr size_t kLargestPacket = largestPacket(Speed::High);

/* The events of one address on one bus. */
class Conversation
{
public:
	void control(const pcap_usb_header_mmapped &header, Bytes data);
	void video(const pcap_usb_header_mmapped &header, Bytes data);
	std::optional<Recording> finish(Filter wanted);

private:
	void completed(Recording::Control control);

	std::map<uint64_t, Recording::Control> submitted_;
	std::vector<uint8_t> device_, configuration_;
	Recording recording_;
	bool streamOpen_ = false;
};

void Conversation::control(const pcap_usb_header_mmapped &header, Bytes data)
{
	if (header.event_type == URB_SUBMIT) {
		const pcap_usb_setup &setup = header.s.setup;
		submitted_[header.id] = { { setup.bmRequestType, setup.bRequest, setup.wValue, setup.wIndex },
					  { data.begin(), data.end() } };
		return;
	}

	auto submitted = submitted_.extract(header.id);
	if (!submitted)
		return;
	Recording::Control &control = submitted.mapped();
	if (header.status)
		control.error = header.status == -EPIPE ? EPIPE : EIO;
	if (control.setup.isRead())
		control.data.assign(data.begin(), data.end());
	completed(std::move(control));
}

void Conversation::completed(Recording::Control control)
{
	const Setup &setup = control.setup;
	if ((setup.requestType & USB_TYPE_MASK) == USB_TYPE_VENDOR) {
		recording_.controls.push_back(std::move(control));
	} else if (setup.request == USB_REQ_SET_INTERFACE && setup.index == 0) {
		streamOpen_ = false;
	} else if (setup.requestType == USB_DIR_IN && setup.request == USB_REQ_GET_DESCRIPTOR) {
		/* The kernel first reads only the start of each. */
		if (setup.value == USB_DT_DEVICE << 8 && control.data.size() == USB_DT_DEVICE_SIZE)
			device_ = control.data;
		else if (setup.value == USB_DT_CONFIG << 8 && control.data.size() > configuration_.size())
			configuration_ = control.data;
	}
}

/*
 * The data are the descriptors of the packets, followed by the transfer's buffer
 * as far as it was captured.
 */
void Conversation::video(const pcap_usb_header_mmapped &header, Bytes data)
{
	if (header.event_type != URB_COMPLETE || header.ndesc > data.size() / sizeof(usb_isodesc))
		return;
	const Bytes buffer = data.subspan(header.ndesc * sizeof(usb_isodesc));

	for (size_t i = 0; i < header.ndesc; i++) {
		usb_isodesc packet;
		std::memcpy(&packet, &data[i * sizeof packet], sizeof packet);
		const bool captured = packet.len <= kLargestPacket && packet.offset <= buffer.size() &&
				      packet.len <= buffer.size() - packet.offset;
		const Bytes bytes =
			captured && !packet.status ? buffer.subspan(packet.offset, packet.len) : Bytes();

		if (!streamOpen_ && bytes.empty())
			continue;
		if (!std::exchange(streamOpen_, true))
			recording_.streams.push_back({ .controlsBefore = recording_.controls.size(),
						       .begin = recording_.packets.end() });
		recording_.packets.append({ bytes, !packet.status && (captured || !packet.len) });
		recording_.streams.back().controlsBeforeEnd = recording_.controls.size();
		recording_.streams.back().end = recording_.packets.end();
	}
}

std::optional<Recording> Conversation::finish(Filter wanted)
{
	device_.insert(device_.end(), configuration_.begin(), configuration_.end());
	Result<Description> description = describe(device_);
	if (configuration_.empty() || !description || !wanted(description->id))
		return std::nullopt;
	recording_.description = description.take();
	return std::move(recording_);
}

} // namespace

Result<std::vector<Recording>> readRecordings(FILE *file, Filter wanted)
{
	char reason[PCAP_ERRBUF_SIZE];
	const std::unique_ptr<pcap_t, void (*)(pcap_t *)> capture(pcap_fopen_offline(file, reason),
								  pcap_close);
	if (!capture) {
		std::fclose(file);
		return fail(EINVAL, "it is cut short, or no pcap or pcapng file ({})", reason);
	}
	if (pcap_datalink(capture.get()) != DLT_USB_LINUX_MMAPPED)
		return fail(EINVAL, "it is no USB capture; capture on a usbmon interface");

	std::map<std::pair<uint16_t, uint8_t>, Conversation> conversations;
	pcap_pkthdr *frame = nullptr;
	const uint8_t *bytes = nullptr;
	int result = 0;
	while ((result = pcap_next_ex(capture.get(), &frame, &bytes)) == 1) {
		pcap_usb_header_mmapped header;
		if (frame->caplen < sizeof header)
			continue;
		std::memcpy(&header, bytes, sizeof header);
		const Bytes data(bytes + sizeof header, frame->caplen - sizeof header);

		Conversation &conversation = conversations[{ header.bus_id, header.device_address }];
		if (header.transfer_type == URB_CONTROL)
			conversation.control(header, data);
		else if (header.transfer_type == URB_ISOCHRONOUS && header.endpoint_number == kVideoEndpoint)
			conversation.video(header, data);
	}
	if (result != PCAP_ERROR_BREAK)
		return fail(EINVAL,
			    "it is cut short or damaged ({}); `tcpdump -r FILE -w NEW` saves the part that "
			    "is whole",
			    pcap_geterr(capture.get()));

	std::vector<Recording> recordings;
	for (auto &[address, conversation] : conversations) {
		if (std::optional<Recording> recording = conversation.finish(wanted))
			recordings.push_back(std::move(*recording));
	}
	if (recordings.empty())
		return fail(ENODEV,
			    "it holds no supported camera; start the capture before you plug the camera in");
	return recordings;
}

} // namespace sn9c::usb
