// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/colour.h"

#include <cmath>

namespace sn9c::bridge::sonix {

namespace {

/* How far 32 steps of the control lift each point. */
constexpr Curve kLift{ 0, 20, 28, 28, 28, 28, 27, 26, 24, 19, 16, 14, 8, 7, 4, 2, 0 };
/* The exponent that the curves come close to. */
constexpr double kCurveGamma = 1.6;

std::array<int, 3> lumaRow(const Controls &controls)
{
	const int green = 37 + controls[V4L2_CID_CONTRAST] * 37 / 128;
	return { (green + 1) / 2, green, green / 5 };
}

int lumaOffset(const Controls &controls)
{
	return (controls[V4L2_CID_BRIGHTNESS] - kNeutralBrightness) >> 2;
}

} // namespace

Curve gammaCurve(const Controls &controls, const Tuning &tuning)
{
	Curve curve = tuning.gamma;
	for (size_t point = 0; point < curve.size(); point++)
		curve[point] += kLift[point] * (controls[V4L2_CID_GAMMA] - kNeutralGamma) / 32;
	return curve;
}

Matrix colourMatrix(const Controls &controls, const Tuning &tuning)
{
	std::array<int, 6> chroma = tuning.chromaRows;
	for (int &coefficient : chroma)
		coefficient = coefficient * controls[V4L2_CID_SATURATION] / kNeutralSaturation;
	return packMatrix(lumaRow(controls), chroma, lumaOffset(controls));
}

double linearLuma(const Controls &controls, double mean)
{
	const auto [red, green, blue] = lumaRow(controls);
	const double encoded =
		std::max(mean - lumaOffset(controls), 0.0) * kMatrixUnity / (red + green + blue);
	return std::pow(encoded / UINT8_MAX, kCurveGamma);
}

} // namespace sn9c::bridge::sonix
