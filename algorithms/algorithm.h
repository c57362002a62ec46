// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "algorithms/statistics.h"
#include "bridge/bridge.h"

namespace sn9c::algorithms {

/* What the algorithms share with each other and with their camera. */
struct Context {
	explicit Context(const bridge::Capabilities &capabilities)
		: caps(capabilities), settings(capabilities.defaults)
	{}

	/* The exponent that turns the camera's levels into light, near enough for ratios of them. */
	double encodingGamma() const { return decode::isYcbcr(mode.encoding) ? caps.curveGamma : 1; }

	const bridge::Capabilities &caps;
	/* The controls of the chips, and those of the software behind them. */
	bridge::Settings settings;
	Controls software;

	bridge::Mode mode;
	/* The client gets the camera's own bytes, which no correction reaches. */
	bool raw = false;
	/* No frame of this stream has been fit to show yet. */
	bool starting = false;
	/* When the stream was asked for, and when the sensor's registers last changed. */
	Clock::time_point started, registersChanged;

	/* Red, green and blue: the white balance gains, of which the least is 1. */
	std::array<double, 3> balance{ 1, 1, 1 };
	/* The factor on the light that software adds to the sensor's exposure and gain. */
	double digitalGain = 1;
};

/* One job in making the picture: it owns some controls, watches frames, and steers the next ones. */
class Algorithm
{
public:
	virtual ~Algorithm() = default;

	virtual void addControls(Context &context) = 0;
	/* Somebody has set a control, which may be another algorithm's. */
	virtual void controlSet(Context &, uint32_t /* id */) {}
	virtual void start(Context &) {}

	/* Once for each frame. There are no statistics for a frame that was not decoded. */
	virtual void process(Context &, const bridge::FrameInfo &, const Statistics *) {}
	/* Adds its part to the corrections for a frame. */
	virtual void prepare(const Context &context, decode::Corrections &corrections) const = 0;

	enum class Need {
		Nothing,
		/* Statistics, of every few frames at least. */
		Statistics,
		/* To process the next frame before it prepares that same frame. */
		Preview,
	};
	virtual Need need(const Context &) const { return Need::Nothing; }
	/* While the stream is starting: whether the frame that was last processed is fit to show. */
	virtual bool ready(const Context &) const { return true; }
};

} // namespace sn9c::algorithms
