// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/unique_fd.h"
#include "usb/device.h"

namespace sn9c::usb {

/*
 * The video packets of a recording, in their order and without their times. They can come to gigabytes, and
 * the capture may be a pipe that cannot be read twice. So all but the latest go to a nameless temporary file.
 * If that cannot be written, the log says so and they stay in memory.
 */
class PacketStore
{
public:
	using Position = uint64_t;

	/* Where the next packet will be. */
	Position end() const { return inFile_ + latest_.size(); }
	void append(const Packet &packet);

	/* Moves the position on to the next packet. The data of this one are in the buffer. */
	Result<Packet> read(Position &position, std::vector<uint8_t> &buffer) const;

private:
	Status spill();
	Status copy(Position from, void *to, size_t bytes) const;

	UniqueFd file_;
	Position inFile_ = 0;
	bool fileFailed_ = false;
	/* What follows the file. No packet lies partly in each. */
	std::vector<uint8_t> latest_;
};

} // namespace sn9c::usb
