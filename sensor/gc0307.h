// SPDX-License-Identifier: GPL-2.0-or-later
/* GalaxyCore GC0307. The recipe is gspca's. */
#pragma once

#include "sensor/sensor.h"

namespace sn9c::sensor::gc0307 {

constexpr uint8_t kChipId = 0x00;
constexpr uint8_t kHorizontalBlank = 0x01;
constexpr uint8_t kVerticalBlank = 0x02;
/* In rows, high byte first. A frame grows to make room. */
constexpr uint8_t kExposure = 0x03;
/* Row and column, then height and width, each high byte first. */
constexpr uint8_t kWindowStart = 0x05;
constexpr uint8_t kWindowSize = 0x09;
constexpr uint8_t kReadMode = 0x0f;
constexpr uint8_t kOutputs = 0x43;
constexpr uint8_t kOutputFormat = 0x44;
/* In 128ths. */
constexpr uint8_t kGreenGain = 0x61;
constexpr uint8_t kRedGain = 0x63;
constexpr uint8_t kBlueGain = 0x65;
constexpr uint8_t kSecondGreenGain = 0x67;
/* In sixteenths, six bits. */
constexpr uint8_t kGain = 0x68;

inline constexpr Write kInit[] = {
	{ kOutputs, { 0x00 } },
	{ kOutputFormat, { 0xa2 } },
	{ kHorizontalBlank, { 0x6a } },
	{ kVerticalBlank, { 0x70 } },
	{ 0x10, { 0x00 } },
	{ 0x1c, { 0x00 } },
	{ 0x1d, { 0x00 } },
	{ 0x11, { 0x05 } },
	{ kWindowStart, { 0 } },
	{ kWindowStart + 1, { 0 } },
	{ kWindowStart + 2, { 0 } },
	{ kWindowStart + 3, { 2 } },
	{ kWindowSize, { 0x01 } },
	{ kWindowSize + 1, { 0xe8 } },
	{ kWindowSize + 2, { 0x02 } },
	{ kWindowSize + 3, { 0x80 } },
	{ 0x0d, { 0x22 } },
	{ 0x0e, { 0x02 } },
	{ kReadMode, { 0xb2 } },
	{ 0x12, { 0x70 }, 10 },
	{ 0x13, { 0x00 } },
	{ 0x15, { 0xb8 } },
	{ 0x16, { 0x13 } },
	{ 0x17, { 0x52 } },
	{ 0x18, { 0x50 } },
	{ 0x1e, { 0x0d } },
	{ 0x1f, { 0x32 } },
	{ kGreenGain, { 0x90 } },
	{ kRedGain, { 0x70 } },
	{ kBlueGain, { 0x98 } },
	{ kSecondGreenGain, { 0x90 } },
	{ 0x45, { 0x27 } },
	{ 0x47, { 0x2c } },
	{ kOutputs, { 0x47 } },
	{ kOutputFormat, { 0xd8 } },
};
inline constexpr Write kLateInit[] = {
	{ kGreenGain, { 0x80, 0x00, 0x80, 0x00 } },
	{ kBlueGain, { 0x80, 0x00, 0x80 } },
	{ kRedGain, { 0xa0, 0x00, 0xa6 } },
	{ kHorizontalBlank, { 0x6e } },
	{ kVerticalBlank, { 0x88 } },
};

inline constexpr Control kControls[] = { { V4L2_CID_EXPOSURE, 1, 5000, 333 }, { V4L2_CID_GAIN, 19, 63, 31 } };

inline Program program(const Request &request)
{
	const int rows = request.exposedLines(0xfff);
	const int gain = request.controls[V4L2_CID_GAIN];
	return { { { kGain, { gain } }, { kExposure, { rows >> 8 } }, { kExposure + 1, { rows } } },
		 rows * request.lineTime() * gain,
		 request.divider };
}

inline constexpr Sensor kSensor{ "GC0307", kVga, { 0x21 }, { kChipId, 1, 0xff, 0x99 } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kLineOnRise | kFrameOnRise },
	.init = kInit,
	.lateInit = kLateInit,
	/* 624 rows of 804 pixels, at two clocks a pixel. */
	.readout = { kVga, { 1, 24 }, kClockDividers, 624 },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::gc0307
