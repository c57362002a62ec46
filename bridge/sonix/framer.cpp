// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/framer.h"

#include <algorithm>
#include <cstring>

namespace sn9c::bridge::sonix {

namespace {

constexpr int kCounterShift = 6;
constexpr int kCounterMask = 3;

} // namespace

void SonixFramer::feed(const usb::Packet &packet)
{
	if (!packet.intact) {
		spoil("a packet was lost");
		headerBytes_ = 0;
		return;
	}

	for (std::span<const uint8_t> rest = packet.data; !rest.empty();) {
		if (headerBytes_ < kMarker.size()) {
			open(packet.time);
			rest = scan(rest);
			continue;
		}

		const size_t count = std::min(rest.size(), layout_.size - headerBytes_);
		std::copy_n(rest.begin(), count, &header_[headerBytes_]);
		rest = rest.subspan(count);
		headerBytes_ += count;
		if (headerBytes_ == layout_.size)
			finish(packet.time);
	}
}

/* Takes data up to the next byte that may belong to a marker, and that byte. Returns the rest. */
std::span<const uint8_t> SonixFramer::scan(std::span<const uint8_t> bytes)
{
	if (headerBytes_ == 0) {
		/* Several times as fast as std::find(), and nearly every byte of a frame passes here. */
		const auto *found =
			static_cast<const uint8_t *>(std::memchr(bytes.data(), kMarker[0], bytes.size()));
		const size_t plain = found ? found - bytes.data() : bytes.size();
		store(bytes.first(plain));
		bytes = bytes.subspan(plain);
		if (bytes.empty())
			return bytes;
	}

	/* What no longer starts like a marker was data after all. */
	header_[headerBytes_++] = bytes.front();
	while (!std::equal(header_.begin(), header_.begin() + headerBytes_, kMarker.begin())) {
		store(std::span(header_).first(1));
		std::copy_n(&header_[1], --headerBytes_, header_.begin());
	}
	return bytes.subspan(1);
}

/*
 * One little-endian sum; or on the JPEG bridges the mean of a cross of big-endian
 * ones, weighted to its centre.
 */
double SonixFramer::lumaSum() const
{
	const uint8_t *sums = &header_[layout_.luma];
	if (layout_.size < header_.size())
		return sums[0] | sums[1] << 8;

	const auto cell = [sums](int index) { return sums[2 * index] << 8 | sums[2 * index + 1]; };
	return (cell(1) + cell(3) + 4 * cell(4) + cell(5) + cell(7)) / 8.0;
}

void SonixFramer::finish(Clock::time_point time)
{
	const uint8_t flags = header_[layout_.flags];
	judge(flags & kFlagOverflow);

	/* A whole frame cannot vanish without a loss that we notice. */
	const uint8_t previous = std::exchange(counter_, flags >> kCounterShift);
	if (frame_.damage)
		frame_.missed = (counter_ - previous - 1) & kCounterMask;

	frame_.luma = lumaSum();
	close(std::span(header_).first(layout_.size), time);
	headerBytes_ = 0;
}

} // namespace sn9c::bridge::sonix
