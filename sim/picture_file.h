// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string_view>

#include "sim/scene.h"

namespace sn9c::sim {

/* Decodes a PPM (P3 or P6) or JPEG file's content. The error is a phrase about "it". */
Result<Picture> decodePicture(std::string_view file);

} // namespace sn9c::sim
