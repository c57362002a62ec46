// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpia2/compressor.h"

#include <algorithm>

namespace sn9c::sim::cpia2 {

namespace {

constexpr int kUnit = 4;

/* Made up: the chip's quantisers are not documented. Squeeze 0 to 20 is JPEG quality 90 to 10. */
constexpr int kStrongestSqueeze = 20;

int quality(int squeeze)
{
	return 90 - 4 * squeeze;
}

/*
 * Inferred from the three values that the Linux driver writes: 2B stretches 320 to 352, 13 stretches 240
 * to 288, and 81 leaves the size alone.
 */
double stretchStep(uint8_t fraction)
{
	const int numerator = fraction >> 4 & 7;
	const int denominator = fraction & 0x0f;
	return numerator < denominator ? 1 - numerator / (2.0 * denominator) : 1;
}

Framing readFraming(const Bank &registers)
{
	const uint8_t format = registers[vc::kFormat];
	return {
		.inputWidth = registers[vc::kInputWidth] * kUnit,
		.stepX = stretchStep(registers[vc::kStretchX]),
		.stepY = stretchStep(registers[vc::kStretchY]),
		.window = { registers[vc::kLeft] * kUnit, registers[vc::kTop] * kUnit,
			    registers[vc::kWidth] * kUnit, registers[vc::kHeight] * kUnit },
		.halve = bool(format & vc::kFormatHalve),
		.swapChroma = !(format & vc::kFormatBlueFirst),
		.mono = bool(format & vc::kFormatMono),
	};
}

} // namespace

Compressor::Compressor(const Bank &registers) : framing_(readFraming(registers)), squeeze_(kStrongestSqueeze)
{}

std::span<const uint8_t> Compressor::compress(const std::shared_ptr<const Image> &image,
					      const Bank &registers, size_t busBytes)
{
	if (!framing_.fits(image->size))
		return {};

	const bool automatic = registers[vc::kJpegOptions] & vc::kJpegAutoSqueeze;
	if (!automatic)
		squeeze_ = std::min<int>(registers[vc::kUserSqueeze], kStrongestSqueeze);

	const Coding coding{
		.quality = quality(squeeze_),
		.huffmanTables = !(registers[vc::kControl] & vc::kControlOmitHuffman),
		.quantisers = !(registers[vc::kControl] & vc::kControlOmitQuantisers),
		.restartInterval = registers.word(vc::kRestartInterval),
	};
	if (image != input_)
		framed_ = reframe(*image, framing_);
	if (image != input_ || coding != coding_)
		jpeg_ = encode(framed_, coding);
	input_ = image;
	coding_ = coding;

	if (automatic)
		steer(std::min<size_t>(registers[vc::kTargetKb] * 1024, busBytes),
		      registers[vc::kCreepPeriod]);
	return jpeg_;
}

/* Squeezes at once when a frame is too big, and creeps back while there is room for a whole step. */
void Compressor::steer(size_t limit, int creepPeriod)
{
	const size_t size = jpeg_.size();
	const bool room = size + size / 4 < limit;
	framesWithRoom_ = room ? framesWithRoom_ + 1 : 0;

	if (size > limit) {
		squeeze_ += size > 2 * limit ? 4 : 1;
	} else if (room && framesWithRoom_ >= creepPeriod) {
		squeeze_ -= 2 * size < limit ? 4 : 1;
		framesWithRoom_ = 0;
	}
	squeeze_ = std::clamp(squeeze_, 0, kStrongestSqueeze);
}

} // namespace sn9c::sim::cpia2
