// SPDX-License-Identifier: GPL-2.0-or-later
/* OmniVision OV7630. Register names follow its datasheet; the recipes are gspca's. */
#pragma once

#include <cmath>

#include "sensor/omnivision.h"

namespace sn9c::sensor::ov7630 {

using namespace omnivision;

constexpr uint8_t kSaturation = 0x03;
constexpr uint8_t kBrightness = 0x06;
constexpr uint8_t kBalanceRatios = 0x0c;
constexpr uint8_t kOutput = 0x15;
constexpr uint8_t kPreamplifier = 0x60;
constexpr uint8_t kReadout = 0x75;
/* Also holds the two low bits of the exposure. */
constexpr uint8_t kPower = 0x76;

constexpr int kModeAutoWhite = 0x04;
constexpr int kModeMirror = 0x40;
constexpr int kReadoutFlip = 0x80;
constexpr int kPowerDown = 0x20;

constexpr int kFrameLines = 525;

constexpr int kNeutralBlue = 0x77;
constexpr int kNeutralRed = 0x3a;

inline constexpr Write kBayerInit[] = {
	{ kMode, { kModeReset } },
	{ kBlueGain, { kNeutralBlue, kNeutralRed } },
	{ kMode, { 0x5c, 0x00, 0x80, 0x34 } },
	{ kPixelShift, { 0x04 } },
	{ 0x20, { 0x44 } },
	{ 0x23, { 0xee } },
	{ 0x26, { 0xa0, 0x9a, 0xa0, 0x30 } },
	{ kLineStretch, { 0x80, 0x00 } },
	{ 0x2f, { 0x3d, 0x24 } },
	{ 0x32, { 0x86 } },
	{ kPreamplifier, { 0xa9, 0x4a } },
	{ 0x65, { 0x00 } },
	{ 0x69, { 0x38 } },
	{ 0x6f, { 0x88, 0x0b, 0x00 } },
	{ 0x74, { 0x21, 0x8e, 0x00 } },
	{ 0x7d, { 0xf7 } },
	{ kWindow, { 0x1c, 0xbd, 0x06, 0xf6 } },
};

/* The timing for a 24 MHz clock rather than 27. */
inline constexpr Write kSn9c103LateInit[] = { { kAutomatics, { 0x80 } } };

inline constexpr Write kJpegInit[] = {
	{ kPower, { 0x01 } },
	{ kMode, { kModeReset | 0x48 }, 20 },
	{ kMode, { 0x48 } },
	{ kMode, { kModeReset | 0x48 }, 20 },
	{ kMode, { 0x48 } },
	{ kSaturation, { 0x80, 0x10, 0x20, 0x80 } },
	{ kBalanceRatios, { 0x20, 0x20 } },
	/* The sensor's own exposure control stays off. */
	{ kClockDivider, { 0x01, 0x48, 0xc0, 0x00 } },
	{ kOutput, { 0x80, 0x03 } },
	{ kWindow, { 0x1b, 0xbd, 0x05, 0xf6 } },
	{ kPixelShift, { 0x04 } },
	{ 0x1f, { 0x00, 0x80, 0x80, 0x80 } },
	{ 0x23, { 0xde, 0x10, 0x8a, 0xa0 } },
	{ 0x27, { 0xca, 0xa2, 0x74 } },
	{ kLineStretch, { 0x88, 0x00, 0x88, 0x01 } },
	{ 0x2e, { 0x80, 0x00, 0x18 } },
	{ 0x21, { 0x08 } },
	{ 0x22, { 0x00 } },
	{ 0x2e, { 0x00 } },
	{ 0x32, { 0xc2, 0x08 } },
	{ 0x4c, { 0x00, 0x00 } },
	{ kPreamplifier, { 0x05, 0x40, 0x12, 0x57 } },
	{ 0x64, { 0x73 } },
	{ 0x65, { 0x00, 0x55, 0x01, 0xac } },
	{ 0x69, { 0x38 } },
	{ 0x6f, { 0x1f, 0x01, 0x00, 0x10 } },
	{ 0x73, { 0x50, 0x20, 0x02, 0x01 } },
	{ 0x77, { 0xf3, 0x90, 0x98, 0x98 } },
	{ 0x7b, { 0x00, 0x4c, 0xf7 } },
	{ kWindow, { 0x1b, 0xbd, 0x05, 0xf6 } },
	{ kPixelShift, { 0x04 } },
};

inline constexpr Write kJpegLateInit[] = { { kMode, { 0x48 } }, { kBlueGain, { 0x80, 0x80 } } };
inline constexpr Write kJpegStop[] = { { kPower, { kPowerDown } } };

inline constexpr int kDividers[] = { 1, 2, 3, 4, 6, 8, 12, 16 };

constexpr std::array<Control, 6> controls(int exposure, int gain, int brightness)
{
	return { { { V4L2_CID_EXPOSURE, 1, 5333, exposure },
		   { V4L2_CID_GAIN, 0, kMostGain, gain },
		   { V4L2_CID_BRIGHTNESS, 0, 255, brightness },
		   { V4L2_CID_HFLIP, 0, 1, 0 },
		   { V4L2_CID_VFLIP, 0, 1, 0 },
		   { V4L2_CID_POWER_LINE_FREQUENCY, 0, 2, 0 } } };
}
inline constexpr auto kBayerControls = controls(163, 31, 127);
inline constexpr auto kJpegControls = controls(666, 0, 128);

/* What sonixb has in place of kStretchTo25Fps. */
constexpr int kBayerStretch = 0x8a;

/* What the recipes have in common; they differ in the other bits of two registers. */
inline Program common(const Request &wanted, int stretch, int mode, int readout)
{
	const Request request = wanted.slowedForExposure();
	const Controls &controls = request.controls;
	const double lineTime = request.lineTime() * (1 + kStretchStep * stretch);
	const int lines = std::clamp<int>(request.exposure() / lineTime, 1, kFrameLines - 1);

	/* The chip is mounted on its head, so the upright picture has both bits set. */
	return { {
			 { kGain, { gainCode(controls[V4L2_CID_GAIN]) } },
			 { kBrightness, { controls[V4L2_CID_BRIGHTNESS] } },
			 { kExposure, { lines >> 2 } },
			 { kPower, { lines & 3 } },
			 { kClockDivider, { request.divider - 1 } },
			 { kMode, { mode | (controls[V4L2_CID_HFLIP] ? 0 : kModeMirror) } },
			 { kReadout, { readout | (controls[V4L2_CID_VFLIP] ? 0 : kReadoutFlip) } },
		 },
		 lines * lineTime * doublingGain(controls[V4L2_CID_GAIN]) };
}

inline Program sn9c102Program(const Request &request)
{
	const int stretch = atFiftyHertz(request) ? kBayerStretch : 0;
	const bool autoWhite = request.balance == Balance();
	Program program = common(request, stretch, 0x18 | (autoWhite ? kModeAutoWhite : 0), 0x0e);
	program.writes.push_back({ kLineStretch + 1, { stretch } });
	return program;
}

/* A colour's gain is taken to be 1/2 + code/256. */
inline Program sn9c103Program(const Request &request)
{
	const auto code = [](int neutral, double factor) {
		return std::clamp<int>(std::lround((neutral + 128) * factor) - 128, 0, UINT8_MAX);
	};
	const int blue = code(kNeutralBlue, request.balance.blue),
		  red = code(kNeutralRed, request.balance.red);
	Program program = sn9c102Program(request);
	program.writes.push_back({ kBlueGain, { blue, red } });
	program.balance = { (red + 128.0) / (kNeutralRed + 128), (blue + 128.0) / (kNeutralBlue + 128) };
	return program;
}

inline Program jpegProgram(const Request &request)
{
	Program program = common(request, atFiftyHertz(request) ? kStretchTo25Fps : 0, 0x08, 0x02);
	addBandingFilter(program, request, 0x08, 0x01);
	return program;
}

/* The datasheet gives version 30, and cameras answer 31. */
inline constexpr Sensor kSensor{ "OV7630", kVga, kPort, { kProductId, 2, 0xfffe, 0x7630 } };

constexpr Recipe bayerRecipe(std::span<const Write> lateInit, Program (*program)(const Request &))
{
	return {
		.sensor = kSensor,
		.bus = { 24, kPixelOnRise | kLineOnRise | kFrameOnRise | kFrameSyncHigh },
		.init = kBayerInit,
		.lateInit = lateInit,
		.readout = { kVga, { 1, 30 }, kDividers, kFrameLines },
		.controls = kBayerControls,
		.program = program,
	};
}

inline constexpr Recipe kOnSn9c102 = bayerRecipe({}, sn9c102Program);
inline constexpr Recipe kOnSn9c103 = bayerRecipe(kSn9c103LateInit, sn9c103Program);

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kPixelOnRise | kLineOnRise | kFrameSyncHigh },
	.init = kJpegInit,
	.lateInit = kJpegLateInit,
	.stop = kJpegStop,
	.readout = { kVga, { 1, 30 }, std::span(kDividers).subspan(1), kFrameLines },
	.controls = kJpegControls,
	.program = jpegProgram,
};

} // namespace sn9c::sensor::ov7630
