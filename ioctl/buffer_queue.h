// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <deque>
#include <vector>

#include <linux/videodev2.h>

#include "camera/camera.h"
#include "ioctl/buffer_memory.h"
#include "ioctl/node.h"

namespace sn9c::ioctl {

struct Buffer {
	/*
	 * Who holds it. Frames are written on the camera's executor, so no buffer
	 * is ever seen half filled.
	 */
	enum class State { WithApp, Prepared, Queued, Done };

	uint32_t index = 0;
	State state = State::WithApp;
	/* Also for USERPTR: the client's memory may be touched only during its DQBUF. */
	std::shared_ptr<BufferMemory> memory;
	uint32_t length = 0;
	uint32_t offset = 0;
	std::shared_ptr<const AddressSpace> userSpace;
	uint64_t userAddress = 0;
	uint32_t userLength = 0;

	uint32_t used = 0;
	uint32_t sequence = 0;
	Clock::time_point time;
};

/* A camera's buffers and their states, by videobuf2's rules. */
class BufferQueue
{
public:
	static constexpr uint32_t kMostBuffers = VIDEO_MAX_FRAME;
	/* 1280x1024 in RGB24 is just below this. */
	static constexpr uint32_t kLargestPicture = 4 << 20;
	/* v4l2-compliance asks for buffers of twice a picture's size. */
	static constexpr uint32_t kLargestBuffer = 2 * kLargestPicture;

	enum class Method { None, Read, Mmap, UserPointer };

	Method method() const { return method_; }
	size_t count() const { return buffers_.size(); }
	const BufferMap &map() const { return map_; }

	/* Adds up to count buffers and returns how many. ENOBUFS if there is room for none. */
	Result<uint32_t> add(Method method, uint32_t count, uint32_t length);
	void clear();

	Result<Buffer *> find(uint32_t index);
	const Buffer *findByOffset(uint64_t offset) const;

	Status prepare(Buffer &buffer);
	Status queue(Buffer &buffer);
	/* The oldest buffer with a frame in it, or null. */
	Buffer *nextDone() { return done_.empty() ? nullptr : &buffers_[done_.front()]; }
	Buffer &dequeue();
	/* Hands every buffer back to the application. */
	void cancel();

	/*
	 * Nothing has been queued since the buffers were made or cancelled, which
	 * poll() reports as an error.
	 */
	bool unprimed() const { return unprimed_; }

	Status fill(uint32_t sequence, Clock::time_point time, const camera::Camera::Listener::Fill &write);

private:
	Method method_ = Method::None;
	std::vector<Buffer> buffers_;
	std::vector<uint32_t> queued_, done_;
	bool unprimed_ = true;
	BufferMap map_;
};

} // namespace sn9c::ioctl
