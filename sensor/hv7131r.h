// SPDX-License-Identifier: GPL-2.0-or-later
/* Hynix HV7131R. The recipes are gspca's; the gain, balance and black level controls are sn9c102's. */
#pragma once

#include "sensor/sensor.h"

namespace sn9c::sensor::hv7131r {

constexpr uint8_t kRevision = 0x00;
constexpr uint8_t kControlA = 0x01;
constexpr uint8_t kControlB = 0x02;
constexpr uint8_t kWindowStart = 0x10;
constexpr uint8_t kWindowSize = 0x14;
constexpr uint8_t kHorizontalBlank = 0x20;
constexpr uint8_t kVerticalBlank = 0x22;
/* In pixel clocks, 24 bits. */
constexpr uint8_t kExposure = 0x25;
constexpr uint8_t kPreamplifier = 0x30;
/* Red, green, blue. */
constexpr uint8_t kColourGains = 0x31;

constexpr int kFlip = 0x01;
constexpr int kMirror = 0x02;
constexpr int kBlackCompensation = 0x08;
constexpr int kHalveClock = 0x10;
constexpr int kSleep = 0x09;

/* 850 pixel clocks a line, and some 490 lines. */
constexpr double kFramePixels = 420'000;

inline constexpr Write kBayerInit[] = { { kControlA, { kBlackCompensation } }, word(kHorizontalBlank, 208) };

inline constexpr Write kJpegWake[] = { { kControlB, { 0x00 }, 10 } };
inline constexpr Write kJpegInit[] = {
	{ kControlA, { kBlackCompensation, 0x01, 0x00 } },
	{ 0x34, { 0x17, 0x7f } },
	{ 0x40, { 0xff, 0x7f, 0x7f, 0x7f } },
	words(kWindowStart, 0, 0),
	words(kWindowSize, 482, 642),
	words(kHorizontalBlank, 208, 9),
	word(kVerticalBlank, 16),
};
inline constexpr Write kJpegStop[] = { { kControlB, { kSleep } } };

inline constexpr int kBayerDividers[] = { 2, 3, 4, 6, 8, 12, 15 };

constexpr std::array<Control, 7> controls(int exposure, int gain, int red, int green, int blue)
{
	return { { { V4L2_CID_EXPOSURE, 1, 5000, exposure },
		   { V4L2_CID_GAIN, 0, 127, gain },
		   { V4L2_CID_RED_BALANCE, 0, 63, red },
		   { kCidGreenBalance, 0, 63, green },
		   { V4L2_CID_BLUE_BALANCE, 0, 63, blue },
		   { V4L2_CID_VFLIP, 0, 1, 0 },
		   { kCidBlackCompensation, 0, 1, 1 } } };
}
inline constexpr auto kBayerControls = controls(333, 0x10, 0x38, 0x2a, 0x2e);
inline constexpr auto kJpegControls = controls(333, 0x07, 0x10, 0x10, 0x10);

/* The writes that are given, and then those for the exposure and the gain. */
inline Program withExposure(const Request &request, std::vector<Write> writes)
{
	const double pixelTime = request.period() / kFramePixels;
	const int pixels = std::clamp<int>(request.exposure() / pixelTime, 0x2a0, 0xffffff);
	const int gain = request.controls[V4L2_CID_GAIN];
	writes.push_back({ kExposure, { pixels >> 16, pixels >> 8, pixels } });
	writes.push_back({ kPreamplifier, { gain } });
	return { std::move(writes), pixels * pixelTime * (0.5 + gain / 16.0) };
}

/* The recipes differ in the other bits of the first control register. */
template<int kControlBits>
Program program(const Request &request)
{
	const Controls &controls = request.controls;
	const int mode = kControlBits | (controls[kCidBlackCompensation] ? kBlackCompensation : 0) |
			 (controls[V4L2_CID_VFLIP] ? kFlip : 0);
	Program result =
		withExposure(request, { { kControlA, { mode } },
					{ kColourGains,
					  { controls[V4L2_CID_RED_BALANCE], controls[kCidGreenBalance],
					    controls[V4L2_CID_BLUE_BALANCE] } } });
	result.clockDivider = request.divider;
	return result;
}

inline constexpr Sensor kSensor{ "HV7131R", kVga, { 0x11 }, { kRevision, 1, 0xff, 0x02 } };

inline constexpr Recipe kOnSn9c102{
	.sensor = kSensor,
	.bus = { 24, kLineOnRise | kFrameSyncHigh },
	.init = kBayerInit,
	/* Two clocks a pixel. */
	.readout = { kVga, { 5, 144 }, kBayerDividers, 490 },
	.controls = kBayerControls,
	.program = program<0>,
};

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 48, kLineOnRise | kFrameSyncHigh },
	.wake = kJpegWake,
	.init = kJpegInit,
	.stop = kJpegStop,
	.wakeRead = 5,
	/* Four clocks a pixel. */
	.readout = { kVga, { 1, 28 }, kEvenDividers, 498 },
	.controls = kJpegControls,
	.program = program<kHalveClock>,
};

inline constexpr Write kSn9c201Init[] = {
	{ kControlB, { 0x08 } },        { kControlB, { 0x00 } },
	{ kControlA, { 0x08 } },        { kControlB, { 0x00 } },
	{ kHorizontalBlank, { 0x00 } }, { kHorizontalBlank + 1, { 0xd0 } },
	{ kVerticalBlank, { 0x00 } },   { kVerticalBlank + 1, { 0x09 } },
	{ kControlA, { 0x08 } },        { kControlA, { 0x08 } },
	{ kControlA, { 0x08 } },        { kExposure, { 0x07 } },
	{ kExposure + 1, { 0xc3 } },    { kExposure + 2, { 0x50 } },
	{ kPreamplifier, { 0x62 } },    { kColourGains, { 0x10 } },
	{ kColourGains + 1, { 0x06 } }, { kColourGains + 2, { 0x10 } },
	{ kHorizontalBlank, { 0x00 } }, { kHorizontalBlank + 1, { 0xd0 } },
	{ kVerticalBlank, { 0x00 } },   { kVerticalBlank + 1, { 0x09 } },
	{ kControlA, { 0x08 } },
};

inline constexpr int kOwnDividers[] = { 1, 2 };

inline constexpr Control kSn9c201Controls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5000, 333 },
	{ V4L2_CID_GAIN, 0, 127, 8 },
	{ V4L2_CID_HFLIP, 0, 1, 0 },
	{ V4L2_CID_VFLIP, 0, 1, 0 },
};

/* No source shows how that bridge divides the master clock, so the sensor does. */
inline Program sn9c201Program(const Request &request)
{
	const int mode = kBlackCompensation | (request.divider == 2 ? kHalveClock : 0) |
			 (request.controls[V4L2_CID_HFLIP] ? kMirror : 0) |
			 (request.controls[V4L2_CID_VFLIP] ? kFlip : 0);
	return withExposure(request, { { kControlA, { mode } } });
}

inline constexpr Recipe kOnSn9c201{
	.sensor = kSensor,
	.bus = { 24 },
	.init = kSn9c201Init,
	/* Two clocks a pixel. */
	.readout = { kVga, { 5, 144 }, kOwnDividers, 490 },
	.controls = kSn9c201Controls,
	.program = sn9c201Program,
};

} // namespace sn9c::sensor::hv7131r
