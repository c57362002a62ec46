// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix/chips.h"
#include "bridge/sonix_common/header_framer.h"

namespace sn9c::bridge::sonix {

/* Cuts the stream at its headers, which may be split between packets at any byte. */
class SonixFramer : public HeaderFramer
{
public:
	struct Shape {
		HeaderLayout header;
		Payload payload;
	};

	SonixFramer(const Shape &shape, Receiver receiver)
		: HeaderFramer(shape.payload, std::move(receiver)), layout_(shape.header)
	{}

	/* FrameInfo::luma is left as the bridge's raw sum. */
	void feed(const usb::Packet &packet) override;

private:
	std::span<const uint8_t> scan(std::span<const uint8_t> bytes);
	double lumaSum() const;
	void finish(Clock::time_point time);

	HeaderLayout layout_;
	/* As much of a header as has been seen. Until the marker is whole, these bytes may yet be data. */
	std::array<uint8_t, 62> header_{};
	size_t headerBytes_ = 0;
	uint8_t counter_ = 0;
};

} // namespace sn9c::bridge::sonix
