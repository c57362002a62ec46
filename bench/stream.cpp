// SPDX-License-Identifier: GPL-2.0-or-later
#include "bench/stream.h"

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "base/file.h"

namespace sn9c::bench {

namespace {

constexpr uint32_t kType = V4L2_BUF_TYPE_VIDEO_CAPTURE;
constexpr uint32_t kBuffers = 4;

} // namespace

Result<std::vector<std::string>> findCameras()
{
	std::vector<std::string> paths;
	for (const std::string &name : listDirectory("/dev")) {
		if (!name.starts_with("video"))
			continue;
		const std::string path = "/dev/" + name;
		const UniqueFd node(open(path.c_str(), O_RDWR | O_CLOEXEC));
		v4l2_capability about{};
		if (ioctl(node.get(), VIDIOC_QUERYCAP, &about) != 0)
			return systemError(path);
		if (std::string_view(reinterpret_cast<const char *>(about.card)).ends_with("(mmap)"))
			paths.push_back(path);
	}
	if (paths.empty())
		return fail(ENODEV, "there is no camera; run this through scripts/bench");
	return paths;
}

Result<std::unique_ptr<Stream>> Stream::start(const std::string &path, const Mode &mode)
{
	std::unique_ptr<Stream> stream(new Stream);
	stream->path_ = path;
	stream->fd_.reset(open(path.c_str(), O_RDWR | O_CLOEXEC));
	if (stream->fd() < 0)
		return systemError(path);

	TRY(stream->configure(mode));
	TRY(stream->mapBuffers());
	uint32_t type = kType;
	TRY(stream->call(VIDIOC_STREAMON, &type));
	return stream;
}

Stream::~Stream()
{
	for (const std::span<uint8_t> buffer : buffers_)
		munmap(buffer.data(), buffer.size());
}

Status Stream::call(unsigned long command, void *argument)
{
	if (ioctl(fd(), command, argument) != 0)
		return systemError(fmt::format("{}: ioctl {}", path_, _IOC_NR(command)));
	return {};
}

Status Stream::configure(const Mode &mode)
{
	v4l2_format format{
		kType, { .pix = { uint32_t(mode.size.width), uint32_t(mode.size.height), mode.fourcc } }
	};
	v4l2_streamparm parameters{ kType, { .capture = { .timeperframe = { 1, mode.rate } } } };
	TRY(call(VIDIOC_S_FMT, &format));
	TRY(call(VIDIOC_S_PARM, &parameters));

	const v4l2_pix_format &got = format.fmt.pix;
	const v4l2_fract &interval = parameters.parm.capture.timeperframe;
	if (got.pixelformat != mode.fourcc || Size{ int(got.width), int(got.height) } != mode.size ||
	    (!mode.slowerWillDo && uint64_t(interval.numerator) * mode.rate > interval.denominator))
		return fail(ERANGE, "{}: it offers only {}x{} every {}/{} s", path_, got.width, got.height,
			    interval.numerator, interval.denominator);
	period_ = Clock::duration(1s) * interval.numerator / interval.denominator;
	return {};
}

Status Stream::mapBuffers()
{
	v4l2_requestbuffers request{ kBuffers, kType, V4L2_MEMORY_MMAP };
	TRY(call(VIDIOC_REQBUFS, &request));
	for (uint32_t index = 0; index < request.count; index++) {
		v4l2_buffer buffer{ .index = index, .type = kType, .memory = V4L2_MEMORY_MMAP };
		TRY(call(VIDIOC_QUERYBUF, &buffer));
		void *pages = mmap(nullptr, buffer.length, PROT_READ, MAP_SHARED, fd(), buffer.m.offset);
		if (pages == MAP_FAILED)
			return systemError(path_ + ": mmap");
		buffers_.emplace_back(static_cast<uint8_t *>(pages), buffer.length);
		TRY(call(VIDIOC_QBUF, &buffer));
	}
	return {};
}

Result<Stream::Frame> Stream::next()
{
	v4l2_buffer buffer{ .type = kType, .memory = V4L2_MEMORY_MMAP };
	TRY(call(VIDIOC_DQBUF, &buffer));
	const Frame frame{ buffer.sequence,
			   Clock::time_point(buffer.timestamp.tv_sec * 1s + buffer.timestamp.tv_usec * 1us),
			   Clock::now() };

	/* In limited range no sample is 0. */
	const std::span<uint8_t> picture = buffers_.at(buffer.index);
	if (buffer.bytesused != picture.size() || !picture.front() || !picture.back())
		return fail(EIO, "{}: frame {} holds no whole picture", path_, frame.sequence);
	TRY(call(VIDIOC_QBUF, &buffer));
	return frame;
}

} // namespace sn9c::bench
