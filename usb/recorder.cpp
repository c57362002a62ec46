// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/recorder.h"

#include <fcntl.h>
#include <linux/usb/ch9.h>

#include "base/log.h"

namespace sn9c::usb {

namespace {

constexpr int kSnapLength = 1 << 16;
constexpr unsigned kAddressesPerBus = 127;

/* usbmon's marks for "no setup packet here" and "no data here". */
constexpr char kNoSetup = '-';
constexpr char kNoData = '<';

template<class T>
std::span<const uint8_t> bytesOf(const T &value)
{
	return { reinterpret_cast<const uint8_t *>(&value), sizeof value };
}

} // namespace

Result<std::shared_ptr<Recorder>> Recorder::create(const std::string &path, bool withPictures)
{
	/* Never over an earlier recording, and pictures are for the owner's eyes. */
	const int fd =
		open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, withPictures ? 0600 : 0644);
	FILE *file = fd < 0 ? nullptr : fdopen(fd, "w");
	if (!file)
		return fail(EINVAL, "{}; give --record the name of a new file",
			    systemError("cannot create " + path).reason);

	const std::unique_ptr<pcap_t, void (*)(pcap_t *)> format(
		pcap_open_dead(DLT_USB_LINUX_MMAPPED, kSnapLength), pcap_close);
	pcap_dumper_t *dumper = pcap_dump_fopen(format.get(), file);
	if (!dumper)
		return fail(EIO, "cannot write {}: {}", path, pcap_geterr(format.get()));
	return std::shared_ptr<Recorder>(new Recorder(path, dumper, withPictures));
}

unsigned Recorder::addDevice(const Description &description)
{
	unsigned address = 0;
	{
		const std::lock_guard lock(mutex_);
		address = devices_++;
	}

	const std::span<const uint8_t> all = description.descriptors;
	const size_t split = std::min<size_t>(all.size(), USB_DT_DEVICE_SIZE);
	control(address, { USB_DIR_IN, USB_REQ_GET_DESCRIPTOR, USB_DT_DEVICE << 8 }, all.first(split), split);
	control(address, { USB_DIR_IN, USB_REQ_GET_DESCRIPTOR, USB_DT_CONFIG << 8 }, all.subspan(split),
		all.size() - split);
	return address;
}

void Recorder::control(unsigned address, const Setup &setup, std::span<const uint8_t> data,
		       const Result<size_t> &result)
{
	const std::lock_guard lock(mutex_);
	const pcap_usb_header_mmapped common =
		begin(address, URB_CONTROL, setup.isRead() ? URB_TRANSFER_IN : 0);

	pcap_usb_header_mmapped submit = common;
	submit.event_type = URB_SUBMIT;
	submit.setup_flag = 0;
	submit.status = -EINPROGRESS;
	submit.urb_len = data.size();
	submit.s.setup = { setup.requestType, setup.request, setup.value, setup.index,
			   uint16_t(data.size()) };
	write(submit, setup.isRead() ? data.first(0) : data);

	pcap_usb_header_mmapped complete = common;
	complete.status = -result.code();
	complete.urb_len = result ? *result : 0;
	write(complete, data.first(setup.isRead() ? complete.urb_len : 0));

	/* What led up to a crash is what a recording is for. */
	pcap_dump_flush(dumper_.get());
	reportFailure();
}

void Recorder::alternate(unsigned address, int alternate, const Status &status)
{
	const Result<size_t> result = status ? Result<size_t>(0) : status.error();
	control(address, { USB_RECIP_INTERFACE, USB_REQ_SET_INTERFACE, uint16_t(alternate) }, {}, result);
}

void Recorder::limitVideo(size_t bytes)
{
	const std::lock_guard lock(mutex_);
	roomForVideo_ = bytes;
}

void Recorder::packet(unsigned address, const Packet &packet)
{
	const std::lock_guard lock(mutex_);
	if (!roomForVideo_)
		return;
	pcap_usb_header_mmapped header = begin(address, URB_ISOCHRONOUS, kVideoEndpoint);
	header.urb_len = packet.data.size();
	header.s.iso = { packet.intact ? 0 : 1, 1 };
	header.interval = 1;
	header.ndesc = 1;

	const usb_isodesc descriptor{ packet.intact ? 0 : -EPROTO, 0, header.urb_len };
	write(header, bytesOf(descriptor), withPictures_ ? packet.data : packet.data.first(0));
	roomForVideo_ -= std::min<uint64_t>(roomForVideo_, record_.size());
}

void Recorder::interrupt(unsigned address, std::span<const uint8_t> data)
{
	const std::lock_guard lock(mutex_);
	pcap_usb_header_mmapped header = begin(address, URB_INTERRUPT, kButtonEndpoint);
	header.urb_len = data.size();
	write(header, data);
}

pcap_usb_header_mmapped Recorder::begin(unsigned address, uint8_t type, uint8_t endpoint)
{
	const auto now = std::chrono::system_clock::now().time_since_epoch();
	return { .id = ++transfers_,
		 .event_type = URB_COMPLETE,
		 .transfer_type = type,
		 .endpoint_number = endpoint,
		 .device_address = uint8_t(1 + address % kAddressesPerBus),
		 .bus_id = uint16_t(1 + address / kAddressesPerBus),
		 .setup_flag = kNoSetup,
		 .ts_sec = now / 1s,
		 .ts_usec = int32_t(now % 1s / 1us) };
}

void Recorder::write(pcap_usb_header_mmapped header, std::span<const uint8_t> first,
		     std::span<const uint8_t> second)
{
	header.data_len = first.size() + second.size();
	header.data_flag = header.data_len ? 0 : kNoData;

	record_.clear();
	for (const std::span<const uint8_t> part : { bytesOf(header), first, second })
		record_.insert(record_.end(), part.begin(), part.end());

	const pcap_pkthdr frame{ { time_t(header.ts_sec), header.ts_usec },
				 uint32_t(record_.size()),
				 uint32_t(record_.size()) };
	pcap_dump(reinterpret_cast<uint8_t *>(dumper_.get()), &frame, record_.data());
	reportFailure();
}

/* pcap_dump() returns nothing, and after a failure writes no more, so a later flush would succeed. */
void Recorder::reportFailure()
{
	if (std::ferror(pcap_dump_file(dumper_.get())) && !std::exchange(failed_, true))
		log::error("{}; the recording is incomplete", systemError("cannot write " + path_).reason);
}

} // namespace sn9c::usb
