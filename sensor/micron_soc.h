// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/micron.h"

/*
 * What the MT9M111, MT9M112 and MT9V112 have in common: an image processor behind the sensor core, and two
 * sets of settings, the contexts A and B. They send Bayer samples that have been through the processor.
 */
namespace sn9c::sensor::micron::soc {

constexpr uint8_t kPage = 0xf0;
constexpr int kPageCore = 0;
constexpr int kPageColour = 1;
constexpr int kPageCamera = 2;

constexpr Port kPagedPort{ .address = 0x5d, .registerBytes = 2, .pageSelect = kPage };

/* On the core's page. The blanking registers of micron.h are those of context B. */
constexpr uint8_t kVerticalBlankA = 0x08;
constexpr uint8_t kExtraDelay = 0x0b;
constexpr uint8_t kGlobalGain = 0x2f;

/* On the colour page. */
constexpr uint8_t kSharpening = 0x05;
constexpr uint8_t kOperatingMode = 0x06;
constexpr uint8_t kOutputFormatA = 0x3a;
constexpr uint8_t kOutputFormatB = 0x9b;

/* On the camera's page. */
constexpr uint8_t kExposureTarget = 0x2e;
constexpr uint8_t kFlicker = 0x5b;
constexpr uint8_t kContext = 0xc8;

inline constexpr Write kSelectCore[] = { word(kPage, kPageCore) };

/* Those bits of the read mode count in both contexts. */
inline Program socProgram(const Request &request, uint8_t blankRegister, int blankRows)
{
	constexpr int kMirrorColumns = 0x0002, kMirrorRows = 0x0001;
	Program result = plainProgram(
		request,
		{ .blankRows = blankRows, .blankRegister = blankRegister, .gainRegister = kGlobalGain });
	result.writes.push_back(word(kReadMode, (request.controls[V4L2_CID_HFLIP] ? kMirrorColumns : 0) |
							(request.controls[V4L2_CID_VFLIP] ? kMirrorRows : 0))
					.keeping(0xffff & ~(kMirrorColumns | kMirrorRows)));
	return result.onPage(kPageCore);
}

} // namespace sn9c::sensor::micron::soc
