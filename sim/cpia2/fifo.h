// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace sn9c::sim::cpia2 {

/* Cuts the frames of one stream into packets. */
class Fifo
{
public:
	static constexpr size_t kChecksumSize = 2;

	size_t waiting() const { return bytes_.size() - sent_; }

	/* Queues a whole JPEG file. */
	void push(std::span<const uint8_t> frame);

	/* Fills the packet, or as much as is waiting, and ends it with the checksum. Returns its length. */
	size_t pop(std::span<uint8_t> packet);

private:
	std::vector<uint8_t> bytes_;
	size_t sent_ = 0;
	unsigned frames_ = 0;
	bool markerBegun_ = false;
};

} // namespace sn9c::sim::cpia2
