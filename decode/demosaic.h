// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <vector>

#include "decode/picture.h"
#include "decode/tone_table.h"

namespace sn9c::decode {

/*
 * The 5 x 5 gradient-corrected interpolation of Malvar, He and Cutler, with the mosaic mirrored at its edges.
 * The tone is applied first, when there is one sample to a pixel and not three.
 */
class Demosaic
{
public:
	explicit Demosaic(int width);

	/* Both have the width that was given to the constructor, and the same height. */
	void run(const Mosaic &mosaic, const ToneTable &tone, const Picture &picture);

private:
	std::vector<int16_t> window_;
};

} // namespace sn9c::decode
