// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/device.h"

#include "base/algorithm.h"
#include "base/text.h"
#include "ioctl/open_file.h"

namespace sn9c::ioctl {

namespace {

constexpr size_t kMostBlockedCalls = 1024;

} // namespace

Device::Device(std::shared_ptr<camera::Camera> camera, NodeNames names, const Options &options)
	: camera_(std::move(camera)), options_(options), frameTimeout_(options.frameTimeout),
	  capture_(*camera_)
{
	rename(std::move(names));
	for (const NodeKind kind : kNodeKinds)
		views_.emplace_back(*camera_, kind);
	camera_->setListener(this);
}

Device::~Device()
{
	camera_->setListener(nullptr);
}

std::string Device::cardName(NodeKind kind) const
{
	return fmt::format("{}+{}{}", camera_->caps().bridgeName, camera_->caps().sensorName,
			   kind == NodeKind::Mmap ? " (mmap)" : "");
}

std::string Device::entityName(NodeKind kind) const
{
	switch (kind) {
	case NodeKind::Sensor:
		return lowerCase(camera_->caps().sensorName);
	case NodeKind::Bridge:
		return lowerCase(camera_->caps().bridgeName);
	case NodeKind::Scaler:
		return "scaler";
	default:
		return "video";
	}
}

std::string Device::busInfo() const
{
	return "usb-" + identifier(camera_->name());
}

Result<std::unique_ptr<File>> Device::open(NodeKind kind)
{
	if (gone_)
		return fail(ENODEV, "the camera is unplugged");
	if (++openFiles_ > kMostHandles) {
		openFiles_--;
		return fail(EMFILE, "the camera has {} open files", kMostHandles);
	}

	const auto handle = std::make_shared<Handle>(kind);
	executor().post([self = shared_from_this(), handle] { self->handles_.push_back(handle); });
	return std::make_unique<OpenFile>(shared_from_this(), handle);
}

void Device::close(Handle &handle)
{
	if (capture_.owner() == &handle)
		capture_.release();
	std::erase_if(handles_, [&](const auto &open) { return open.get() == &handle; });
	openFiles_--;
	wake();
}

v4l2_priority Device::highestPriority() const
{
	v4l2_priority highest = V4L2_PRIORITY_UNSET;
	for (const auto &handle : handles_) {
		if (handle->isVideo())
			highest = std::max(highest, handle->priority);
	}
	return highest;
}

Status Device::setControls(std::span<const camera::ControlChange> changes, const Handle *origin)
{
	using camera::Entity;
	const Controls before[] = { camera_->controls(Entity::Sensor), camera_->controls(Entity::Bridge),
				    camera_->controls(Entity::Scaler) };
	TRY(camera_->setControls(changes));

	for (const Entity entity : { Entity::Sensor, Entity::Bridge, Entity::Scaler }) {
		const Controls &old = before[size_t(entity)], &present = camera_->controls(entity);
		for (const Control &control : present.all()) {
			const uint32_t id = control.id;
			const bool asked = findIf(changes, [&](const camera::ControlChange &change) {
				return change.entity == entity && change.id == id;
			});
			/*
			 * The file that asked knows of its own changes, but not of those
			 * that follow from them.
			 */
			if (control.value != old[id] || (asked && control.isButton()))
				announce(entity, id, V4L2_EVENT_CTRL_CH_VALUE, asked ? origin : nullptr);
			if (overruled(present, id) != overruled(old, id))
				announce(entity, id, V4L2_EVENT_CTRL_CH_FLAGS, nullptr);
		}
	}
	wake();
	return {};
}

void Device::announce(camera::Entity entity, uint32_t id, uint32_t changes, const Handle *origin)
{
	for (const auto &handle : handles_) {
		const ControlView &view = controls(handle->kind);
		if (const ControlView::Entry *entry = view.find(id); entry && entry->entity == entity)
			handle->events.push(view.event(*entry, changes), executor().now(),
					    handle.get() == origin);
	}
}

Status Device::checkFrameTimeout(Clock::time_point since) const
{
	if (camera_->streaming() && frameTimeout_ != 0s &&
	    executor().now() - std::max(since, camera_->lastFrame()) >= frameTimeout_)
		return fail(EIO, "no frame for {} s", frameTimeout_.count());
	return {};
}

Status Device::park(std::function<bool()> retry)
{
	if (parked_.size() == kMostBlockedCalls)
		return fail(EBUSY, "{} calls are blocked on this camera", kMostBlockedCalls);
	parked_.push_back(std::move(retry));
	return {};
}

void Device::wake()
{
	/* A retry may end in another wake(), which must not find the list half walked. */
	for (auto &retry : std::exchange(parked_, {})) {
		if (!retry())
			parked_.push_back(std::move(retry));
	}

	for (const auto &handle : handles_) {
		if (const Task notify = std::exchange(handle->notifyPoll, nullptr))
			notify();
	}
}

void Device::frameStarted(uint32_t sequence)
{
	v4l2_event event{ .type = V4L2_EVENT_FRAME_SYNC };
	event.u.frame_sync.frame_sequence = sequence;
	for (const auto &handle : handles_)
		handle->events.push(event, executor().now());
	wake();
}

Status Device::deliver(uint32_t sequence, Clock::time_point time, const Fill &fill)
{
	return capture_.queue().fill(sequence, time, fill);
}

void Device::controlChanged(camera::Entity entity, uint32_t id)
{
	announce(entity, id, V4L2_EVENT_CTRL_CH_VALUE, nullptr);
	wake();
}

void Device::stateChanged()
{
	gone_ = !camera_->connected();
	wake();
}

} // namespace sn9c::ioctl
