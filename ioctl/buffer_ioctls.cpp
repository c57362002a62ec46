// SPDX-License-Identifier: GPL-2.0-or-later
/* Streaming I/O, with videobuf2's order of checks and its errnos. */
#include "base/log.h"
#include "ioctl/fields.h"
#include "ioctl/open_file.h"
#include "ioctl/table.h"

namespace sn9c::ioctl {

namespace {

using Method = Capture::Method;
using State = Buffer::State;

/* V4L2 wants mmap() to fail while the buffers are USERPTR, and on the mmap node we cannot refuse it. */
bool takesUserPointers(const Call &call)
{
	return call.handle.kind == NodeKind::Video;
}

uint32_t capabilities(const Call &call)
{
	return V4L2_BUF_CAP_SUPPORTS_MMAP | V4L2_BUF_CAP_SUPPORTS_ORPHANED_BUFS |
	       (takesUserPointers(call) ? V4L2_BUF_CAP_SUPPORTS_USERPTR : 0);
}

Result<Method> methodOf(const Call &call, uint32_t type, uint32_t memory)
{
	TRY(checkCaptureType(type));
	if (memory == V4L2_MEMORY_MMAP)
		return Method::Mmap;
	if (memory != V4L2_MEMORY_USERPTR)
		return fail(EINVAL, "memory type {} is neither MMAP nor USERPTR", memory);
	if (!takesUserPointers(call))
		return fail(EINVAL, "USERPTR works on {}", call.device.names()[NodeKind::Video].path());
	return Method::UserPointer;
}

void report(const BufferQueue &queue, const Buffer &buffer, v4l2_buffer &arg)
{
	zero(arg);
	arg.index = buffer.index;
	arg.type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	arg.bytesused = buffer.used;
	arg.field = buffer.used ? V4L2_FIELD_NONE : V4L2_FIELD_ANY;
	arg.timestamp.tv_sec = buffer.time.time_since_epoch() / 1s;
	arg.timestamp.tv_usec = buffer.time.time_since_epoch() % 1s / 1us;
	arg.sequence = buffer.sequence;

	arg.flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | V4L2_BUF_FLAG_TSTAMP_SRC_EOF;
	if (buffer.state == State::Prepared)
		arg.flags |= V4L2_BUF_FLAG_PREPARED;
	else if (buffer.state == State::Queued)
		arg.flags |= V4L2_BUF_FLAG_QUEUED;
	else if (buffer.state == State::Done)
		arg.flags |= V4L2_BUF_FLAG_DONE;

	if (queue.method() == Method::UserPointer) {
		arg.memory = V4L2_MEMORY_USERPTR;
		arg.m.userptr = buffer.userAddress;
		arg.length = buffer.userLength;
	} else {
		arg.memory = V4L2_MEMORY_MMAP;
		arg.m.offset = buffer.offset;
		arg.length = buffer.length;
	}
}

/* The kernel fails mmap() on the video node before we hear of it, so this is the last chance to explain. */
Status fetchPreload(Call &call, v4l2_buffer &arg)
{
	if (call.handle.kind == NodeKind::Video && arg.index == 0) {
		const Result<bool> preloaded = call.request.hasMapped(kPreloadName);
		call.hasPreload = !preloaded || *preloaded;
	}
	return {};
}

void warnOfMissingPreload(Call &call)
{
	if (call.hasPreload || std::exchange(call.handle.warnedOfMmap, true))
		return;
	const NodeNames &names = call.device.names();
	log::info("{} cannot mmap() {} (\"No such device\"): start it with sn9c-run, or have it open {}",
		  call.request.caller(), names[NodeKind::Video].path(), names.webcamOr(NodeKind::Mmap));
}

Result<uint32_t> allocate(Call &call, Method method, uint32_t count, uint32_t length)
{
	/* Old mappings may outlive their buffers, but their pictures are not for the next owner to find. */
	if (!call.capture().owner() && call.device.pageCache()) {
		call.finish = [cache = call.device.pageCache()] {
			cache->forget();
			return Status();
		};
	}
	return call.capture().allocate(call.handle, method, count, length);
}

Status requestBuffers(Call &call, v4l2_requestbuffers &arg)
{
	const Method method = TRY(methodOf(call, arg.type, arg.memory));
	arg = {
		.count = arg.count, .type = arg.type, .memory = arg.memory, .capabilities = capabilities(call)
	};
	TRY(call.capture().checkStreamingAccess(call.handle));
	TRY(keepToMethod(call.device, call.handle, false));
	if (call.camera().streaming())
		return fail(EBUSY, "the stream is on");

	call.capture().release();
	if (arg.count)
		arg.count = TRY(allocate(call, method, arg.count, call.pipeline().imageBytes()));
	return {};
}

Status createBuffers(Call &call, v4l2_create_buffers &arg)
{
	const BufferQueue &queue = call.capture().queue();
	const Method method = TRY(methodOf(call, arg.format.type, arg.memory));
	arg.index = queue.count();
	arg.capabilities = capabilities(call);
	arg.flags = 0;
	zero(arg.reserved);
	if (!arg.count)
		return {};

	TRY(call.capture().checkStreamingAccess(call.handle));
	TRY(keepToMethod(call.device, call.handle, false));
	if (queue.count() && queue.method() != method)
		return fail(EINVAL, "the other buffers have another memory type");
	if (arg.format.fmt.pix.sizeimage < call.pipeline().imageBytes())
		return fail(EINVAL, "the format needs {} bytes", call.pipeline().imageBytes());
	arg.count = TRY(allocate(call, method, arg.count, arg.format.fmt.pix.sizeimage));
	return {};
}

Status queryBuffer(Call &call, v4l2_buffer &arg)
{
	BufferQueue &queue = call.capture().queue();
	TRY(checkCaptureType(arg.type));
	const Buffer *buffer = TRY(queue.find(arg.index));
	if (call.handle.kind == NodeKind::Video && arg.index == 0 && queue.method() == Method::Mmap)
		warnOfMissingPreload(call);
	report(queue, *buffer, arg);
	return {};
}

Status fetchUserMemory(Call &call, v4l2_buffer &arg)
{
	if (arg.memory != V4L2_MEMORY_USERPTR)
		return {};
	/* No more of the buffer is ever written. */
	const uint32_t length = std::min(arg.length, BufferQueue::kLargestPicture);
	const Status writable = call.request.checkWritable(arg.m.userptr, length);
	call.userMemory = writable ? call.request.addressSpace() : writable.error();
	return {};
}

/* The buffer that QBUF or PREPARE_BUF names, with its user memory taken over. */
Result<Buffer *> accept(Call &call, const v4l2_buffer &arg)
{
	BufferQueue &queue = call.capture().queue();
	TRY(call.capture().checkStreamingAccess(call.handle));
	const Method method = TRY(methodOf(call, arg.type, arg.memory));
	Buffer *buffer = TRY(queue.find(arg.index));
	if (method != queue.method())
		return fail(EINVAL, "the buffers have another memory type");
	if (arg.flags & V4L2_BUF_FLAG_REQUEST_FD)
		return fail(EBADR, "requests are not supported");

	if (method == Method::UserPointer && buffer->state == State::WithApp) {
		if (arg.length < buffer->length)
			return fail(EINVAL, "{} bytes are too few; it needs {}", arg.length, buffer->length);
		buffer->userSpace = TRY(call.userMemory);
		buffer->userAddress = arg.m.userptr;
		buffer->userLength = arg.length;
	}
	return buffer;
}

Status prepareBuffer(Call &call, v4l2_buffer &arg)
{
	Buffer *buffer = TRY(accept(call, arg));
	TRY(call.capture().queue().prepare(*buffer));
	report(call.capture().queue(), *buffer, arg);
	return {};
}

Status queueBuffer(Call &call, v4l2_buffer &arg)
{
	Buffer *buffer = TRY(accept(call, arg));
	TRY(call.capture().queue().queue(*buffer));
	report(call.capture().queue(), *buffer, arg);
	return {};
}

/* The address means something only to the program that queued the buffer, which may not be this caller. */
Status copyToUser(Call &call, const Buffer &buffer, v4l2_buffer reported)
{
	const Result<uint64_t> address =
		buffer.userSpace->locate(call.request.thread(), buffer.userAddress, buffer.used);
	if (address)
		return call.request.writeMemory(*address, buffer.memory->bytes().first(buffer.used));

	if (!call.handle.warnedOfForeignBuffer.exchange(true))
		log::info("{} gets a USERPTR buffer without a picture: {}", call.request.caller(),
			  address.error().reason);
	reported.flags |= V4L2_BUF_FLAG_ERROR;
	reported.bytesused = 0;
	std::memcpy(call.argument.data(), &reported, sizeof reported);
	return {};
}

Status dequeueBuffer(Call &call, v4l2_buffer &arg)
{
	BufferQueue &queue = call.capture().queue();
	TRY(call.capture().checkStreamingAccess(call.handle));
	TRY(checkCaptureType(arg.type));
	if (!call.camera().streaming())
		return fail(EINVAL, "the stream is off");

	if (!queue.nextDone()) {
		/*
		 * A blocking call has the whole timeout to itself, so that a retry
		 * after EIO does not spin.
		 */
		if (!call.device.checkFrameTimeout())
			TRY(call.device.checkFrameTimeout(call.request.nonBlocking() ? Clock::time_point()
										     : call.started));
		return fail(EAGAIN, "no frame is waiting");
	}

	const Buffer &buffer = queue.dequeue();
	report(queue, buffer, arg);
	if (queue.method() == Method::UserPointer) {
		call.finish = [&call, buffer, arg] { return copyToUser(call, buffer, arg); };
	} else if (call.device.pageCache()) {
		call.finish = [cache = call.device.pageCache(), buffer] {
			return cache->store(buffer.offset, buffer.memory->pages(buffer.used));
		};
	}
	return {};
}

Status streamOn(Call &call, uint32_t &type)
{
	TRY(call.capture().checkStreamingAccess(call.handle));
	TRY(checkCaptureType(type));
	return call.capture().start();
}

Status streamOff(Call &call, uint32_t &type)
{
	TRY(call.capture().checkStreamingAccess(call.handle));
	TRY(checkCaptureType(type));
	call.capture().stop();
	call.device.wake();
	return {};
}

Status locateBuffer(Call &call, Locate &arg)
{
	const Buffer *buffer = call.capture().queue().findByOffset(arg.offset);
	if (!buffer || arg.length > buffer->memory->bytes().size())
		return fail(EINVAL, "no MMAP buffer has this offset and length");
	setText(arg.path, call.device.names()[NodeKind::Mmap].path());
	return {};
}

constexpr Ioctl kIoctls[] = {
	row<VIDIOC_QBUF, queueBuffer, fetchUserMemory>("VIDIOC_QBUF"),
	row<VIDIOC_DQBUF, dequeueBuffer>("VIDIOC_DQBUF", { .wouldBlock = EAGAIN }),
	row<VIDIOC_REQBUFS, requestBuffers>("VIDIOC_REQBUFS", kChanges),
	row<VIDIOC_CREATE_BUFS, createBuffers>("VIDIOC_CREATE_BUFS", kChanges),
	row<VIDIOC_QUERYBUF, queryBuffer, fetchPreload>("VIDIOC_QUERYBUF"),
	row<VIDIOC_PREPARE_BUF, prepareBuffer, fetchUserMemory>("VIDIOC_PREPARE_BUF"),
	row<VIDIOC_STREAMON, streamOn>("VIDIOC_STREAMON", kChanges),
	row<VIDIOC_STREAMOFF, streamOff>("VIDIOC_STREAMOFF", kChanges),
	row<kLocateCommand, locateBuffer>("mmap"),
};

} // namespace

std::span<const Ioctl> bufferIoctls()
{
	return kIoctls;
}

} // namespace sn9c::ioctl
