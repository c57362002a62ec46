// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "decode/picture.h"
#include "decode/ycbcr.h"

namespace sn9c::decode {

void sampleMosaic(const Mosaic &mosaic, Samples &samples);
void sampleGrey(const Mosaic &plane, Samples &samples);

/* Takes what rows y and y + 1 of a picture of this size add to its samples. */
void sampleYcbcr(const YcbcrRow &top, const YcbcrRow &bottom, Size size, int y, Samples &samples);

} // namespace sn9c::decode
