// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"
#include "bridge/sonix_common/colour.h"

/*
 * The bridge's colour pipeline, which JPEG and I420 frames go through. The
 * ranges and defaults are gspca's.
 */
namespace sn9c::bridge::sn9c20x {

inline constexpr Control kColourControls[] = {
	{ V4L2_CID_BRIGHTNESS, 0, 255, 127 },  { V4L2_CID_CONTRAST, 0, 255, 127 },
	{ V4L2_CID_SATURATION, 0, 255, 127 },  { V4L2_CID_HUE, -180, 180, 0 },
	{ V4L2_CID_GAMMA, 0, 255, 16 },        { V4L2_CID_RED_BALANCE, 0, 127, 40 },
	{ V4L2_CID_BLUE_BALANCE, 0, 127, 40 },
};

/* The exponent that the whole pipeline comes close to, with the controls at rest. */
constexpr double kCurveGamma = 1.3;

/* The values of those controls. One that a camera does not offer is at rest. */
class Colour
{
public:
	explicit Colour(const Controls &controls);

	sonix::Curve curve() const;
	sonix::Matrix matrix() const;
	uint8_t redGain() const { return red_; }
	uint8_t blueGain() const { return blue_; }

	/* From a level of Y back to light, of which 1 fills the sensor. */
	LightCurve lightCurve() const;
	/* What gives a raw frame about the same look. It cannot turn the hue. */
	decode::Tone tone() const;

private:
	std::array<int, 3> lumaRow() const;
	double lumaGain() const;
	int lumaOffset() const;
	double curveExponent() const;

	int brightness_, contrast_, saturation_, hue_, gamma_, red_, blue_;
};

} // namespace sn9c::bridge::sn9c20x
