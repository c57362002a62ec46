// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix_common/header_framer.h"

namespace sn9c::bridge::sn9c20x {

/*
 * Cuts the stream at its headers. This bridge puts each at the start of a packet, so a frame's bytes are
 * never searched, and may look like a marker.
 */
class PacketFramer : public sonix::HeaderFramer
{
public:
	static constexpr size_t kHeaderSize = 64;

	using HeaderFramer::HeaderFramer;

	/* FrameInfo::luma is left as a mean level. */
	void feed(const usb::Packet &packet) override;

private:
	void finish(std::span<const uint8_t, kHeaderSize> header, Clock::time_point time);
};

} // namespace sn9c::bridge::sn9c20x
