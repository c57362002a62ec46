// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/event_queue.h"

#include "base/algorithm.h"

namespace sn9c::ioctl {

namespace {

auto matching(uint32_t type, uint32_t id)
{
	return [type, id](const auto &item) {
		return type == V4L2_EVENT_ALL || (item.type == type && item.id == id);
	};
}

} // namespace

bool EventQueue::subscribe(const v4l2_event_subscription &subscription)
{
	if (findIf(subscriptions_, matching(subscription.type, subscription.id)))
		return false;
	subscriptions_.push_back(subscription);
	return true;
}

void EventQueue::unsubscribe(uint32_t type, uint32_t id)
{
	std::erase_if(subscriptions_, matching(type, id));
	std::erase_if(events_, matching(type, id));
}

void EventQueue::push(v4l2_event event, Clock::time_point now, bool feedback)
{
	const auto same = matching(event.type, event.id);
	const v4l2_event_subscription *subscription = findIf(subscriptions_, same);
	if (!subscription || (feedback && !(subscription->flags & V4L2_EVENT_SUB_FL_ALLOW_FEEDBACK)))
		return;

	/* A full queue loses its oldest event of the kind. A control's is folded into the new one. */
	const bool control = event.type == V4L2_EVENT_CTRL;
	if (size_t(std::count_if(events_.begin(), events_.end(), same)) == (control ? 1 : kMostFrameEvents)) {
		const auto oldest = std::find_if(events_.begin(), events_.end(), same);
		if (control)
			event.u.ctrl.changes |= oldest->u.ctrl.changes;
		events_.erase(oldest);
	}

	event.sequence = sequence_++;
	event.timestamp.tv_sec = now.time_since_epoch() / 1s;
	event.timestamp.tv_nsec = now.time_since_epoch() % 1s / 1ns;
	events_.push_back(event);
}

Result<v4l2_event> EventQueue::pop()
{
	if (events_.empty())
		return fail(ENOENT, "no event is pending");
	v4l2_event event = events_.front();
	events_.pop_front();
	event.pending = events_.size();
	return event;
}

} // namespace sn9c::ioctl
