// SPDX-License-Identifier: GPL-2.0-or-later
#include "webcam/stream.h"

#include <linux/usb/video.h>
#include <poll.h>

namespace sn9c::webcam {

namespace {

constexpr uint32_t kCapture = V4L2_BUF_TYPE_VIDEO_CAPTURE;
constexpr uint32_t kBuffers = 3;
constexpr uint8_t kHeaderSize = 2;

} // namespace

Result<Stream> Stream::start(ioctl::Device &device, const Mode &mode)
{
	Stream stream(TRY(Client::open(device)));
	const Client &client = stream.client_;
	const v4l2_pix_format format = TRY(stream.setFormat(mode));

	v4l2_streamparm parameters{ kCapture };
	parameters.parm.capture.timeperframe = { mode.interval().numerator, mode.interval().denominator };
	TRY(client.call(VIDIOC_S_PARM, parameters));

	const v4l2_requestbuffers wanted{ kBuffers, kCapture, V4L2_MEMORY_USERPTR };
	stream.buffers_.resize(TRY(client.call(VIDIOC_REQBUFS, wanted)).count, Bytes(format.sizeimage));
	for (uint32_t index = 0; index < stream.buffers_.size(); index++)
		TRY(stream.queue(index));
	TRY(client.call(VIDIOC_STREAMON, kCapture));
	return stream;
}

/* The host cannot be given another size than it was promised. S_FMT gives up a crop that is in the way. */
Result<v4l2_pix_format> Stream::setFormat(const Mode &mode) const
{
	const uint32_t width = mode.frame().size.width, height = mode.frame().size.height;
	v4l2_format wanted{ kCapture };
	wanted.fmt.pix = { width, height, mode.fourcc() };

	const v4l2_pix_format got = TRY(client_.call(VIDIOC_S_FMT, wanted)).fmt.pix;
	if (got.width != width || got.height != height)
		return fail(EIO, "the camera gives {}x{} for {}x{}", got.width, got.height, width, height);
	return got;
}

Status Stream::queue(uint32_t index) const
{
	v4l2_buffer buffer{ .index = index, .type = kCapture, .memory = V4L2_MEMORY_USERPTR };
	buffer.m.userptr = uintptr_t(buffers_[index].data());
	buffer.length = buffers_[index].size();
	TRY(client_.call(VIDIOC_QBUF, buffer));
	return {};
}

bool Stream::ready(const Task &notify)
{
	if (!frame_ && (client_.poll(POLLIN, notify) & POLLIN)) {
		const v4l2_buffer next{ .type = kCapture, .memory = V4L2_MEMORY_USERPTR };
		if (const Result<v4l2_buffer> frame = client_.call(VIDIOC_DQBUF, next))
			frame_ = *frame;
	}
	return frame_.has_value();
}

void Stream::fill(usbip::Transfer &transfer)
{
	transfer.data.reserve(transfer.packets.size() * kPayloadSize);
	for (usbip::Transfer::Packet &packet : transfer.packets) {
		if (frame_ && packet.capacity > kHeaderSize)
			put(transfer, packet);
	}
}

/* The host counts the changes of the frame ID, so a header alone stands for a frame that was lost. */
void Stream::put(usbip::Transfer &transfer, usbip::Transfer::Packet &packet)
{
	const bool lost = sequence_ != frame_->sequence;
	const auto rest = std::span(buffers_[frame_->index]).first(frame_->bytesused).subspan(sent_);
	const auto part = rest.first(lost ? 0 : std::min<size_t>(rest.size(), packet.capacity - kHeaderSize));
	const bool last = !lost && part.size() == rest.size();

	const uint8_t flags = UVC_STREAM_EOH | (last ? UVC_STREAM_EOF : 0) | (sequence_ & UVC_STREAM_FID);
	append(transfer.data, std::array{ kHeaderSize, flags });
	append(transfer.data, part);
	packet.length = kHeaderSize + part.size();

	sent_ = last ? 0 : sent_ + part.size();
	sequence_ += lost || last;
	/* This fails only once the camera is gone, and then no frame will come anyway. */
	if (last)
		static_cast<void>(queue(std::exchange(frame_, std::nullopt)->index));
}

} // namespace sn9c::webcam
