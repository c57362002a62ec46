// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>

#include "decode/aligned.h"
#include "decode/picture.h"

namespace sn9c::decode {

/*
 * A running average of one plane over frames. Wherever a frame differs from the average by more than noise
 * explains, the frame wins, so that moving things leave no trail.
 *
 * The difference is judged over 6 x 6 samples, by its mean size, which shows moving texture, and by its
 * mean, which shows a faint plain object that no single sample would give away.
 */
class TemporalFilter
{
public:
	explicit TemporalFilter(Size size);

	/* Starts a frame, whether or not the last one was finished. */
	void begin(double frames, const NoiseProfile &noise);
	/* Takes the frame's next two rows. */
	void push(const uint8_t *top, const uint8_t *bottom);

	/* Whole once the last rows are pushed. kMaxBlock bytes after each row can be read. */
	Mosaic average() const { return { average_.data(), stride_, size_ }; }

	/* What the pixel loops need of begin()'s arguments. The table goes by NoiseProfile's bands. */
	struct Tuning {
		/* Of the new frame, in 256ths. */
		int leastWeight;
		/* The reciprocal of what noise alone sums to in a neighbourhood, times 2 ^ 20. */
		alignas(16) std::array<int16_t, 8> perNoise;
	};

	/*
	 * Two rows of the new frame, and the size and the sum of the differences in
	 * each of their 2 x 2 cells.
	 */
	struct CellRow {
		uint8_t *top, *bottom;
		int16_t *sizes, *sums;
	};

private:
	CellRow cellRow(int index);
	void blend(int index);

	Size size_;
	size_t stride_;
	AlignedVector<uint8_t> average_;
	/* A ring of three CellRows, and one for their totals. */
	AlignedVector<uint8_t> rows_;
	AlignedVector<int16_t> cells_;

	Tuning tuning_{};
	int pushed_ = 0;
	bool primed_ = false;
};

} // namespace sn9c::decode
