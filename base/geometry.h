// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstddef>

namespace sn9c {

struct Size {
	int width = 0;
	int height = 0;

	constexpr size_t area() const { return size_t(width) * size_t(height); }
	constexpr bool covers(Size other) const { return width >= other.width && height >= other.height; }
	bool operator==(const Size &) const = default;
};

struct Rect {
	int left = 0;
	int top = 0;
	int width = 0;
	int height = 0;

	static constexpr Rect whole(Size size) { return { 0, 0, size.width, size.height }; }
	constexpr Size size() const { return { width, height }; }
	constexpr bool contains(const Rect &other) const
	{
		return other.left >= left && other.top >= top && other.left + other.width <= left + width &&
		       other.top + other.height <= top + height;
	}
	bool operator==(const Rect &) const = default;
};

} // namespace sn9c
