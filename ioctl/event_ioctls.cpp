// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/table.h"

namespace sn9c::ioctl {

namespace {

Status subscribe(Call &call, v4l2_event_subscription &arg)
{
	EventQueue &events = call.handle.events;

	/* It is the bridge that finds the frames. */
	if (arg.type == V4L2_EVENT_FRAME_SYNC && arg.id == 0 &&
	    (call.handle.isVideo() || call.handle.kind == NodeKind::Bridge)) {
		events.subscribe(arg);
		return {};
	}

	const ControlView &view = call.device.controls(call.handle.kind);
	const ControlView::Entry *entry = arg.type == V4L2_EVENT_CTRL ? view.find(arg.id) : nullptr;
	if (!entry)
		return fail(EINVAL, "this node has no event of type {} and id {:#x}", arg.type, arg.id);

	if (events.subscribe(arg) && entry->entity && (arg.flags & V4L2_EVENT_SUB_FL_SEND_INITIAL)) {
		events.push(view.event(*entry, V4L2_EVENT_CTRL_CH_VALUE | V4L2_EVENT_CTRL_CH_FLAGS),
			    call.started);
		call.device.wake();
	}
	return {};
}

Status unsubscribe(Call &call, v4l2_event_subscription &arg)
{
	call.handle.events.unsubscribe(arg.type, arg.id);
	return {};
}

Status dequeue(Call &call, v4l2_event &arg)
{
	arg = TRY(call.handle.events.pop());
	return {};
}

constexpr Ioctl kIoctls[] = {
	row<VIDIOC_SUBSCRIBE_EVENT, subscribe>("VIDIOC_SUBSCRIBE_EVENT"),
	row<VIDIOC_UNSUBSCRIBE_EVENT, unsubscribe>("VIDIOC_UNSUBSCRIBE_EVENT"),
	row<VIDIOC_DQEVENT, dequeue>("VIDIOC_DQEVENT", { .wouldBlock = ENOENT }),
};

} // namespace

std::span<const Ioctl> eventIoctls()
{
	return kIoctls;
}

} // namespace sn9c::ioctl
