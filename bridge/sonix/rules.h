// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"
#include "bridge/sonix/wiring.h"

namespace sn9c::bridge::sonix {

/* An SN9C1xx bridge with a sensor. */
class SonixRules : public Rules
{
public:
	explicit SonixRules(const Pair &bridgeAndSensor) : pair(bridgeAndSensor) {}

	Rect fitWindow(const Rect &wanted, Rounding rounding) const override;
	Rect windowAround(const Rect &part) const override;
	std::vector<Size> outputSizes(const Rect &window) const override;
	std::vector<Interval> intervals(const Mode &mode) const override;
	Bandwidth bandwidth(const Mode &mode) const override;
	size_t largestFrame(Size size, Encoding encoding) const override;
	double sensitivity(const Mode &mode, const Controls &controls) const override
	{
		return program(mode, controls).sensitivity;
	}

	LightCurve lightCurve(const Mode &mode, const Settings &settings) const override;
	/* A sensor's brightness is an offset, which auto-exposure would undo unless its aim moved too. */
	static double brightnessAllowance(const Controls &sensor);

	ColourTrim missingBalance(const Mode &mode, const Settings &settings) const override;

	sensor::Program program(const Mode &mode, const Controls &controls,
				sensor::Balance balance = {}) const;
	/* From the bridge's controls: red, blue and green for its gain registers, and what is left. */
	std::array<uint8_t, 3> gains(const Controls &controls) const;
	sensor::Balance balanceBeyondGains(const Controls &controls) const;

	const Pair pair;

private:
	/* How far a window can start from the corner: the start registers have 8 bits. */
	Size farthestStart() const;
};

} // namespace sn9c::bridge::sonix
