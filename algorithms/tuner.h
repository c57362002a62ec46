// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "algorithms/algorithm.h"

namespace sn9c::algorithms {

/* Runs the algorithms of one camera, and holds the controls that they and the camera share. */
class Tuner
{
public:
	explicit Tuner(const bridge::Capabilities &caps);

	/* The caller keeps mode, raw and registersChanged current, and sends the settings to the chips. */
	Context &context() { return context_; }
	const Context &context() const { return context_; }

	/* After each control that is set. Others may follow. */
	void controlSet(uint32_t id);
	/* After old values were put back, or the encoding has changed what a level stands for. */
	void refresh() { controlSet(kNoControl); }
	void start(Clock::time_point now);

	/*
	 * Whether the next frame is to be sampled and processed before it is
	 * converted, or even if it is not.
	 */
	bool wantsPreview() const;
	/* Once for each frame, with its samples if it was decoded. It may change the controls. */
	void process(const bridge::FrameInfo &frame, const decode::Samples *samples);
	/* No frame of this stream has been fit to show yet. */
	bool starting() const { return context_.starting; }
	decode::Corrections corrections() const;

private:
	static constexpr uint32_t kNoControl = 0;

	Context context_;
	std::vector<std::unique_ptr<Algorithm>> algorithms_;
	StatisticsGatherer gatherer_;
	int unsampledFrames_ = 0;
};

} // namespace sn9c::algorithms
