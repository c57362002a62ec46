// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A tile of 16x8 pixels takes 192 bytes. Each of its four parts runs row by row:
 *
 *   +---------+---------+
 *   | Y, 8x8  | Y, 8x8  |   then U, 8x4, then V, 8x4
 *   +---------+---------+
 */
#include "sim/sonix/encoders.h"

namespace sn9c::sim::sonix {

std::vector<uint8_t> encodeTiles(Size size, const RowFiller &fillRow)
{
	constexpr int kBlock = 8;
	const int stride = size.width * 3;
	std::vector<uint8_t> band(stride * kTile.height);
	std::vector<uint8_t> bytes(size.area() * 3 / 2);
	uint8_t *out = bytes.data();

	for (int top = 0; top < size.height; top += kTile.height) {
		for (int y = 0; y < kTile.height; y++)
			fillRow(top + y, &band[y * stride]);

		for (int left = 0; left < size.width; left += kTile.width) {
			const uint8_t *tile = &band[left * 3];
			for (const int half : { 0, kBlock })
				for (int y = 0; y < kTile.height; y++)
					for (int x = half; x < half + kBlock; x++)
						*out++ = tile[y * stride + x * 3];

			for (const int component : { 1, 2 }) {
				for (int y = 0; y < kTile.height; y += 2) {
					for (int x = 0; x < kTile.width; x += 2) {
						const uint8_t *in = &tile[y * stride + x * 3 + component];
						*out++ =
							(in[0] + in[3] + in[stride] + in[stride + 3] + 2) / 4;
					}
				}
			}
		}
	}
	return bytes;
}

} // namespace sn9c::sim::sonix
