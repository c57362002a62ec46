// SPDX-License-Identifier: GPL-2.0-or-later
/* Agilent ADCM-1700. The recipe is gspca's; the registers are named as in Agilent's own definitions. */
#pragma once

#include <cmath>

#include "sensor/sensor.h"

namespace sn9c::sensor::adcm1700 {

/* A register's number is twice its offset in a block. Words have their low byte first. */
constexpr uint8_t kBlock = 0xfe;
constexpr int kBlockControl = 0x00;
constexpr int kBlockClocks = 0x01;
constexpr int kBlockArray = 0x10;

/* In the control block. */
constexpr uint8_t kControl = 0x04;
constexpr uint8_t kClockKilohertz = 0x0c;
constexpr uint8_t kSizes = 0x10;
constexpr uint8_t kOutputFormat = 0x14;

constexpr int kControlRun = 0x01;
constexpr int kControlConfigure = 0x04;
constexpr int kControlReset = 0x08;
constexpr int kOutputRaw = 0x0e0e;

/* In the clocks' block: one less than the divisor. */
constexpr uint8_t kClockDivider = 0x00;

/* In the array's block. The gains are for green, red, blue and green. */
constexpr uint8_t kFirstRow = 0x14;
constexpr uint8_t kGains = 0x1e;
constexpr uint8_t kExposedRows = 0x26;
/* Horizontal, then vertical, going by Agilent's HDCS-1020. */
constexpr uint8_t kBlanking = 0x32;

/*
 * A gain is 1 + 0.15 times its low six bits, or 0.05 times them with the first of
 * these; the second doubles.
 */
constexpr int kGainFine = 0x80;
constexpr int kGainDoubled = 0x40;
constexpr int kGainSteps = 0x3f;

/* gspca's gains are 4.3, 4.1 and 6. */
constexpr double kRedShare = 4.3 / 4.1, kBlueShare = 6 / 4.1;

inline int gainCode(double gain)
{
	const auto steps = [](double factor, double step) { return int(std::lround((factor - 1) / step)); };
	if (steps(gain, 0.05) <= kGainSteps)
		return kGainFine | steps(gain, 0.05);
	if (steps(gain / 2, 0.05) <= kGainSteps)
		return kGainFine | kGainDoubled | steps(gain / 2, 0.05);
	return kGainDoubled | steps(gain / 2, 0.15);
}

constexpr Write lowFirst(uint8_t address, int value, uint8_t pauseMs = 0)
{
	return { address, { value, value >> 8 }, pauseMs };
}

inline constexpr Write kInit[] = {
	{ kBlock, { kBlockControl } },
	lowFirst(kControl, kControlReset, 128),
	lowFirst(kControl, 0, 128),
	lowFirst(kClockKilohertz, 12000),
	lowFirst(kSizes, 0x0202),
	lowFirst(kOutputFormat, kOutputRaw),
	lowFirst(0x1c, 0x8000),
	lowFirst(0x20, 0x0001, 255),
	lowFirst(kControl, kControlConfigure, 255),
	lowFirst(kControl, kControlRun),
	{ kBlock, { kBlockArray } },
	lowFirst(kFirstRow, 1),
	{ kBlanking, { 0, 0 } },
};
inline constexpr Write kLateInit[] = {
	{ kBlock, { kBlockClocks } }, lowFirst(kClockDivider, 2),   { kBlock, { kBlockArray } },
	{ kBlanking, { 0, 114 } },    { kBlock, { kBlockClocks } }, lowFirst(kClockDivider, 2),
	{ kBlock, { kBlockArray } },  { kBlanking, { 0, 162 } },
};

/* Green's gain is 1 + the control / 20. */
inline constexpr Control kControls[] = { { V4L2_CID_EXPOSURE, 1, 5000, 416 }, { V4L2_CID_GAIN, 0, 146, 62 } };

inline Program program(const Request &request)
{
	const int rows = request.exposedLines(0x7fff);
	const double gain = 1 + request.controls[V4L2_CID_GAIN] / 20.0;
	const Write gains(kGains, { gainCode(gain), gainCode(gain * kRedShare), gainCode(gain * kBlueShare),
				    gainCode(gain) });
	return { { lowFirst(kExposedRows, rows).onPage(kBlockArray), gains.onPage(kBlockArray) },
		 rows * request.lineTime() * gain,
		 request.divider };
}

inline constexpr Sensor kSensor{ "ADCM1700", kCif, { .address = 0x51, .pageSelect = kBlock } };

inline constexpr Recipe kOnSn9c120{
	.sensor = kSensor,
	.bus = { 24, kLineOnRise | kFrameOnRise },
	.init = kInit,
	.lateInit = kLateInit,
	/* 458 rows of 740 clocks, at a third of the master clock. */
	.readout = { kCif, { 1, 24 }, kClockDividers, 458 },
	.controls = kControls,
	.program = program,
};

} // namespace sn9c::sensor::adcm1700
