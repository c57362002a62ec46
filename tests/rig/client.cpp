// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/rig/client.h"

#include "ioctl/fields.h"

namespace sn9c::test {

namespace {

constexpr uint32_t kType = V4L2_BUF_TYPE_VIDEO_CAPTURE;

} // namespace

v4l2_pix_format Client::format()
{
	v4l2_format format{ .type = kType };
	return call(VIDIOC_G_FMT, &format) ? v4l2_pix_format() : format.fmt.pix;
}

v4l2_pix_format Client::setFormat(uint32_t fourcc, Size size)
{
	v4l2_format format{ kType, { .pix = { uint32_t(size.width), uint32_t(size.height), fourcc } } };
	return call(VIDIOC_S_FMT, &format) ? v4l2_pix_format() : format.fmt.pix;
}

int Client::setControl(uint32_t id, int value)
{
	v4l2_control control{ id, value };
	return call(VIDIOC_S_CTRL, &control);
}

int Client::control(uint32_t id)
{
	v4l2_control control{ id };
	return call(VIDIOC_G_CTRL, &control) ? -1 : control.value;
}

int Client::setInterval(Interval interval)
{
	v4l2_streamparm parameters{ kType, { .capture = { .timeperframe = ioctl::toV4l2(interval) } } };
	return call(VIDIOC_S_PARM, &parameters);
}

int Client::setCrop(const Rect &crop)
{
	v4l2_crop wanted{ kType, ioctl::toV4l2(crop) };
	return call(VIDIOC_S_CROP, &wanted);
}

Rect Client::crop()
{
	v4l2_crop crop{ kType };
	return call(VIDIOC_G_CROP, &crop) ? Rect() : ioctl::toRect(crop.c);
}

int Client::queue()
{
	v4l2_buffer buffer{ .type = kType,
			    .memory = V4L2_MEMORY_USERPTR,
			    .m = { .userptr = uintptr_t(rig_.memory.data()) },
			    .length = uint32_t(rig_.memory.size()) };
	return call(VIDIOC_QBUF, &buffer);
}

int Client::start()
{
	v4l2_requestbuffers request{ 1, kType, V4L2_MEMORY_USERPTR };
	uint32_t type = kType;
	if (const int code = call(VIDIOC_REQBUFS, &request))
		return code;
	if (const int code = queue())
		return code;
	return call(VIDIOC_STREAMON, &type);
}

int Client::stop()
{
	v4l2_requestbuffers none{ 0, kType, V4L2_MEMORY_USERPTR };
	uint32_t type = kType;
	if (const int code = call(VIDIOC_STREAMOFF, &type))
		return code;
	return call(VIDIOC_REQBUFS, &none);
}

/* The memory changes only during a DQBUF, so the buffer can go back at once. */
Client::Frame Client::next()
{
	v4l2_buffer buffer{ .type = kType, .memory = V4L2_MEMORY_USERPTR };
	if (const int code = call(VIDIOC_DQBUF, &buffer, true))
		return { code, 0, {} };
	return { queue(), buffer.sequence, std::span(rig_.memory).first(buffer.bytesused) };
}

} // namespace sn9c::test
