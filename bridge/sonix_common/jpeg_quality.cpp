// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix_common/jpeg_quality.h"

namespace sn9c::bridge::sonix {

namespace {

/* These limits are gspca's. */
constexpr int kLowestQuality = 25;
constexpr double kCrowded = 0.85;

/* Low enough that one step up cannot reach kCrowded. */
constexpr double kRoomy = 0.65;
constexpr int kRoomyFramesToRise = 4;
constexpr int kStep = 4;
constexpr int kStepAfterOverflow = 15;
constexpr auto kWaryTime = 10s;

} // namespace

JpegQuality::JpegQuality(Size size, int ceiling, int first)
	: size_(size), ceiling_(ceiling), quality_(std::min(ceiling, first)), wanted_(quality_),
	  current_(size, quality_), previous_(current_)
{}

void JpegQuality::setCeiling(int ceiling)
{
	if (std::exchange(ceiling_, ceiling) != ceiling) {
		wanted_ = ceiling;
		notBefore_ = {};
	}
}

Bridge::Advice JpegQuality::review(Frame &frame, int bytesPerMs)
{
	/* The bridge takes new tables over between frames. */
	const bool current = frame.opened >= changed_;
	const std::span<const uint8_t> header = (current ? current_ : previous_).bytes();
	std::copy(header.begin(), header.end(), frame.data.begin());
	if (!current || (frame.damage && !frame.overflowed))
		return Bridge::Advice::None;
	if (wanted_ != quality_)
		return Bridge::Advice::Update;

	/* Only the time in which the sensor is read counts: the FIFO cannot spread a frame over the rest. */
	const Clock::duration reading = frame.ended - frame.opened;
	const double milliseconds = reading / 1ms + 1;
	const double load = (frame.data.size() - header.size()) / (milliseconds * bytesPerMs);
	roomyFrames_ = load < kRoomy ? roomyFrames_ + 1 : 0;

	if (frame.overflowed) {
		overflowedAt_ = quality_;
		waryUntil_ = frame.ended + kWaryTime;
	}
	if (frame.overflowed && quality_ == kLowestQuality)
		return Bridge::Advice::Relieve;
	if (frame.overflowed || load >= kCrowded)
		wanted_ =
			std::max(quality_ - (frame.overflowed ? kStepAfterOverflow : kStep), kLowestQuality);
	else if (roomyFrames_ >= kRoomyFramesToRise &&
		 (quality_ + kStep < overflowedAt_ || frame.ended >= waryUntil_))
		wanted_ = std::min(quality_ + kStep, ceiling_);
	if (wanted_ == quality_)
		return Bridge::Advice::None;
	notBefore_ = frame.ended + frame.blanking() + reading / 4;
	return Bridge::Advice::Update;
}

std::optional<JpegHeader> JpegQuality::pending(Clock::time_point now) const
{
	return wanted_ == quality_ || now < notBefore_ ? std::nullopt
						       : std::optional(JpegHeader(size_, wanted_));
}

void JpegQuality::uploaded(JpegHeader header, Clock::time_point now)
{
	previous_ = std::exchange(current_, std::move(header));
	quality_ = wanted_;
	changed_ = now;
	roomyFrames_ = 0;
}

} // namespace sn9c::bridge::sonix
