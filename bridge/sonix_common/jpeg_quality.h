// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"
#include "bridge/sonix_common/jpeg_header.h"

namespace sn9c::bridge::sonix {

/* Keeps the JPEG quality as high as the bus and the user allow, and knows which tables each frame has. */
class JpegQuality
{
public:
	/* It starts at the lower of the two qualities. */
	JpegQuality(Size size, int ceiling, int first);

	/* The user's choice. It takes effect at once, and the quality never rises above it. */
	void setCeiling(int ceiling);

	/* Writes the header into the frame's headroom, and judges how full the bus is. */
	Bridge::Advice review(Frame &frame, int bytesPerMs);

	/* The tables to upload, if they should change. Call uploaded() once the bridge has them. */
	std::optional<JpegHeader> pending(Clock::time_point now) const;
	void uploaded(JpegHeader header, Clock::time_point now);

	const JpegHeader &header() const { return current_; }

private:
	Size size_;
	int ceiling_;
	int quality_;
	int wanted_;
	int roomyFrames_ = 0;
	/* The quality stays below the last that overflowed, until this time. */
	int overflowedAt_ = 0;
	Clock::time_point waryUntil_;

	JpegHeader current_, previous_;
	Clock::time_point changed_;
	/* Tables that arrived just as a frame starts might or might not apply to it. */
	Clock::time_point notBefore_;
};

} // namespace sn9c::bridge::sonix
