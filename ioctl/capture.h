// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "camera/camera.h"
#include "ioctl/buffer_queue.h"

namespace sn9c::ioctl {

struct Handle;

/* The capture side of a camera, which both video nodes share: the buffers, their owner and the stream. */
class Capture
{
public:
	using Method = BufferQueue::Method;

	static constexpr uint32_t kReadBuffers = 3;

	explicit Capture(camera::Camera &camera) : camera_(camera) {}

	BufferQueue &queue() { return queue_; }
	const BufferQueue &queue() const { return queue_; }

	const Handle *owner() const { return owner_; }
	/* EBUSY if another file has the buffers, or if they serve read(). */
	Status checkStreamingAccess(const Handle &handle) const;

	/* Adds buffers, and makes the handle their owner. */
	Result<uint32_t> allocate(const Handle &handle, Method method, uint32_t count, uint32_t length);
	/* Stops the stream, frees the buffers and gives up the ownership. */
	void release();

	Status start();
	void stop();

	/* Starts the stream behind read(), unless this handle has done so already. */
	Status startReading(const Handle &handle);
	/* Up to size bytes of one frame, valid until the next call. Empty if no frame is waiting. */
	std::span<const uint8_t> read(size_t size);
	bool betweenFrames() const { return !reading_; }

private:
	camera::Camera &camera_;
	BufferQueue queue_;
	const Handle *owner_ = nullptr;

	/* The frame that read() is part of the way through. */
	Buffer *reading_ = nullptr;
	size_t position_ = 0;
};

} // namespace sn9c::ioctl
