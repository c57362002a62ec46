// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/modes.h"

#include <algorithm>
#include <cmath>

#include "base/algorithm.h"

namespace sn9c::camera {

using decode::Encoding;

std::vector<Interval> carriedIntervals(const bridge::Capabilities &caps, bridge::Mode mode)
{
	const int widest =
		caps.carriedBy(*std::max_element(caps.packetSizes.begin(), caps.packetSizes.end()));
	std::vector<Interval> intervals = caps.rules->intervals(mode);
	std::erase_if(intervals, [&](Interval interval) {
		mode.interval = interval;
		return caps.rules->bandwidth(mode).least > widest;
	});
	return intervals;
}

bool needsFasterPort(const bridge::Capabilities &caps, const bridge::Mode &mode)
{
	return caps.onSlowPort && carriedIntervals(caps, mode).empty();
}

std::vector<Encoding> encodingsOf(const bridge::Capabilities &caps, const Rect &window, Size size)
{
	std::vector<Encoding> encodings = caps.encodings;
	std::erase_if(encodings, [&](Encoding encoding) {
		return !caps.rules->canSend({ window, size, encoding });
	});
	return encodings;
}

/* I420 is the picture that the bridge would compress. Otherwise the camera's order decides. */
Encoding bestEncoding(const bridge::Capabilities &caps, const Rect &window, Size size)
{
	return cheapest(encodingsOf(caps, window, size), [&](Encoding encoding) {
		const std::vector<Interval> carried = carriedIntervals(caps, { window, size, encoding });
		if (carried.empty())
			return std::pair(HUGE_VAL, true);
		return std::pair(carried.front().seconds(), encoding != Encoding::I420);
	});
}

} // namespace sn9c::camera
