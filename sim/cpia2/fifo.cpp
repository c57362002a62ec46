// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpia2/fifo.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sn9c::sim::cpia2 {

namespace {

constexpr uint8_t kMarkerPrefix = 0xff;

} // namespace

void Fifo::push(std::span<const uint8_t> frame)
{
	bytes_.erase(bytes_.begin(), bytes_.begin() + sent_);
	sent_ = 0;
	if (std::exchange(markerBegun_, false))
		frame = frame.subspan(1);

	/* The first frame has both of its markers, but half of it is missing. */
	if (frames_++ == 0) {
		bytes_.insert(bytes_.end(), frame.begin(), frame.begin() + frame.size() / 2);
		frame = frame.last(2);
	}
	bytes_.insert(bytes_.end(), frame.begin(), frame.end());
}

size_t Fifo::pop(std::span<uint8_t> packet)
{
	if (waiting() == 0)
		return 0;

	const size_t room = packet.size() - kChecksumSize;
	size_t length = std::min(room, waiting());
	std::copy_n(&bytes_[sent_], length, packet.begin());
	sent_ += length;

	/*
	 * The chip sometimes sends the next frame's first byte early. When is
	 * unknown: here, every other time.
	 */
	if (length < room && frames_ % 2 == 0) {
		packet[length++] = kMarkerPrefix;
		markerBegun_ = true;
	}

	const unsigned sum = std::accumulate(packet.begin(), packet.begin() + length, 0U);
	packet[length++] = sum & 0xff;
	packet[length++] = sum >> 8 & 0xff;
	return length;
}

} // namespace sn9c::sim::cpia2
