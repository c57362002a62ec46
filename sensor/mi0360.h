// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MI-0360. The recipe for the JPEG bridges is gspca's, and the other is sn9c102's. */
#pragma once

#include <tuple>

#include "sensor/micron.h"

namespace sn9c::sensor::mi0360 {

using namespace micron;

constexpr int kOutputOn = 0x0002;
constexpr int kOutputTakeChanges = 0x0001;
constexpr int kJpegReadMode = 0x1101;

template<size_t kFirst, size_t kSecond>
constexpr auto join(const std::array<Write, kFirst> &first, const std::array<Write, kSecond> &second)
{
	return std::apply([](auto... writes) { return std::array{ writes... }; },
			  std::tuple_cat(first, second));
}

inline constexpr auto kBayerInit = bayerInit(2);

inline constexpr Write kJpegWake[] = { word(kOutput, kOutputOn) };

/* The MI-0360B starts in the same way, but for these values. */
constexpr std::array<Write, 32> jpegStart(uint8_t resetMs, int blankColumns, int blankRows, int readMode)
{
	return {
		word(kReset, 1, resetMs),
		word(kReset, 0, resetMs),
		words(kWindowStart, 8, 22),
		words(kLastRow, 482, 642),
		words(kHorizontalBlank, blankColumns, blankRows),
		word(kReset, 2),
		words(kPixelClock, 0, 0),
		words(0x0c, 0, 0),
		words(0x0e, 0, 0),
		words(0x10, 0, 0),
		words(0x12, 0, 0),
		words(0x14, 0, 0),
		words(0x16, 0, 0),
		words(0x18, 0, 0),
		words(0x1a, 0, 0),
		words(0x1c, 0, 0),
		word(0x32, 0),
		words(kReadMode, readMode, 0),
		words(0x22, 0, 0),
		words(0x24, 0, 0),
		words(0x26, 0, 0x0024),
		words(0x2f, 0xf7b0, 0x0004),
		words(0x31, 0, 0),
		words(0x33, 0, 0x0100),
		word(0x3d, 0x068f),
		words(0x40, 0x01e0, 0x00d1),
		word(0x44, 0x0082),
		words(0x58, 0x0078, 0x0043),
		words(0x5a, 0, 0),
		words(0x5c, 0, 0),
		words(0x5e, 0, 0xa31d),
		word(0x62, 0x0411),
	};
}

inline constexpr auto kJpegInit =
	join(jpegStart(0, 9, 83, 0x9101), std::array{ word(kReadMode, kJpegReadMode), word(kPixelClock, 2),
						      word(kVerticalBlank, 48), word(kHorizontalBlank, 10) });
inline constexpr Write kJpegStop[] = { word(kOutput, 0) };
inline constexpr Write kCommit[] = { word(kOutput, kOutputOn | kOutputTakeChanges),
				     word(kOutput, kOutputOn) };

inline constexpr auto kBayerControls = controls(128, 128, 128);
inline constexpr auto kJpegControls = controls(95, 114, 198);

inline constexpr Variant kBayerVariant{ .readMode = 0 };
inline constexpr Variant kJpegVariant{ .readMode = kJpegReadMode };
inline constexpr Sensor kSensor{ "MI0360", kVga, kPort, { kVersion, 2, 0xffff, 0x8243 }, kCommit };

/* sn9c102 ran it on the SN9C103 only; gspca's notes also place it in 0c45:6030, an SN9C102. */
inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = kBayerBus,
	.init = kBayerInit,
	/* 500 rows of 778 pixels, at four clocks a pixel. */
	.readout = { kVga, { 1, 15 }, kBayerDividers, 500 },
	.controls = kBayerControls,
	.program = programFor<kBayerVariant>,
};

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 48, kLineOnRise | kFrameOnRise },
	.wake = kJpegWake,
	.init = kJpegInit,
	.stop = kJpegStop,
	/* 532 rows of 766 pixels, at four clocks a pixel. */
	.readout = { kVga, { 1, 30 }, kEvenDividers, 532 },
	.controls = kJpegControls,
	.program = programFor<kJpegVariant>,
};

} // namespace sn9c::sensor::mi0360
