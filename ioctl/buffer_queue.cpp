// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/buffer_queue.h"

#include "base/algorithm.h"

namespace sn9c::ioctl {

using State = Buffer::State;

Result<uint32_t> BufferQueue::add(Method method, uint32_t count, uint32_t length)
{
	if (length > kLargestBuffer)
		return fail(ENOMEM, "a buffer may have {} bytes at most", kLargestBuffer);
	count = std::min<uint32_t>(count, kMostBuffers - buffers_.size());
	if (!count)
		return fail(ENOBUFS, "there are {} buffers already", kMostBuffers);

	std::vector<std::shared_ptr<BufferMemory>> memories;
	while (memories.size() < count)
		memories.push_back(TRY(BufferMemory::allocate(length)));

	method_ = method;
	for (const auto &memory : memories) {
		const uint32_t offset = method == Method::Mmap ? map_.add(memory) : 0;
		buffers_.push_back({ .index = uint32_t(buffers_.size()),
				     .memory = memory,
				     .length = length,
				     .offset = offset,
				     .userLength = length });
	}
	return count;
}

void BufferQueue::clear()
{
	cancel();
	buffers_.clear();
	map_.clear();
	method_ = Method::None;
}

Result<Buffer *> BufferQueue::find(uint32_t index)
{
	if (index >= buffers_.size())
		return fail(EINVAL, "there is no buffer {}: {} are allocated", index, buffers_.size());
	return &buffers_[index];
}

const Buffer *BufferQueue::findByOffset(uint64_t offset) const
{
	if (method_ != Method::Mmap)
		return nullptr;
	return findIf(buffers_, [offset](const Buffer &buffer) { return buffer.offset == offset; });
}

Status BufferQueue::prepare(Buffer &buffer)
{
	if (buffer.state != State::WithApp)
		return fail(EINVAL, "buffer {} is prepared or queued already", buffer.index);
	buffer.state = State::Prepared;
	return {};
}

Status BufferQueue::queue(Buffer &buffer)
{
	if (buffer.state != State::WithApp && buffer.state != State::Prepared)
		return fail(EINVAL, "buffer {} is queued already", buffer.index);
	buffer.state = State::Queued;
	buffer.used = 0;
	queued_.push_back(buffer.index);
	unprimed_ = false;
	return {};
}

Buffer &BufferQueue::dequeue()
{
	Buffer &buffer = *nextDone();
	done_.erase(done_.begin());
	buffer.state = State::WithApp;
	return buffer;
}

void BufferQueue::cancel()
{
	for (Buffer &buffer : buffers_)
		buffer.state = State::WithApp;
	queued_.clear();
	done_.clear();
	unprimed_ = true;
}

Status BufferQueue::fill(uint32_t sequence, Clock::time_point time,
			 const camera::Camera::Listener::Fill &write)
{
	/* A slow reader should get a recent frame rather than the oldest. */
	if (queued_.empty() && method_ == Method::Read && nextDone())
		TRY(queue(dequeue()));
	if (queued_.empty())
		return fail(ENOBUFS, "no buffer is queued");

	Buffer &buffer = buffers_[queued_.front()];
	{
		const std::lock_guard lock(buffer.memory->mutex);
		buffer.used = TRY(write(buffer.memory->bytes().first(buffer.length)));
	}
	buffer.sequence = sequence;
	buffer.time = time;
	buffer.state = State::Done;
	queued_.erase(queued_.begin());
	done_.push_back(buffer.index);
	return {};
}

} // namespace sn9c::ioctl
