// SPDX-License-Identifier: GPL-2.0-or-later
#include "webcam/modes.h"

#include <cstring>

#include <endian.h>
#include <linux/usb/video.h>

#include "base/algorithm.h"
#include "camera/modes.h"

namespace sn9c::webcam {

namespace {

/* The payload headers have both a frame ID and an end-of-frame bit. */
constexpr uint8_t kFraming = 0x03;

Result<Frame> describeFrame(const Client &client, uint32_t fourcc, Size size)
{
	const uint32_t width = size.width, height = size.height;
	v4l2_format wanted{ .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	wanted.fmt.pix = { width, height, fourcc };
	const v4l2_pix_format got = TRY(client.call(VIDIOC_TRY_FMT, wanted)).fmt.pix;
	if (got.pixelformat != fourcc || got.width != width || got.height != height)
		return fail(EINVAL, "the camera has no such mode");

	Frame frame{ size, got.sizeimage, {} };
	for (uint32_t index = 0;; index++) {
		const auto listed = client.call(VIDIOC_ENUM_FRAMEINTERVALS,
						v4l2_frmivalenum{ index, fourcc, width, height });
		if (!listed)
			return index ? Result<Frame>(frame) : listed.error();
		frame.intervals.push_back({ listed->discrete.numerator, listed->discrete.denominator });
	}
}

/* The class counts from 1. */
size_t indexIn(size_t count, uint8_t number)
{
	return std::clamp<size_t>(number, 1, count) - 1;
}

} // namespace

size_t Format::defaultFrame() const
{
	const Frame *frame =
		findIf(frames, [](const Frame &f) { return camera::kLargestDefault.covers(f.size); });
	return frame ? frame - frames.data() : 0;
}

Result<std::vector<Format>> listFormats(const Client &client, std::span<const Size> sizes)
{
	std::vector<Format> formats;
	for (const uint32_t fourcc : { V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_MJPEG }) {
		Format format{ fourcc, {} };
		for (const Size size : sizes) {
			if (Result<Frame> frame = describeFrame(client, fourcc, size))
				format.frames.push_back(frame.take());
		}
		if (!format.frames.empty())
			formats.push_back(std::move(format));
	}
	if (formats.empty())
		return fail(ENODEV, "the camera does not answer: plug it in again");
	return formats;
}

uint32_t ticks(Interval interval)
{
	return uint64_t(interval.numerator) * 10'000'000 / interval.denominator;
}

Bytes Mode::get() const
{
	uvc_streaming_control control{};
	control.bFormatIndex = format_ + 1;
	control.bFrameIndex = frame_ + 1;
	control.dwFrameInterval = htole32(ticks(interval()));
	control.dwMaxVideoFrameSize = htole32(frame().bytes);
	control.dwMaxPayloadTransferSize = htole32(kPayloadSize);
	control.dwClockFrequency = htole32(kClockFrequency);
	control.bmFramingInfo = kFraming;

	const auto *bytes = reinterpret_cast<const uint8_t *>(&control);
	return { bytes, bytes + sizeof control };
}

Status Mode::set(std::span<const uint8_t> wish)
{
	uvc_streaming_control control;
	if (wish.size() != sizeof control)
		return fail(EINVAL, "a mode does not have {} bytes", wish.size());
	std::memcpy(&control, wish.data(), sizeof control);

	format_ = indexIn(formats_.size(), control.bFormatIndex);
	frame_ = indexIn(formats_[format_].frames.size(), control.bFrameIndex);

	const std::vector<Interval> &intervals = frame().intervals;
	const int64_t wanted = le32toh(control.dwFrameInterval);
	const Interval nearest =
		cheapest(intervals, [wanted](Interval other) { return std::abs(ticks(other) - wanted); });
	interval_ = std::find(intervals.begin(), intervals.end(), nearest) - intervals.begin();
	return {};
}

} // namespace sn9c::webcam
