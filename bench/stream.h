// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <linux/videodev2.h>

#include "base/clock.h"
#include "base/geometry.h"
#include "base/result.h"
#include "base/unique_fd.h"

namespace sn9c::bench {

/* The mmap node of every camera. */
Result<std::vector<std::string>> findCameras();

/* An ordinary client: a format that the daemon has to decode, in four mapped buffers. */
class Stream
{
public:
	struct Mode {
		Size size;
		unsigned rate;
		uint32_t fourcc = V4L2_PIX_FMT_YUYV;
		bool slowerWillDo = false;
	};

	struct Frame {
		uint32_t sequence;
		/* When its last packet crossed the bus, and when DQBUF returned. */
		Clock::time_point ended, dequeued;
	};

	/* ERANGE if the camera cannot do the size, or is slower than the rate. */
	static Result<std::unique_ptr<Stream>> start(const std::string &path, const Mode &mode);
	~Stream();

	/* Waits for a frame, checks that it has reached the mapping, and gives the buffer back. */
	Result<Frame> next();

	int fd() const { return fd_.get(); }
	Clock::duration period() const { return period_; }
	size_t bufferBytes() const { return buffers_.size() * buffers_.front().size(); }

private:
	Stream() = default;

	Status call(unsigned long command, void *argument);
	Status configure(const Mode &mode);
	Status mapBuffers();

	std::string path_;
	UniqueFd fd_;
	Clock::duration period_{};
	std::vector<std::span<uint8_t>> buffers_;
};

} // namespace sn9c::bench
