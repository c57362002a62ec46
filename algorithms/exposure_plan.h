// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "algorithms/algorithm.h"

namespace sn9c::algorithms {

/* One way to collect an amount of light. */
struct ExposurePlan {
	/* The sensor's controls, and what they come to in the units of Rules::sensitivity(). */
	Controls sensor;
	double sensitivity;
	double digitalGain;

	double total() const { return sensitivity * digitalGain; }
};

/*
 * The best way to come near a total sensitivity. Exposure up to the frame interval costs nothing, gain and
 * then digital gain cost noise, and more exposure costs frame rate. What lies above the ceiling is left to
 * digital gain, as far as that is cheap.
 */
ExposurePlan planExposure(const Context &context, double total, double ceiling);

/* Whether the present exposure holds the frame rate down, or is out of step with the mains. */
bool exposureIsCostly(const Context &context);

} // namespace sn9c::algorithms
