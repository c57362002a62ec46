// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/congestion.h"

#include <algorithm>

namespace sn9c::camera {

namespace {

/* Taking more of the bus restarts the stream, which costs a few frames. One mishap is not worth that. */
constexpr int kOverflowsToWiden = 2;
constexpr unsigned kManyStrainCodes = 6;
constexpr int kStrainedFramesToWiden = 30;

constexpr int kOverflowRunToSlow = 2;
constexpr auto kGapToSlow = 300ms;

/* Each try that fails doubles the wait for the next, up to 48 s. */
constexpr auto kFirstWait = 3s;
constexpr int kMostDoublings = 4;
constexpr auto kProbation = 3s;

} // namespace

void Congestion::changed(Clock::time_point now)
{
	changed_ = lastWhole_ = now;
	wholeFrames_ = overflows_ = strainedRun_ = overflowRun_ = 0;
	/* A try that has held is followed by the next at once. */
	if (last_ != Remedy::Hasten)
		lastOverflow_ = now;
}

Congestion::Remedy Congestion::review(const Symptoms &frame, Room room)
{
	/* Frames that were under way before the last change say nothing about its effect. */
	if (frame.began <= changed_)
		return Remedy::None;
	if (frame.overflowed) {
		const Remedy remedy = reviewOverflow(frame, room);
		return remedy == Remedy::None ? remedy : last_ = remedy;
	}

	wholeFrames_++;
	overflowRun_ = 0;
	lastWhole_ = frame.ended;
	if (last_ == Remedy::Hasten && frame.ended - changed_ > kProbation) {
		last_ = Remedy::None;
		failedTries_ = 0;
	}

	/*
	 * The codes announce coarser steps, which nobody has deciphered. Linux shows
	 * such frames as they are.
	 */
	strainedRun_ = frame.strainCodes >= kManyStrainCodes ? strainedRun_ + 1 : 0;
	if (room.wider && strainedRun_ >= kStrainedFramesToWiden)
		return last_ = Remedy::Widen;

	const bool calm = frame.ended - lastOverflow_ > kFirstWait * (1 << failedTries_);
	if (room.faster && calm && last_ != Remedy::Hasten)
		return last_ = Remedy::Hasten;
	return Remedy::None;
}

Congestion::Remedy Congestion::reviewOverflow(const Symptoms &frame, Room room)
{
	lastOverflow_ = frame.ended;
	if (!frame.helpless)
		return Remedy::None;

	overflowRun_++;
	if (room.wider)
		return ++overflows_ >= kOverflowsToWiden ? Remedy::Widen : Remedy::None;

	const bool onTrial = last_ == Remedy::Hasten;
	const bool stillTooFast = last_ == Remedy::Slow && wholeFrames_ == 0;
	const bool blocked =
		overflowRun_ >= kOverflowRunToSlow && (onTrial || frame.ended - lastWhole_ >= kGapToSlow);
	if (!room.slower || !(stillTooFast || blocked))
		return Remedy::None;

	if (onTrial)
		failedTries_ = std::min(failedTries_ + 1, kMostDoublings);
	return Remedy::Slow;
}

} // namespace sn9c::camera
