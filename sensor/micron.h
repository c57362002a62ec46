// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/sensor.h"

/* What Micron's sensors have in common. Their registers have 16 bits. */
namespace sn9c::sensor::micron {

constexpr Port kPort{ .address = 0x5d, .registerBytes = 2 };

constexpr uint8_t kVersion = 0x00;
constexpr uint8_t kWindowStart = 0x01;
constexpr uint8_t kLastRow = 0x03;
constexpr uint8_t kLastColumn = 0x04;
constexpr uint8_t kHorizontalBlank = 0x05;
constexpr uint8_t kVerticalBlank = 0x06;
constexpr uint8_t kOutput = 0x07;
constexpr uint8_t kExposedRows = 0x09;
constexpr uint8_t kPixelClock = 0x0a;
constexpr uint8_t kReset = 0x0d;
constexpr uint8_t kReadMode = 0x20;
/* The first green and blue; then red and the second green. */
constexpr uint8_t kGreenBlueGains = 0x2b;
constexpr uint8_t kRedGreenGains = 0x2d;
constexpr uint8_t kAllGains = 0x35;
constexpr uint8_t kVersionCopy = 0xff;

/* sn9c102's set-up for the bridges without JPEG. */
constexpr std::array<Write, 8> bayerInit(int pixelClock)
{
	return { word(kReset, 1),
		 word(kReset, 0),
		 word(kLastRow, 481),
		 word(kLastColumn, 641),
		 word(kHorizontalBlank, 23),
		 word(kVerticalBlank, 17),
		 word(0x62, 0x049a),
		 word(kPixelClock, pixelClock) };
}

inline constexpr int kBayerDividers[] = { 2, 3, 4, 6, 8 };
constexpr Bus kBayerBus{ 24, kPixelOnRise | kLineOnRise | kFrameOnRise };

/* A colour's gain is its balance in 32nds, times (gain + 16) / 64, and never less than 1. */
constexpr std::array<Control, 7> controls(int red, int green, int blue, int gain = 48)
{
	return { { { V4L2_CID_EXPOSURE, 1, 5000, 333 },
		   { V4L2_CID_GAIN, 0, 127, gain },
		   { V4L2_CID_RED_BALANCE, 0, 255, red },
		   { kCidGreenBalance, 0, 255, green },
		   { V4L2_CID_BLUE_BALANCE, 0, 255, blue },
		   { V4L2_CID_HFLIP, 0, 1, 0 },
		   { V4L2_CID_VFLIP, 0, 1, 0 } } };
}

struct Variant {
	int readMode;
	/* A gain is a mantissa, doubled by each of the two bits above it; this is the mantissa of 1. */
	int mantissaBits = 7;
	int unity = 32;
};

Program program(const Request &request, const Variant &variant);

template<const Variant &kVariant>
Program programFor(const Request &request)
{
	return program(request, kVariant);
}

/* For the read mode of the sensors that have no image processor, or bypass it. */
int flipBits(const Controls &controls);

/*
 * For a host that balances the colours itself, and cannot slow the clock. The
 * gain is 1 + its control / 16.
 */
inline constexpr Control kFlippingControls[] = {
	{ V4L2_CID_EXPOSURE, 1, 5000, 333 },
	{ V4L2_CID_GAIN, 0, 111, 0 },
	{ V4L2_CID_HFLIP, 0, 1, 0 },
	{ V4L2_CID_VFLIP, 0, 1, 0 },
};
inline constexpr auto kPlainControls = std::span(kFlippingControls).first<2>();
inline constexpr int kBlankingDividers[] = { 1, 2, 3, 4, 6 };

struct PlainVariant {
	/* At the full frame rate. */
	int blankRows;
	uint8_t blankRegister = kVerticalBlank;
	uint8_t gainRegister = kAllGains;
	/* The code for a gain of 1, and the bit that doubles a gain. */
	int unity = 32;
	int doubler = 0x80;
};

/* Sets the frame rate, the gain and the exposure. */
Program plainProgram(const Request &request, const PlainVariant &variant);

} // namespace sn9c::sensor::micron
