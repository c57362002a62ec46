// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix_common/header_framer.h"

#include <algorithm>

namespace sn9c::bridge::sonix {

namespace {

/* Real raw frames end in a short trailer of unknown length. */
constexpr size_t kLongestTrailer = 16;

} // namespace

HeaderFramer::HeaderFramer(const Payload &payload, Receiver receiver)
	: Framer(payload.capacity, std::move(receiver)), payload_(payload)
{
	frame_.data.resize(payload_.headroom);
}

void HeaderFramer::open(Clock::time_point time)
{
	if (!std::exchange(opened_, true))
		frame_.opened = time;
}

void HeaderFramer::store(std::span<const uint8_t> bytes)
{
	const size_t wanted = payload_.rawBytes ? std::min(bytes.size(), missingBytes()) : bytes.size();
	append(bytes.first(wanted));
}

/*
 * A raw frame that lacks whole rows, or only its last few bytes, has all of its other pixels in place. Any
 * other loss came from the middle, and has shifted the rest.
 */
bool HeaderFramer::isShifted() const
{
	if (!payload_.rawBytes || !payload_.rawWidth)
		return false;
	return (missingBytes() + kLongestTrailer) % payload_.rawWidth > 2 * kLongestTrailer;
}

void HeaderFramer::judge(bool overflowed)
{
	frame_.overflowed = overflowed;
	if (frame_.overflowed)
		spoil("the camera's FIFO overflowed");
	if (isShifted())
		spoil("a part of it is missing");

	/*
	 * The FIFO fills before we listen. The header at its front is old, and the
	 * next tells of the overflow.
	 */
	if (std::exchange(afterFirstHeader_, frame_.partial && !afterFirstHeader_) && frame_.overflowed)
		frame_.partial = true;
}

void HeaderFramer::close(std::span<const uint8_t> header, Clock::time_point time)
{
	std::copy_n(header.begin(), std::min(header.size(), frame_.header.size()), frame_.header.begin());
	emit(time);
	frame_.data.resize(payload_.headroom);
	opened_ = false;
}

} // namespace sn9c::bridge::sonix
