// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "algorithms/exposure_plan.h"
#include "algorithms/metering.h"

namespace sn9c::algorithms {

/* The controls that automatic exposure takes over, and the two that switch it. */
constexpr uint32_t kAutoExposed[] = { V4L2_CID_EXPOSURE, V4L2_CID_EXPOSURE_ABSOLUTE, V4L2_CID_GAIN };
constexpr uint32_t kExposureSwitches[] = { V4L2_CID_AUTOGAIN, V4L2_CID_EXPOSURE_AUTO };

/*
 * Steers the sensor's exposure and gain by what the frames show. A change takes two frames to arrive, so at
 * the start of a stream digital gain makes up for what the sensor has not yet done.
 */
class Exposure : public Algorithm
{
public:
	void addControls(Context &context) override;
	void controlSet(Context &context, uint32_t id) override;
	void start(Context &context) override;
	void process(Context &context, const bridge::FrameInfo &frame, const Statistics *statistics) override;
	void prepare(const Context &context, decode::Corrections &corrections) const override;
	Need need(const Context &context) const override;
	bool ready(const Context &context) const override;

private:
	std::optional<Metering::Reading> read(const Context &context, const bridge::FrameInfo &frame,
					      const Statistics *statistics);
	void bridgeOver(const Context &context, const bridge::FrameInfo &frame, double shown, double factor);
	void steer(Context &context, double present, Metering::Reading reading);
	void watchTheBus(const Context &context, const bridge::FrameInfo &frame);
	ExposurePlan planFor(const Context &context, double total) const;
	void adopt(Context &context, const ExposurePlan &plan);

	Metering metering_;
	/* When the last frame with statistics ended, and the luma that its header should have had. */
	Clock::time_point lastMetered_;
	double lumaTarget_ = 0;
	/* That frame disagreed with its header, and was passed over. */
	bool doubted_ = false;

	bool settled_ = false;
	/*
	 * The interval for which exposure and gain were shared out. Empty if a
	 * control has changed the rules.
	 */
	std::optional<Interval> plannedFor_;
	/* The most sensitivity that the bus should be asked to carry, once it has failed to. */
	std::optional<double> ceiling_;
	/* What the frames that were under way at the last change were taken with. */
	double earlierSensitivity_ = 0;
	/* From before the last step, while a correction is under way. */
	struct Measurement {
		double factor, sensitivity;
	};
	std::optional<Measurement> previous_;

	/*
	 * Until the exposure has settled for the first time in a stream: the latest
	 * frame's own digital gain.
	 */
	std::optional<double> openingGain_;
	bool presentable_ = false;
};

} // namespace sn9c::algorithms
