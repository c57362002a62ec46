// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <cstdint>

/* How the bridges that make JPEG take their gamma curve and their colour matrix. */
namespace sn9c::bridge::sonix {

/* The output at inputs 0, 16, ... 256. */
using Curve = std::array<uint8_t, 17>;

/* RGB to YUV: nine 12-bit coefficients in 64ths, low byte first, and then three offsets. */
using Matrix = std::array<uint8_t, 21>;
constexpr int kMatrixUnity = 64;

/* Each row is for red, green and blue, and U's comes before V's. */
constexpr Matrix packMatrix(const std::array<int, 3> &lumaRow, const std::array<int, 6> &chromaRows,
			    int lumaOffset)
{
	Matrix bytes{};
	size_t next = 0;
	const auto put = [&](int coefficient) {
		bytes[next++] = coefficient;
		bytes[next++] = coefficient >> 8 & 0x0f;
	};

	for (const int coefficient : lumaRow)
		put(coefficient);
	for (const int coefficient : chromaRows)
		put(coefficient);
	bytes[next] = lumaOffset;
	return bytes;
}

} // namespace sn9c::bridge::sonix
