// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/exposure.h"

#include <cmath>

#include "sensor/sensor.h"

namespace sn9c::camera {

namespace {

/* A correction starts outside the wide band and ends inside the narrow one, so that noise starts none. */
constexpr double kStartRatio = 1.25;
constexpr double kStopRatio = 1.1;

constexpr double kLargestStep = 16;
/* Above this much of the picture is clipped, and the luma understates the excess. */
constexpr double kClippedLuma = 0.7;
constexpr double kClippedExcess = 2;

/* Longer, and a dark room would give a slide show rather than a dim video. */
constexpr std::chrono::microseconds kLongestExposure = 267ms;

} // namespace

bool AutoExposure::possible(const Controls &sensor)
{
	return sensor.find(V4L2_CID_EXPOSURE) || sensor.find(V4L2_CID_GAIN);
}

void AutoExposure::settingsChanged(Clock::time_point now)
{
	changed_ = now;
}

bool AutoExposure::process(const bridge::FrameInfo &frame, const bridge::Mode &mode, Controls &sensor)
{
	/* The frame that was on its way when the registers changed still shows the old settings. */
	if (frame.began < changed_ || !frame.luma)
		return false;

	const double luma = std::max(*frame.luma, caps_.lumaTarget / (2 * kLargestStep));
	const double error = std::max(luma / caps_.lumaTarget, caps_.lumaTarget / luma);
	settled_ = error < (settled_ ? kStartRatio : kStopRatio);
	if (settled_) {
		previous_.reset();
		return fitIntoFrame(mode, sensor);
	}

	const double present = caps_.sensitivity(mode, sensor);
	const double wanted = nextSensitivity(luma, present);
	Controls changed = sensor;
	distribute(wanted, mode, changed);

	/* At the end of a control's range, or between two coarse steps, this is as good as it gets. */
	const double reached = caps_.sensitivity(mode, changed);
	if (std::abs(std::log(reached / wanted)) >= std::abs(std::log(present / wanted))) {
		previous_.reset();
		return false;
	}

	previous_ = Measurement{ luma, present };
	sensor = changed;
	return true;
}

/* An exposure left over from a slower mode gives the right brightness, but holds the frame rate down. */
bool AutoExposure::fitIntoFrame(const bridge::Mode &mode, Controls &sensor) const
{
	const int fullFrame = mode.interval.duration() / sensor::kExposureUnit;
	if (sensor[V4L2_CID_EXPOSURE] <= fullFrame)
		return false;

	Controls changed = sensor;
	distribute(caps_.sensitivity(mode, sensor), mode, changed);
	if (changed[V4L2_CID_EXPOSURE] > fullFrame)
		return false;
	sensor = changed;
	return true;
}

double AutoExposure::nextSensitivity(double luma, double sensitivity)
{
	double step = caps_.lumaTarget / luma;
	if (luma > kClippedLuma)
		step /= kClippedExcess;

	/*
	 * Few of the gain curves are documented. If the last step did more than the model says, expect
	 * that of this one too, or it would overshoot back and forth.
	 */
	if (previous_ && previous_->sensitivity != sensitivity) {
		const double slope =
			std::log(luma / previous_->luma) / std::log(sensitivity / previous_->sensitivity);
		step = std::pow(step, 1 / std::clamp(slope, 1.0, 4.0));
	}
	return sensitivity * std::clamp(step, 1 / kLargestStep, kLargestStep);
}

/* Exposure up to the frame interval costs nothing, gain costs noise, and more exposure costs frame rate. */
void AutoExposure::distribute(double sensitivity, const bridge::Mode &mode, Controls &sensor) const
{
	const Control *exposure = sensor.find(V4L2_CID_EXPOSURE);
	const Control *gain = sensor.find(V4L2_CID_GAIN);
	const int mostGain = gain ? gain->maximum : 0;
	const int fullFrame = mode.interval.duration() / sensor::kExposureUnit;

	sensor.set(V4L2_CID_GAIN, 0);
	raise(V4L2_CID_EXPOSURE, fullFrame, sensitivity, mode, sensor);
	raise(V4L2_CID_GAIN, mostGain, sensitivity, mode, sensor);

	if (exposure && sensor[V4L2_CID_GAIN] == mostGain &&
	    caps_.sensitivity(mode, sensor) * kStopRatio < sensitivity) {
		/* Long exposures come in coarse steps: take the next one up, and trim with the gain. */
		const int longest = std::max<int>(fullFrame, kLongestExposure / sensor::kExposureUnit);
		raise(V4L2_CID_EXPOSURE, longest, sensitivity, mode, sensor);
		sensor.set(V4L2_CID_EXPOSURE, std::min(sensor[V4L2_CID_EXPOSURE] + 1, longest));
		raise(V4L2_CID_GAIN, mostGain, sensitivity, mode, sensor);
	}
}

/* Sets a control to the highest value up to limit that does not exceed the sensitivity. */
void AutoExposure::raise(uint32_t id, int limit, double sensitivity, const bridge::Mode &mode,
			 Controls &sensor) const
{
	const Control *control = sensor.find(id);
	if (!control)
		return;

	int low = control->minimum;
	int high = std::clamp(limit, low, control->maximum);
	while (low < high) {
		const int middle = (low + high + 1) / 2;
		sensor.set(id, middle);
		if (caps_.sensitivity(mode, sensor) <= sensitivity)
			low = middle;
		else
			high = middle - 1;
	}
	sensor.set(id, low);
}

} // namespace sn9c::camera
