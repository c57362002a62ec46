// SPDX-License-Identifier: GPL-2.0-or-later
#include "sensor/micron.h"

namespace sn9c::sensor::micron {

namespace {

/* Each reverses the readout, and moves it by one pixel so that the colours keep their order. */
constexpr int kMirror = 0x4020;
constexpr int kFlip = 0x8080;

constexpr int kMostExposedRows = 0x3fff;

/* In 32nds. sn9c102 never sets a gain below 1. */
constexpr int kLeastGain = 32;

int gainCode(const Variant &variant, int thirtySeconds)
{
	const int most = (1 << variant.mantissaBits) - 1;
	int mantissa = thirtySeconds * variant.unity / 32;
	int doublers = 0;
	/* The doublers are the quieter stage, so they take over before the mantissa is at its end. */
	for (; mantissa > most * 7 / 8 && doublers != 3; mantissa /= 2)
		doublers = doublers << 1 | 1;
	return doublers << variant.mantissaBits | std::min(mantissa, most);
}

} // namespace

int flipBits(const Controls &controls)
{
	return (controls[V4L2_CID_HFLIP] ? kMirror : 0) | (controls[V4L2_CID_VFLIP] ? kFlip : 0);
}

Program program(const Request &request, const Variant &variant)
{
	const Controls &controls = request.controls;
	const int rows = request.exposedLines(kMostExposedRows);
	/* The gain stops where green would fall below 1, so that the colours keep their balance. */
	const int green = std::max(controls[kCidGreenBalance], kLeastGain);
	const int gain = std::max(controls[V4L2_CID_GAIN] + 16, (kLeastGain * 64 + green - 1) / green);
	const auto code = [&](uint32_t balance) {
		return gainCode(variant, std::max(controls[balance] * gain / 64, kLeastGain));
	};

	return { {
			 word(kReadMode, variant.readMode | flipBits(controls)),
			 word(kExposedRows, rows),
			 words(kGreenBlueGains, code(kCidGreenBalance), code(V4L2_CID_BLUE_BALANCE)),
			 words(kRedGreenGains, code(V4L2_CID_RED_BALANCE), code(kCidGreenBalance)),
		 },
		 rows * request.lineTime() * gain,
		 request.divider };
}

Program plainProgram(const Request &request, const PlainVariant &variant)
{
	const int sixteenths = 16 + request.controls[V4L2_CID_GAIN];
	const bool doubled = sixteenths >= 4 * 16;
	const int mantissa = sixteenths * variant.unity / (doubled ? 32 : 16);
	const int rows = request.exposedLines(kMostExposedRows);
	return { {
			 word(variant.blankRegister,
			      variant.blankRows + (request.divider - 1) * request.readout.frameLines),
			 word(variant.gainRegister, mantissa | (doubled ? variant.doubler : 0)),
			 word(kExposedRows, rows),
		 },
		 rows * request.lineTime() * mantissa * (doubled ? 2 : 1) / variant.unity };
}

} // namespace sn9c::sensor::micron
