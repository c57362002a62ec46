// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/scaler.h"

#include <algorithm>
#include <array>
#include <utility>

#include <libyuv/convert.h>
#include <libyuv/convert_from.h>
#include <libyuv/planar_functions.h>
#include <libyuv/rotate.h>
#include <libyuv/scale.h>

namespace sn9c::decode {

namespace {

struct Plane {
	uint8_t *data;
	int stride;
	Size size;
};

using Planes = std::array<Plane, 3>;

/* A rectangle of a picture whose samples are sorted into planes, whatever the layout says of their order. */
Planes planesOf(uint8_t *data, Size size, Layout layout, const Rect &rect)
{
	const int across = layout == Layout::Yuyv || layout == Layout::Yuv420 ? 2 : 1;
	const int down = layout == Layout::Yuv420 ? 2 : 1;

	Planes planes{};
	planes[0] = { data + rect.top * size.width + rect.left, size.width, rect.size() };
	if (layout == Layout::Grey)
		return planes;

	const int stride = size.width / across;
	uint8_t *second = data + size.area() + rect.top / down * stride + rect.left / across;
	planes[1] = { second, stride, { rect.width / across, rect.height / down } };
	planes[2] = { second + stride * (size.height / down), stride, planes[1].size };
	return planes;
}

void copy(const Planes &from, const Planes &to)
{
	for (size_t i = 0; i < from.size() && from[i].data; i++)
		libyuv::CopyPlane(from[i].data, from[i].stride, to[i].data, to[i].stride, to[i].size.width,
				  to[i].size.height);
}

/*
 * libyuv allocates memory whenever it filters along rows, but not when it only blends one row with the next.
 * So a plane loses rows, is transposed, loses rows again and is transposed back. The steps go to and fro
 * between the plane's own memory and the spare.
 */
void shrink(Plane plane, uint8_t *spare, const Plane &to)
{
	const auto dropRows = [&](int rows) {
		while (plane.size.height > rows) {
			/* Blending two rows at a time would skip some if more than half went at once. */
			const Size next{ plane.size.width, std::max(rows, (plane.size.height + 1) / 2) };
			libyuv::ScalePlane(plane.data, plane.stride, plane.size.width, plane.size.height,
					   spare, next.width, next.width, next.height,
					   libyuv::kFilterBilinear);
			spare = std::exchange(plane, { spare, next.width, next }).data;
		}
	};
	const auto transposeTo = [&](uint8_t *data, int stride) {
		const Size size = plane.size;
		libyuv::TransposePlane(plane.data, plane.stride, data, stride, size.width, size.height);
		spare = std::exchange(plane, { data, stride, { size.height, size.width } }).data;
	};

	dropRows(to.size.height);
	transposeTo(spare, plane.size.height);
	dropRows(to.size.width);
	transposeTo(to.data, to.stride);
}

void split(const Picture &from, const Rect &rect, const Planes &to)
{
	const uint8_t *start = from.at(rect.left, rect.top);
	if (from.layout == Layout::Yuyv)
		libyuv::YUY2ToI422(start, from.stride(), to[0].data, to[0].stride, to[1].data, to[1].stride,
				   to[2].data, to[2].stride, rect.width, rect.height);
	else if (bytesPerPixel(from.layout) == 3)
		libyuv::SplitRGBPlane(start, from.stride(), to[0].data, to[0].stride, to[1].data,
				      to[1].stride, to[2].data, to[2].stride, rect.width, rect.height);
	else
		copy(planesOf(from.data, from.size, from.layout, rect), to);
}

void merge(const Planes &from, const Picture &to)
{
	if (to.layout == Layout::Yuyv)
		libyuv::I422ToYUY2(from[0].data, from[0].stride, from[1].data, from[1].stride, from[2].data,
				   from[2].stride, to.data, to.stride(), to.size.width, to.size.height);
	else if (bytesPerPixel(to.layout) == 3)
		libyuv::MergeRGBPlane(from[0].data, from[0].stride, from[1].data, from[1].stride,
				      from[2].data, from[2].stride, to.data, to.stride(), to.size.width,
				      to.size.height);
	else
		copy(from, planesOf(to.data, to.size, to.layout, Rect::whole(to.size)));
}

void crop(const Picture &from, const Rect &rect, const Picture &to)
{
	if (from.layout == Layout::Yuv420)
		merge(planesOf(from.data, from.size, from.layout, rect), to);
	else
		libyuv::CopyPlane(from.at(rect.left, rect.top), from.stride(), to.data, to.stride(),
				  to.stride(), rect.height);
}

} // namespace

Scaler::Scaler(const Plan &plan)
	: plan_(plan), whole_(frameBytes(plan.layout, plan.input)),
	  cropped_(shrinks() ? frameBytes(plan.layout, plan.inputCrop.size()) : 0),
	  spare_(shrinks() ? plan.inputCrop.size().area() : 0)
{}

void Scaler::run(const Picture &output)
{
	const Rect &first = plan_.inputCrop;
	const Rect &second = plan_.outputCrop;
	if (!shrinks()) {
		crop(input(),
		     { first.left + second.left, first.top + second.top, second.width, second.height },
		     output);
		return;
	}

	/* libyuv scales only planes well. Once the picture is split, its memory is free for the result. */
	const Planes cropped =
		planesOf(cropped_.data(), first.size(), plan_.layout, Rect::whole(first.size()));
	split(input(), first, cropped);
	const Planes scaled = planesOf(whole_.data(), plan_.scaled, plan_.layout, Rect::whole(plan_.scaled));
	for (size_t i = 0; i < cropped.size() && cropped[i].data; i++)
		shrink(cropped[i], spare_.data(), scaled[i]);
	merge(planesOf(whole_.data(), plan_.scaled, plan_.layout, second), output);
}

} // namespace sn9c::decode
