// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/framer.h"

namespace sn9c::bridge::sonix {

/* What lies between two headers. */
struct Payload {
	size_t capacity;
	/* Bytes left free at the start of each frame, for a JPEG header. */
	size_t headroom = 0;
	/* The length of an uncompressed frame, and one row's share of it; 0 for a compressed one. */
	size_t rawBytes = 0;
	size_t rawWidth = 0;
};

/* Collects frames of which each is ended by a header that reports on it. A subclass finds the headers. */
class HeaderFramer : public Framer
{
public:
	static constexpr std::array<uint8_t, 6> kMarker{ 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 };
	static constexpr uint8_t kFlagOverflow = 0x08;

	HeaderFramer(const Payload &payload, Receiver receiver);

protected:
	const Payload &payload() const { return payload_; }
	/* Of an uncompressed frame. */
	size_t missingBytes() const { return payload_.rawBytes - frame_.data.size(); }

	/* Notes the time if it is that of the frame's first byte. */
	void open(Clock::time_point time);
	void store(std::span<const uint8_t> bytes);
	/* At a header come these two: the first finds the frame's damage, and the second hands it over. */
	void judge(bool overflowed);
	void close(std::span<const uint8_t> header, Clock::time_point time);

private:
	bool isShifted() const;

	Payload payload_;
	bool opened_ = false;
	bool afterFirstHeader_ = false;
};

} // namespace sn9c::bridge::sonix
