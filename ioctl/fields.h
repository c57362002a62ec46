// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <string_view>

#include <linux/videodev2.h>

#include "base/fit.h"
#include "base/interval.h"
#include "base/result.h"

/* Between the fields of the kernel's structures and our own types. */
namespace sn9c::ioctl {

constexpr char kDriverName[] = "sn9c-cuse";
/* The kernel release whose V4L2 interface we implement, 6.1.0; programs test it for features. */
constexpr uint32_t kApiVersion = 0x060100;

/* Cuts the text to fit, and zeroes the rest of the field. */
template<class Char, size_t Length>
void setText(Char (&field)[Length], std::string_view text)
{
	std::memset(field, 0, Length);
	std::memcpy(field, text.data(), std::min(text.size(), Length - 1));
}

template<class T>
void zero(T &field)
{
	std::memset(&field, 0, sizeof field);
}

template<class T>
std::span<uint8_t> bytesOf(std::span<T> items)
{
	return { reinterpret_cast<uint8_t *>(items.data()), items.size_bytes() };
}

/* A client's numbers are cut to a range in which our arithmetic cannot overflow. */
constexpr int kLargestCoordinate = 1 << 14;

inline Size toSize(uint32_t width, uint32_t height)
{
	return { int(std::min<uint32_t>(width, kLargestCoordinate)),
		 int(std::min<uint32_t>(height, kLargestCoordinate)) };
}

inline Rect toRect(const v4l2_rect &rect)
{
	const Size size = toSize(rect.width, rect.height);
	return { std::clamp(rect.left, 0, kLargestCoordinate), std::clamp(rect.top, 0, kLargestCoordinate),
		 size.width, size.height };
}

inline v4l2_rect toV4l2(const Rect &rect)
{
	return { rect.left, rect.top, uint32_t(rect.width), uint32_t(rect.height) };
}

/* An interval with a zero in it asks for the default. */
inline Interval toInterval(const v4l2_fract &fraction)
{
	return fraction.denominator ? Interval{ fraction.numerator, fraction.denominator } : Interval{};
}

inline v4l2_fract toV4l2(Interval interval)
{
	return { interval.numerator, interval.denominator };
}

inline Rounding toRounding(uint32_t selectionFlags)
{
	const uint32_t direction = selectionFlags & (V4L2_SEL_FLAG_GE | V4L2_SEL_FLAG_LE);
	if (direction == V4L2_SEL_FLAG_GE)
		return Rounding::Up;
	return direction == V4L2_SEL_FLAG_LE ? Rounding::Down : Rounding::Nearest;
}

/* One item of an enumeration, which ends with EINVAL. */
template<class List>
Result<typename List::value_type> itemAt(const List &list, uint32_t index)
{
	if (index >= list.size())
		return fail(EINVAL, "the list has {} items", list.size());
	return list[index];
}

inline Status checkCaptureType(uint32_t type)
{
	if (type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return fail(EINVAL, "buffer type {} is not video capture", type);
	return {};
}

} // namespace sn9c::ioctl
