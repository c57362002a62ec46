// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/framer.h"

namespace sn9c::bridge::cpia2 {

/* Each packet ends in the sum of its other bytes, low byte first. */
constexpr size_t kSumBytes = 2;

/* Checks each packet's sum, and cuts the stream into JPEG files at the markers on packet boundaries. */
class Cpia2Framer : public Framer
{
public:
	using Framer::Framer;

	void feed(const usb::Packet &packet) override;

private:
	void begin(std::span<const uint8_t> payload, Clock::time_point time);

	/* The last three bytes of the stream, because an end marker may be split between packets. */
	uint32_t tail_ = 0;
};

} // namespace sn9c::bridge::cpia2
