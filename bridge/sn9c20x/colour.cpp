// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sn9c20x/colour.h"

#include <cmath>
#include <numbers>

#include "base/algorithm.h"

namespace sn9c::bridge::sn9c20x {

namespace {

/* The gamma control moves the curve from the first of these to the second, in so many steps. */
constexpr sonix::Curve kFlattest{ 10,  19,  37,  55,  69,  85,  101, 116, 131,
				  146, 161, 176, 191, 206, 223, 234, 245 };
constexpr sonix::Curve kSteepest{ 10,  203, 238, 250, 252, 251, 252, 253, 254,
				  252, 252, 252, 251, 251, 253, 249, 245 };
constexpr int kCurveSteps = 184;
constexpr double kCurvePieces = kFlattest.size() - 1;

/* The rows for U and V at full saturation: with the hue at rest, and turned by 90 degrees. */
constexpr int kChromaRows[] = { -41, -82, 124, 100, -112, 11 };
constexpr int kTurnedRows[] = { -124, 104, 20, -67, -48, 115 };

/* The row for Y at the least contrast, which adds up to 1. The most contrast about doubles it. */
constexpr std::array kLumaRow{ 19, 38, 7 };
constexpr int kContrastSteps = 37;

/*
 * Beyond these, so much of the picture is cut off at black or white that it no longer shows the light.
 * Automatic exposure then works against the rest of the control, where it would else run away.
 */
constexpr int kLeastUndoneBrightness = 80, kMostUndoneBrightness = 176;
constexpr int kMostUndoneContrast = 192;
constexpr int kMostUndoneGamma = 32;

/* As for the cameras that send only Bayer samples. */
constexpr double kRawGamma = 1.5;

int valueOf(const Controls &controls, uint32_t id)
{
	const Control *control = controls.find(id);
	return control ? control->value
		       : findIf(kColourControls, [id](const Control &c) { return c.id == id; })->initial;
}

} // namespace

Colour::Colour(const Controls &controls)
	: brightness_(valueOf(controls, V4L2_CID_BRIGHTNESS)),
	  contrast_(valueOf(controls, V4L2_CID_CONTRAST)),
	  saturation_(valueOf(controls, V4L2_CID_SATURATION)), hue_(valueOf(controls, V4L2_CID_HUE)),
	  gamma_(valueOf(controls, V4L2_CID_GAMMA)), red_(valueOf(controls, V4L2_CID_RED_BALANCE)),
	  blue_(valueOf(controls, V4L2_CID_BLUE_BALANCE))
{}

sonix::Curve Colour::curve() const
{
	const int steps = gamma_ * kCurveSteps / 256;
	sonix::Curve points = kFlattest;
	for (size_t i = 0; i < points.size(); i++)
		points[i] += (kSteepest[i] - kFlattest[i]) * steps / kCurveSteps;
	return points;
}

std::array<int, 3> Colour::lumaRow() const
{
	const int steps = contrast_ * kContrastSteps / 256;
	const auto [red, green, blue] = kLumaRow;
	return { red + red * steps / kContrastSteps, green + steps, blue + blue * steps / kContrastSteps };
}

double Colour::lumaGain() const
{
	const auto [red, green, blue] = lumaRow();
	return double(red + green + blue) / sonix::kMatrixUnity;
}

int Colour::lumaOffset() const
{
	return brightness_ - 128;
}

sonix::Matrix Colour::matrix() const
{
	const double angle = hue_ * std::numbers::pi / 180;
	std::array<int, 6> chroma{};
	for (size_t i = 0; i < chroma.size(); i++) {
		const double turned = kChromaRows[i] * std::cos(angle) + kTurnedRows[i] * std::sin(angle);
		chroma[i] = int(std::lround(turned)) * saturation_ >> 8;
	}
	return sonix::packMatrix(lumaRow(), chroma, lumaOffset());
}

LightCurve Colour::lightCurve() const
{
	Colour undone = *this;
	undone.brightness_ = std::clamp(brightness_, kLeastUndoneBrightness, kMostUndoneBrightness);
	undone.contrast_ = std::min(contrast_, kMostUndoneContrast);
	undone.gamma_ = std::min(gamma_, kMostUndoneGamma);

	/* Up to that gamma the curve rises all the way. */
	return [points = undone.curve(), offset = undone.lumaOffset(),
		gain = undone.lumaGain()](double level) {
		const double encoded =
			std::clamp<double>((level - offset) / gain, points.front(), points.back());
		const auto above = std::lower_bound(points.begin() + 1, points.end() - 1, encoded);
		const double shortfall = (*above - encoded) / (*above - above[-1]);
		return (double(above - points.begin()) - shortfall) / kCurvePieces;
	};
}

/* Of the power curve that meets this one at a quarter of the light. */
double Colour::curveExponent() const
{
	constexpr int kPoint = 4;
	return std::log(kPoint / kCurvePieces) / std::log(double(curve()[kPoint]) / UINT8_MAX);
}

/* Relative to the controls at rest, whose gain would cut off the highlights that a raw frame has kept. */
decode::Tone Colour::tone() const
{
	const Colour rest({});
	const double gain = lumaGain() / rest.lumaGain();
	return { .gamma = kRawGamma * curveExponent() / rest.curveExponent(),
		 .contrast = gain,
		 .brightness = brightness_ - rest.brightness_ + 128 * (gain - 1),
		 .saturation = saturation_ / (rest.saturation_ * gain) };
}

} // namespace sn9c::bridge::sn9c20x
