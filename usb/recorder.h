// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <mutex>

#include <pcap/pcap.h>
#include <pcap/usb.h>

#include "usb/device.h"

namespace sn9c::usb {

/* Writes USB transfers as usbmon would have captured them. Any thread may use it. */
class Recorder
{
public:
	static Result<std::shared_ptr<Recorder>> create(const std::string &path, bool withPictures);

	/* Records the enumeration of a device, and returns the address under which to record the rest. */
	unsigned addDevice(const Description &description);

	/* From now on, packets of the video endpoint are recorded until they have taken so many bytes. */
	void limitVideo(size_t bytes);

	void control(unsigned address, const Setup &setup, std::span<const uint8_t> data,
		     const Result<size_t> &result);
	void alternate(unsigned address, int alternate, const Status &status);
	void packet(unsigned address, const Packet &packet);
	void interrupt(unsigned address, std::span<const uint8_t> data);

private:
	Recorder(std::string path, pcap_dumper_t *dumper, bool withPictures)
		: path_(std::move(path)), dumper_(dumper, pcap_dump_close), withPictures_(withPictures)
	{}

	pcap_usb_header_mmapped begin(unsigned address, uint8_t type, uint8_t endpoint);
	void write(pcap_usb_header_mmapped header, std::span<const uint8_t> first,
		   std::span<const uint8_t> second = {});
	void reportFailure();

	std::string path_;
	std::unique_ptr<pcap_dumper_t, void (*)(pcap_dumper_t *)> dumper_;
	bool withPictures_;

	std::mutex mutex_;
	std::vector<uint8_t> record_;
	uint64_t roomForVideo_ = UINT64_MAX;
	uint64_t transfers_ = 0;
	unsigned devices_ = 0;
	bool failed_ = false;
};

} // namespace sn9c::usb
