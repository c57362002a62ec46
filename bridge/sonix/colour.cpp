// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/colour.h"

#include <cmath>

#include "bridge/sonix/capabilities.h"

namespace sn9c::bridge::sonix {

namespace {

using Curve = std::array<uint8_t, 17>;

constexpr Curve kUsualCurve{ 0, 45, 70, 90, 108, 124, 139, 153, 166, 178, 191, 202, 213, 224, 235, 245, 255 };
constexpr Curve kSteepCurve{
	8, 58, 82, 101, 117, 131, 145, 157, 169, 180, 190, 200, 210, 219, 228, 237, 245
};
/* How far 32 steps of the control lift each point. */
constexpr Curve kLift{ 0, 20, 28, 28, 28, 28, 27, 26, 24, 19, 16, 14, 8, 7, 4, 2, 0 };
/* The exponent that the curves come close to. */
constexpr double kCurveGamma = 1.6;

constexpr int kChromaRows[] = { -24, -38, 64, 62, -51, -9 };
constexpr int kLumaUnity = 64;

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

Curve gammaCurve(const Controls &controls, bool steep)
{
	Curve curve = steep ? kSteepCurve : kUsualCurve;
	for (size_t point = 0; point < curve.size(); point++)
		curve[point] += kLift[point] * (controls[V4L2_CID_GAMMA] - kNeutralGamma) / 32;
	return curve;
}

std::array<uint8_t, 21> colourMatrix(const Controls &controls)
{
	std::array<uint8_t, 21> bytes{};
	size_t next = 0;
	const auto put = [&](int coefficient) {
		bytes[next++] = coefficient;
		bytes[next++] = coefficient >> 8 & 0x0f;
	};

	for (const int coefficient : lumaRow(controls))
		put(coefficient);
	for (const int coefficient : kChromaRows)
		put(coefficient * controls[V4L2_CID_SATURATION] / kNeutralSaturation);
	bytes[next] = lumaOffset(controls);
	return bytes;
}

double linearLuma(const Controls &controls, double mean)
{
	const auto [red, green, blue] = lumaRow(controls);
	const double encoded = std::max(mean - lumaOffset(controls), 0.0) * kLumaUnity / (red + green + blue);
	return std::pow(encoded / UINT8_MAX, kCurveGamma);
}

} // namespace sn9c::bridge::sonix
