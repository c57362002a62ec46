// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <deque>
#include <vector>

#include <linux/videodev2.h>

#include "base/clock.h"
#include "base/result.h"

namespace sn9c::ioctl {

/* The subscriptions and pending events of one open file. */
class EventQueue
{
public:
	static constexpr size_t kMostFrameEvents = 32;

	/* False if it was subscribed already. */
	bool subscribe(const v4l2_event_subscription &subscription);
	void unsubscribe(uint32_t type, uint32_t id);

	/* Ignores an event without a subscription. Feedback is one that this file caused itself. */
	void push(v4l2_event event, Clock::time_point now, bool feedback = false);
	bool pending() const { return !events_.empty(); }
	Result<v4l2_event> pop();

private:
	std::vector<v4l2_event_subscription> subscriptions_;
	std::deque<v4l2_event> events_;
	uint32_t sequence_ = 0;
};

} // namespace sn9c::ioctl
