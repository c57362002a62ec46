// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/omnivision.h"

/* What the OV7660, OV7670, OV9650 and OV9655 have in common, and OmniVision's older sensors lack. */
namespace sn9c::sensor::omnivision::newer {

constexpr uint8_t kFrameEdges = 0x03;
/* The two bits below those of kExposure. */
constexpr uint8_t kExposureLow = 0x04;
constexpr uint8_t kGainCeiling = 0x14;
constexpr uint8_t kMirror = 0x1e;
constexpr uint8_t kAutoLimits = 0x24;
/* Lines added to the frame's sync pulse, during which the exposure goes on. Low byte first. */
constexpr uint8_t kSyncExtension = 0x2d;
constexpr uint8_t kLineEdges = 0x32;
constexpr uint8_t kLineBuffer = 0x3a;
constexpr uint8_t kBanding = 0x3b;
constexpr uint8_t kColourMatrix = 0x4f;
constexpr uint8_t kLensCorrection = 0x62;
constexpr uint8_t kDummyLines = 0x92;

/* In kClockDivider, beside the divider less one. */
constexpr int kDoubledClock = 0x80;

constexpr int flipBits(bool mirrored, bool flipped)
{
	return (mirrored ? 0x20 : 0) | (flipped ? 0x10 : 0);
}

/* An exposure that does not fit the frame lengthens its sync pulse. */
inline Program extendingProgram(const Request &request, int clockBits)
{
	constexpr int kMostInRegisters = 0x3ff;
	const int lines = request.exposedLines(UINT16_MAX);
	const int inFrame = std::min({ lines, request.readout.frameLines, kMostInRegisters });
	const int beyond = std::max(lines - request.readout.frameLines, 0);
	const int gain = request.controls[V4L2_CID_GAIN];
	return { {
			 { kClockDivider, { clockBits } },
			 { kGain, { gainCode(gain) } },
			 { kExposure, { inFrame >> 2 } },
			 { kExposureLow, { inFrame & 3 } },
			 { kSyncExtension, { beyond, beyond >> 8 } },
		 },
		 (inFrame + beyond) * request.lineTime() * doublingGain(gain) };
}

inline Program doubledClockProgram(const Request &request)
{
	return extendingProgram(request, kDoubledClock | (request.divider - 1));
}

} // namespace sn9c::sensor::omnivision::newer
