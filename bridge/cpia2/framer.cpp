// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/cpia2/framer.h"

#include <numeric>

namespace sn9c::bridge::cpia2 {

namespace {

constexpr uint8_t kMarker = 0xff, kStartOfImage = 0xd8, kEndOfImage = 0xd9;
constexpr uint32_t kEnd = kMarker << 8 | kEndOfImage;

bool sumMatches(std::span<const uint8_t> payload, std::span<const uint8_t> sum)
{
	return uint16_t(std::accumulate(payload.begin(), payload.end(), 0U)) == (sum[0] | sum[1] << 8);
}

/* The FF of the start marker may have gone out at the end of the packet before. */
bool startsImage(std::span<const uint8_t> payload)
{
	if (payload[0] == kMarker)
		payload = payload.subspan(1);
	/* Inside a picture an FF is followed by a stuffed zero, a restart marker or the end marker. */
	return payload.size() >= 3 && payload[0] == kStartOfImage && payload[1] == kMarker &&
	       payload[2] != 0 && (payload[2] < 0xd0 || payload[2] > kEndOfImage);
}

} // namespace

void Cpia2Framer::feed(const usb::Packet &packet)
{
	if (!packet.intact)
		return spoil("a packet was lost");
	if (packet.data.size() <= kSumBytes)
		return;

	const auto payload = packet.data.first(packet.data.size() - kSumBytes);
	if (!sumMatches(payload, packet.data.last(kSumBytes)))
		return spoil("a packet's checksum is wrong");

	if (startsImage(payload))
		begin(payload, packet.time);
	else if (frame_.data.empty())
		spoil("its start is missing");
	append(payload);

	for (const uint8_t byte : payload.last(std::min<size_t>(payload.size(), 3)))
		tail_ = (tail_ << 8 | byte) & 0xffffff;
	const bool withNextMarker = tail_ == (kEnd << 8 | kMarker);
	if (withNextMarker && !frame_.data.empty())
		frame_.data.pop_back();
	if (withNextMarker || (tail_ & 0xffff) == kEnd) {
		tail_ = 0;
		emit(packet.time);
	}
}

void Cpia2Framer::begin(std::span<const uint8_t> payload, Clock::time_point time)
{
	if (!frame_.data.empty()) {
		spoil("its end is missing");
		emit(time);
	}

	/* A packet that was lost between two frames belonged to neither. */
	frame_.damage = nullptr;
	if (payload[0] != kMarker)
		append({ &kMarker, 1 });
}

} // namespace sn9c::bridge::cpia2
