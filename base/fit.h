// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdlib>
#include <utility>

#include "base/geometry.h"

/* Adjusting a wanted size or rectangle to what is possible. Limits win over the rounding. */
namespace sn9c {

enum class Rounding { Nearest, Up, Down };

/* To multiples of step between the limits, which are such multiples themselves. */
Size fitSize(Size wanted, int step, Size smallest, Size largest, Rounding rounding = Rounding::Nearest);

/* Moves the rectangle to even coordinates inside the bounds, which keeps the Bayer and chroma phase. */
Rect moveInside(const Rect &rect, Size bounds);

/* fitSize() and then moveInside(). */
Rect fitRect(const Rect &wanted, int step, Size smallest, Size bounds, Rounding rounding = Rounding::Nearest);

Rect centredOn(const Rect &rect, Size size);

/* For choosing from a list: lower is better, and anything that obeys the rounding beats all that do not. */
std::pair<bool, int> misfit(Size candidate, Size wanted, Rounding rounding = Rounding::Nearest);

} // namespace sn9c
