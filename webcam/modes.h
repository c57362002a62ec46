// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "webcam/bytes.h"
#include "webcam/client.h"

/* The formats, sizes and rates that the webcam offers, and how the host chooses among them. */
namespace sn9c::webcam {

/* Three packets of 1024 bytes in each microframe, which is the most that high speed allows. */
constexpr uint32_t kPayloadSize = 3072;
constexpr uint32_t kClockFrequency = 48'000'000;

struct Frame {
	Size size;
	uint32_t bytes;
	/* Fastest first. Never empty. */
	std::vector<Interval> intervals;
};

struct Format {
	uint32_t fourcc;
	/* Never empty. */
	std::vector<Frame> frames;

	/* The index of the one that a program gets if it asks for no size. */
	size_t defaultFrame() const;
};

/* Asks the video node which of these sizes it has in YUYV and in MJPEG. */
Result<std::vector<Format>> listFormats(const Client &client, std::span<const Size> sizes);

/* In the class's unit of 100 ns. */
uint32_t ticks(Interval interval);

/* One choice from a list of formats, which outlives it. */
class Mode
{
public:
	/* The first format, in its default size and at its highest rate. */
	explicit Mode(std::span<const Format> formats)
		: formats_(formats), frame_(formats.front().defaultFrame())
	{}

	/* The value of the probe and commit controls. Setting it takes the nearest mode that exists. */
	Bytes get() const;
	Status set(std::span<const uint8_t> wish);

	uint32_t fourcc() const { return formats_[format_].fourcc; }
	const Frame &frame() const { return formats_[format_].frames[frame_]; }
	Interval interval() const { return frame().intervals[interval_]; }

private:
	std::span<const Format> formats_;
	size_t format_ = 0, frame_ = 0, interval_ = 0;
};

} // namespace sn9c::webcam
