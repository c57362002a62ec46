// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/cpia2/image.h"
#include "sim/cpia2/registers.h"

namespace sn9c::sim::cpia2 {

/* The JPEG compressor, from the end of one reset to the next. It reads its geometry once, at the start. */
class Compressor
{
public:
	explicit Compressor(const Bank &registers);

	/*
	 * The next frame, valid until the next call; empty if the geometry does not fit the image. Later
	 * frames are steered towards the target size, or busBytes if that is less.
	 */
	std::span<const uint8_t> compress(const std::shared_ptr<const Image> &image, const Bank &registers,
					  size_t busBytes);

	int squeeze() const { return squeeze_; }

private:
	void steer(size_t limit, int creepPeriod);

	Framing framing_;
	int squeeze_;
	int framesWithRoom_ = 0;

	std::shared_ptr<const Image> input_;
	Image framed_;
	Coding coding_;
	std::vector<uint8_t> jpeg_;
};

} // namespace sn9c::sim::cpia2
