// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>

#include "base/clock.h"
#include "sim/camera.h"

namespace sn9c::sim::usbip {

/*
 * A camera's time. It follows the wall clock, except that during a video stream it moves only with the
 * packets that the host asks for: a late host, as under emulation, slows the camera and loses nothing.
 */
class CameraClock
{
public:
	explicit CameraClock(Clock::time_point start) : wall_(start) {}

	Time now() const { return time_; }

	/* The time of a control transfer. Within a stream it still passes a little, for those who poll. */
	Time advance(Clock::time_point wall)
	{
		const auto elapsed = std::chrono::ceil<Time>(std::max(wall, wall_) - wall_);
		return moveTo(time_ + (streaming_ ? std::min(elapsed, period_) : elapsed), wall);
	}

	/* The time of an isochronous packet, of which there is one in each period. */
	Time packet(Clock::time_point wall, Time period, bool video)
	{
		if (!video)
			return streaming_ ? time_ : advance(wall);
		period_ = period;
		lastPacket_ = std::max(time_, lastPacket_ + period);
		streaming_ = true;
		return moveTo(lastPacket_, wall);
	}

	void endStream() { streaming_ = false; }

	/* When the camera's time will be `time`, if nothing holds it up. */
	Clock::time_point wallTime(Time time) const { return wall_ + (time - time_); }

	Time moveTo(Time time, Clock::time_point wall)
	{
		wall_ = std::max(wall_, wall);
		time_ = std::max(time_, time);
		return time_;
	}

private:
	Clock::time_point wall_;
	Time time_{};
	Time lastPacket_{};
	Time period_{};
	bool streaming_ = false;
};

} // namespace sn9c::sim::usbip
