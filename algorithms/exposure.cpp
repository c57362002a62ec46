// SPDX-License-Identifier: GPL-2.0-or-later
#include "algorithms/exposure.h"

#include <cmath>

#include "base/algorithm.h"

namespace sn9c::algorithms {

namespace {

/* A correction starts outside the wide band and ends inside the narrow one, so that noise starts none. */
constexpr double kStartRatio = 1.25;
constexpr double kStopRatio = 1.1;

constexpr double kLargestStep = 16;

/* If no frame can be decoded for this long, the brightness in the headers has to do. */
constexpr auto kBlindTime = 500ms;

/*
 * The first frame is held back until it is this near the settled exposure, with little digital gain. If
 * another correction would end after kFirstFrameTime, less is good enough; after kLatestFirstFrame, anything.
 */
constexpr double kGoodRatio = 1.12;
constexpr double kGoodOpeningGain = 1.5;
constexpr double kTolerableRatio = 1.22;
constexpr double kMostOpeningGain = 12;
constexpr auto kFirstFrameTime = 800ms;
constexpr auto kLatestFirstFrame = 1500ms;

bool automatic(const Context &context)
{
	return context.settings.sensor[V4L2_CID_AUTOGAIN];
}

double sensitivity(const Context &context)
{
	return context.caps.rules->sensitivity(context.mode, context.settings.sensor);
}

/* How many times the larger is the smaller. */
double ratio(double a, double b)
{
	return std::max(a / b, b / a);
}

} // namespace

/* Older programs use AUTOGAIN and EXPOSURE, and those for today's webcams the twins in the camera class. */
void Exposure::addControls(Context &context)
{
	Controls &sensor = context.settings.sensor;
	if (!sensor.find(V4L2_CID_EXPOSURE) && !sensor.find(V4L2_CID_GAIN))
		return;
	sensor.add({ V4L2_CID_AUTOGAIN, 0, 1, 1 });
	sensor.add({ V4L2_CID_EXPOSURE_AUTO, 0, V4L2_EXPOSURE_APERTURE_PRIORITY,
		     V4L2_EXPOSURE_APERTURE_PRIORITY });

	const Control *exposure = sensor.find(V4L2_CID_EXPOSURE);
	if (!exposure)
		return;
	sensor.add({ V4L2_CID_EXPOSURE_ABSOLUTE, exposure->minimum, exposure->maximum, exposure->initial });
	sensor.add({ V4L2_CID_EXPOSURE_AUTO_PRIORITY, 0, 1, 1 });
	if (!sensor.find(V4L2_CID_POWER_LINE_FREQUENCY))
		sensor.add({ V4L2_CID_POWER_LINE_FREQUENCY, 0, V4L2_CID_POWER_LINE_FREQUENCY_60HZ, 0 });
}

void Exposure::controlSet(Context &context, uint32_t id)
{
	Controls &sensor = context.settings.sensor;
	if (!sensor.find(V4L2_CID_AUTOGAIN))
		return;

	if (id == V4L2_CID_EXPOSURE_AUTO)
		sensor.set(V4L2_CID_AUTOGAIN, sensor[id] != V4L2_EXPOSURE_MANUAL);
	else if (id == V4L2_CID_EXPOSURE_ABSOLUTE)
		sensor.set(V4L2_CID_EXPOSURE, sensor[id]);
	sensor.set(V4L2_CID_EXPOSURE_AUTO,
		   automatic(context) ? V4L2_EXPOSURE_APERTURE_PRIORITY : V4L2_EXPOSURE_MANUAL);
	sensor.set(V4L2_CID_EXPOSURE_ABSOLUTE, sensor[V4L2_CID_EXPOSURE]);

	/* Switching to manual keeps the picture as it is. A value that is set means the same every time. */
	if (contains(kAutoExposed, id))
		context.digitalGain = 1;
	if (!automatic(context))
		openingGain_.reset();
	if (contains(kExposureSwitches, id) || id == V4L2_CID_EXPOSURE_AUTO_PRIORITY ||
	    id == V4L2_CID_POWER_LINE_FREQUENCY)
		plannedFor_.reset();
	previous_.reset();
	metering_.configure(context);
}

void Exposure::start(Context &context)
{
	metering_.configure(context);
	lastMetered_ = {};
	ceiling_.reset();
	lumaTarget_ = context.caps.lumaTarget;
	settled_ = presentable_ = doubted_ = false;
	previous_.reset();
	openingGain_.reset();
	if (!automatic(context))
		return;

	/* The last stream's exposure is the best guess, but its mode or its format may have been another. */
	openingGain_ = 1;
	if (exposureIsCostly(context) || context.digitalGain > 1)
		adopt(context, planFor(context, sensitivity(context) * context.digitalGain));
	earlierSensitivity_ = sensitivity(context);
}

std::optional<Metering::Reading> Exposure::read(const Context &context, const bridge::FrameInfo &frame,
						const Statistics *statistics)
{
	if (statistics) {
		const Metering::Reading reading = metering_.read(context, *statistics);
		lastMetered_ = frame.ended;

		/*
		 * Damage that no check can find may leave a frame far too dark or bright, and following it
		 * would spoil the next four. So a change that the header does not bear out has to show twice.
		 */
		doubted_ = !doubted_ && settled_ && !openingGain_ && frame.luma > 0 &&
			   ratio(*frame.luma * reading.factor, lumaTarget_) > kStartRatio;
		if (doubted_)
			return std::nullopt;
		if (frame.luma > 0 && settled_)
			lumaTarget_ = *frame.luma * reading.factor;
		return reading;
	}
	if (!frame.luma || (plannedFor_ && frame.ended - lastMetered_ < kBlindTime))
		return std::nullopt;
	return Metering::Reading{ lumaTarget_ / std::max(*frame.luma, lumaTarget_ / kLargestStep), true };
}

void Exposure::process(Context &context, const bridge::FrameInfo &frame, const Statistics *statistics)
{
	if (!automatic(context))
		return;

	/* The frame that was on its way when the registers changed still shows the old settings. */
	const bool current = frame.began >= context.registersChanged;
	if (current)
		watchTheBus(context, frame);
	const std::optional<Metering::Reading> reading = read(context, frame, statistics);
	if (!reading)
		return;

	const double shown = current ? sensitivity(context) : earlierSensitivity_;
	if (openingGain_ && statistics)
		bridgeOver(context, frame, shown, reading->factor);
	if (!current)
		return;

	earlierSensitivity_ = shown;
	steer(context, shown, *reading);
	if (settled_ && !context.starting)
		openingGain_.reset();
}

/* Finds the digital gain that makes a frame look as the settled ones will, and whether it does. */
void Exposure::bridgeOver(const Context &context, const bridge::FrameInfo &frame, double shown, double factor)
{
	const ExposurePlan goal = planFor(context, shown * factor);
	const double wanted = goal.total() / shown;
	const double gain = context.raw ? 1 : std::clamp(wanted, 1.0, kMostOpeningGain);
	openingGain_ = gain;

	const Clock::duration age = frame.ended - context.started;
	const Clock::duration correction = 2 * (frame.ended - frame.began);
	if (age + correction < kFirstFrameTime)
		presentable_ = ratio(gain, wanted) < kGoodRatio && gain < kGoodOpeningGain * goal.digitalGain;
	else
		presentable_ = ratio(gain, wanted) < kTolerableRatio || age > kLatestFirstFrame;
}

void Exposure::steer(Context &context, double present, Metering::Reading reading)
{
	const std::optional<Measurement> previous = std::exchange(previous_, std::nullopt);
	const double total = present * context.digitalGain;
	settled_ = ratio(reading.factor, context.digitalGain) < (settled_ ? kStartRatio : kStopRatio);
	const bool outdated = std::exchange(plannedFor_, context.mode.interval) != context.mode.interval;
	if (settled_) {
		if (outdated)
			adopt(context, planFor(context, total));
		return;
	}

	/*
	 * Few of the gain curves are documented. If the last step did more than the model says, expect
	 * that of this one too, or it would overshoot back and forth.
	 */
	double step = reading.factor / context.digitalGain;
	if (previous && ratio(previous->sensitivity, present) > kStopRatio) {
		const double slope = std::log(previous->factor / reading.factor) /
				     std::log(present / previous->sensitivity);
		step = std::pow(step, 1 / std::clamp(slope, 1.0, 4.0));
	}
	const double wanted = total * std::clamp(step, 1 / kLargestStep, kLargestStep);

	/* At the end of a control's range, or between two coarse steps, this is as good as it gets. */
	const ExposurePlan plan = planFor(context, wanted);
	if (ratio(plan.total(), wanted) >= ratio(total, wanted) && !outdated) {
		settled_ = true;
		return;
	}
	if (!reading.guessed)
		previous_ = Measurement{ reading.factor, present };
	adopt(context, plan);
}

/*
 * A brighter picture takes more Huffman bits. Once a frame has not fitted the bus, the sensor goes no further
 * than under the kernel's driver, rather than cost frames that that driver would deliver.
 */
void Exposure::watchTheBus(const Context &context, const bridge::FrameInfo &frame)
{
	const bool first =
		!ceiling_ && frame.overflowed && context.mode.encoding == decode::Encoding::Huffman;
	if (!(first || ceiling_) || !(frame.luma > 0))
		return;
	ceiling_ = sensitivity(context) * context.caps.lumaTarget / *frame.luma;
	if (first)
		plannedFor_.reset();
}

ExposurePlan Exposure::planFor(const Context &context, double total) const
{
	return planExposure(context, total, ceiling_.value_or(total));
}

void Exposure::adopt(Context &context, const ExposurePlan &plan)
{
	context.settings.sensor = plan.sensor;
	context.settings.sensor.set(V4L2_CID_EXPOSURE_ABSOLUTE, plan.sensor[V4L2_CID_EXPOSURE]);
	context.digitalGain = plan.digitalGain;
}

void Exposure::prepare(const Context &context, decode::Corrections &corrections) const
{
	if (context.raw)
		return;
	const double gain = std::pow(openingGain_.value_or(context.digitalGain), 1 / context.encodingGamma());
	corrections.tone.red *= gain;
	corrections.tone.green *= gain;
	corrections.tone.blue *= gain;
}

Algorithm::Need Exposure::need(const Context &context) const
{
	if (!automatic(context))
		return Need::Nothing;
	return openingGain_ || (context.raw && !settled_) ? Need::Preview : Need::Statistics;
}

bool Exposure::ready(const Context &context) const
{
	return presentable_ || !automatic(context);
}

} // namespace sn9c::algorithms
