// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/capture.h"

namespace sn9c::ioctl {

Status Capture::checkStreamingAccess(const Handle &handle) const
{
	if (owner_ && owner_ != &handle)
		return fail(EBUSY, "another open file owns the buffers");
	if (queue_.method() == Method::Read)
		return fail(EBUSY, "this file captures by read(); close it to use buffers");
	return {};
}

Result<uint32_t> Capture::allocate(const Handle &handle, Method method, uint32_t count, uint32_t length)
{
	const uint32_t added = TRY(queue_.add(method, count, length));
	owner_ = &handle;
	return added;
}

void Capture::release()
{
	stop();
	queue_.clear();
	owner_ = nullptr;
	reading_ = nullptr;
}

Status Capture::start()
{
	if (camera_.streaming())
		return {};
	if (!queue_.count())
		return fail(EINVAL, "no buffers are allocated");
	return camera_.start();
}

void Capture::stop()
{
	camera_.stop();
	queue_.cancel();
}

Status Capture::startReading(const Handle &handle)
{
	if (owner_ == &handle && queue_.method() == Method::Read)
		return {};
	if (owner_)
		return fail(EBUSY, "{} open file has allocated buffers",
			    owner_ == &handle ? "this" : "another");

	const uint32_t count =
		TRY(allocate(handle, Method::Read, kReadBuffers, camera_.pipeline().imageBytes()));
	for (uint32_t index = 0; index < count; index++)
		TRY(queue_.queue(**queue_.find(index)));

	Status started = start();
	if (!started)
		release();
	return started;
}

std::span<const uint8_t> Capture::read(size_t size)
{
	if (!reading_) {
		if (!queue_.nextDone())
			return {};
		reading_ = &queue_.dequeue();
		position_ = 0;
	}

	const auto part =
		reading_->memory->bytes().subspan(position_, std::min(size, reading_->used - position_));
	position_ += part.size();
	/* Its bytes stay until the next frame, and that cannot come before the caller's task has ended. */
	if (position_ == reading_->used && queue_.queue(*reading_))
		reading_ = nullptr;
	return part;
}

} // namespace sn9c::ioctl
