// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/fit.h"

#include <algorithm>

namespace sn9c {

Size fitSize(Size wanted, int step, Size smallest, Size largest, Rounding rounding)
{
	const int bias = rounding == Rounding::Up     ? step - 1
			 : rounding == Rounding::Down ? 0
						      : (step - 1) / 2;
	const auto fit = [&](int value, int low, int high) {
		return (std::clamp(value, std::min(low, high), high) + bias) / step * step;
	};
	return { fit(wanted.width, smallest.width, largest.width),
		 fit(wanted.height, smallest.height, largest.height) };
}

Rect moveInside(const Rect &rect, Size bounds)
{
	return { std::clamp(rect.left, 0, bounds.width - rect.width) & ~1,
		 std::clamp(rect.top, 0, bounds.height - rect.height) & ~1, rect.width, rect.height };
}

Rect fitRect(const Rect &wanted, int step, Size smallest, Size bounds, Rounding rounding)
{
	const Size size = fitSize(wanted.size(), step, smallest, bounds, rounding);
	return moveInside({ wanted.left, wanted.top, size.width, size.height }, bounds);
}

Rect centredOn(const Rect &rect, Size size)
{
	return { rect.left + (rect.width - size.width) / 2, rect.top + (rect.height - size.height) / 2,
		 size.width, size.height };
}

std::pair<bool, int> misfit(Size candidate, Size wanted, Rounding rounding)
{
	const bool disobeys = (rounding == Rounding::Up && !candidate.covers(wanted)) ||
			      (rounding == Rounding::Down && !wanted.covers(candidate));
	return { disobeys,
		 std::abs(candidate.width - wanted.width) + std::abs(candidate.height - wanted.height) };
}

} // namespace sn9c
