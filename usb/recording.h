// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdio>

#include "usb/packet_store.h"
#include "usb/scan.h"

namespace sn9c::usb {

/* What one device said in a usbmon capture. */
struct Recording {
	struct Control {
		Setup setup;
		/* What was written, or what was answered. */
		std::vector<uint8_t> data;
		/* An errno, or 0. */
		int error = 0;
	};

	/* The video from one choice of an alternate setting to the next. */
	struct Stream {
		/* How many control transfers came before its first packet, and before its last. */
		size_t controlsBefore = 0;
		size_t controlsBeforeEnd = 0;
		/* Its first packet in the store, and the place after its last. */
		PacketStore::Position begin = 0, end = 0;
	};

	Description description;
	std::vector<Control> controls;
	/* Only those with picture data. */
	std::vector<Stream> streams;
	PacketStore packets;
};

/* The wanted devices of a pcap or pcapng file, which this closes. An error if there is none. */
Result<std::vector<Recording>> readRecordings(FILE *file, Filter wanted);

} // namespace sn9c::usb
