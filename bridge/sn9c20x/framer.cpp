// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sn9c20x/framer.h"

#include <algorithm>

namespace sn9c::bridge::sn9c20x {

namespace {

constexpr size_t kFlags = 6;

/* Eight sums of 18 bits: the high 16 of each, big-endian, and elsewhere its low two. */
constexpr size_t kSums = 19;
struct LowBits {
	size_t byte;
	int shift;
};
constexpr LowBits kLowBits[] = { { 35, 2 }, { 35, 4 }, { 35, 6 }, { 36, 0 },
				 { 36, 2 }, { 36, 4 }, { 36, 6 }, { 44, 4 } };
/* gspca divides their total by this, and aims at 80 to 130. So we take the result for a mean level. */
constexpr double kTotalPerLevel = 512;

double meanLevel(std::span<const uint8_t, PacketFramer::kHeaderSize> header)
{
	int total = 0;
	size_t at = kSums;
	for (const LowBits &low : kLowBits) {
		total += header[at] << 10 | header[at + 1] << 2 | (header[low.byte] >> low.shift & 3);
		at += 2;
	}
	return std::min<double>(total / kTotalPerLevel, UINT8_MAX);
}

} // namespace

void PacketFramer::feed(const usb::Packet &packet)
{
	if (!packet.intact) {
		spoil("a packet was lost");
		return;
	}

	std::span<const uint8_t> data = packet.data;
	if (data.size() >= kHeaderSize && std::equal(kMarker.begin(), kMarker.end(), data.begin())) {
		finish(data.first<kHeaderSize>(), packet.time);
		data = data.subspan(kHeaderSize);
	}
	if (!data.empty()) {
		open(packet.time);
		store(data);
	}
}

/* gspca heeds the flag for JPEG only. So in other frames it counts only if more is missing than a row. */
void PacketFramer::finish(std::span<const uint8_t, kHeaderSize> header, Clock::time_point time)
{
	judge((header[kFlags] & kFlagOverflow) &&
	      (!payload().rawBytes || missingBytes() > payload().rawWidth));
	frame_.luma = meanLevel(header);
	close(header, time);
}

} // namespace sn9c::bridge::sn9c20x
