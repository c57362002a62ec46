// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>

#include "base/controls.h"
#include "bridge/sonix_common/colour.h"

/* The JPEG bridges' colour pipeline, from their controls. The curves and ranges are gspca's. */
namespace sn9c::bridge::sonix {

/* The controls at rest. */
constexpr int kNeutralBrightness = 128;
constexpr int kNeutralSaturation = 25;
constexpr int kNeutralGamma = 20;

/* The upper and lower limits of four colour differences, within which white balance counts a pixel. */
using BalanceLimits = std::array<uint8_t, 8>;

/* What suits one sensor. */
struct Tuning {
	Curve gamma = { 0, 45, 70, 90, 108, 124, 139, 153, 166, 178, 191, 202, 213, 224, 235, 245, 255 };
	/* U and then V, from red, green and blue. */
	std::array<int, 6> chromaRows = { -24, -38, 64, 62, -51, -9 };
	bool defectFilter = true;
	bool strongDenoise = false;
	uint8_t edgeThreshold = 8;
	int sharpness = 90;
	BalanceLimits balanceLimits = { 0x28, 0xd8, 0x14, 0xec, 0x32, 0xdd, 0x2d, 0xdd };
};

Curve gammaCurve(const Controls &controls, const Tuning &tuning);
Matrix colourMatrix(const Controls &controls, const Tuning &tuning);

/*
 * From the mean Y that the bridge reports back to light, 0 to 1, so that exposure
 * does not fight the controls.
 */
double linearLuma(const Controls &controls, double mean);

} // namespace sn9c::bridge::sonix
