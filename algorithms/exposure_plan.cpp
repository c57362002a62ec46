// SPDX-License-Identifier: GPL-2.0-or-later
#include "algorithms/exposure_plan.h"

#include <climits>
#include <cmath>

#include "sensor/sensor.h"

namespace sn9c::algorithms {

namespace {

/* Longer, and a dark room would give a slide show rather than a dim video. */
constexpr int kLongestExposure = 267ms / sensor::kExposureUnit;

/* The digital gain that is better than a lower frame rate, and the most that is better than the dark. */
constexpr double kCheapDigitalGain = 2;
constexpr double kMostDigitalGain = 4;

/* A shortfall that is not worth any frame rate. */
constexpr double kSlack = 1.1;

int fullFrame(const Context &context)
{
	return int(context.mode.interval.duration() / sensor::kExposureUnit);
}

/* Lamps flicker at twice the mains frequency. In units of exposure; 1 if that is to be ignored. */
double flickerPeriod(const Context &context)
{
	constexpr double kUnitsPerSecond = 1s / sensor::kExposureUnit;
	switch (context.settings.sensor[V4L2_CID_POWER_LINE_FREQUENCY]) {
	case V4L2_CID_POWER_LINE_FREQUENCY_50HZ:
		return kUnitsPerSecond / 100;
	case V4L2_CID_POWER_LINE_FREQUENCY_60HZ:
		return kUnitsPerSecond / 120;
	default:
		return 1;
	}
}

/* Every row gets the same light in whole periods of the flicker. Below one there is no such choice. */
int inStep(int exposure, double period)
{
	const double periods = std::floor((exposure + 0.5) / period);
	return periods < 1 ? exposure : std::min(int(std::lround(periods * period)), exposure);
}

class Planner
{
public:
	explicit Planner(const Context &context) : context_(context), sensor_(context.settings.sensor) {}

	ExposurePlan plan(double total, double ceiling)
	{
		const double most = std::clamp(ceiling, total / kCheapDigitalGain, total);
		const double period = flickerPeriod(context_);
		sensor_.set(V4L2_CID_GAIN, 0);
		raise(V4L2_CID_EXPOSURE, fullFrame(context_), most);
		sensor_.set(V4L2_CID_EXPOSURE, inStep(sensor_[V4L2_CID_EXPOSURE], period));
		const bool exhausted = raise(V4L2_CID_GAIN, INT_MAX, most);

		const double least = context_.raw ? most : total / kCheapDigitalGain;
		if (exhausted && sensor_[V4L2_CID_EXPOSURE_AUTO_PRIORITY] && sensitivity() * kSlack < least) {
			/* Long exposures come in coarse steps: take the next one up. */
			const int longest = std::max(fullFrame(context_), kLongestExposure);
			raise(V4L2_CID_EXPOSURE, longest, least);
			const int next = sensor_[V4L2_CID_EXPOSURE] + int(std::ceil(period));
			sensor_.set(V4L2_CID_EXPOSURE, inStep(std::min(next, longest), period));
			raise(V4L2_CID_GAIN, INT_MAX, most);
		}

		const bool digital = !context_.raw && (exhausted || most < total);
		return { sensor_, sensitivity(),
			 std::clamp(total / sensitivity(), 1.0, digital ? kMostDigitalGain : 1) };
	}

private:
	double sensitivity() const { return context_.caps.rules->sensitivity(context_.mode, sensor_); }

	/*
	 * Sets a control to the highest value up to limit that does not exceed the sensitivity. Returns
	 * whether there is no higher one.
	 */
	bool raise(uint32_t id, int limit, double wanted)
	{
		const Control *control = sensor_.find(id);
		if (!control)
			return true;

		int low = control->minimum;
		int high = std::clamp(limit, low, control->maximum);
		while (low < high) {
			const int middle = (low + high + 1) / 2;
			sensor_.set(id, middle);
			if (sensitivity() <= wanted)
				low = middle;
			else
				high = middle - 1;
		}
		sensor_.set(id, low);
		return low == control->maximum;
	}

	const Context &context_;
	Controls sensor_;
};

} // namespace

ExposurePlan planExposure(const Context &context, double total, double ceiling)
{
	return Planner(context).plan(total, ceiling);
}

bool exposureIsCostly(const Context &context)
{
	const int exposure = context.settings.sensor[V4L2_CID_EXPOSURE];
	return exposure > fullFrame(context) || exposure != inStep(exposure, flickerPeriod(context));
}

} // namespace sn9c::algorithms
