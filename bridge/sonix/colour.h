// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>

#include "base/controls.h"

/* The JPEG bridges' colour pipeline, from their controls. The curves and ranges are gspca's. */
namespace sn9c::bridge::sonix {

std::array<uint8_t, 17> gammaCurve(const Controls &controls, bool steep);

/* RGB to YUV: nine 12-bit coefficients, low byte first, and then three offsets. */
std::array<uint8_t, 21> colourMatrix(const Controls &controls);

/*
 * From the mean Y that the bridge reports back to light, 0 to 1, so that exposure
 * does not fight the controls.
 */
double linearLuma(const Controls &controls, double mean);

} // namespace sn9c::bridge::sonix
