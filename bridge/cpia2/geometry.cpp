// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/cpia2/geometry.h"

namespace sn9c::bridge::cpia2 {

namespace {

constexpr uint8_t kModeCif = 0x01, kModeQcif = 0x02, kModeQvga = 0x08, kModeVga = 0x20;
constexpr uint8_t kFormatUFirst = 0x01, kFormatDecimate = 0x04, kFormatShortLines = 0x08;

/* Sizes and offsets count in these. */
constexpr int kUnit = 4;

/* Horizontal and vertical phase, span, crop and fraction. */
using Scaling = std::array<uint8_t, 8>;
constexpr Scaling kUnscaled{ 0, 0, 31, 31, 0, 0, 0x81, 0x81 };
constexpr Scaling kQvgaToCif{ 36, 32, 26, 21, 0, 0, 0x2b, 0x13 };

struct Path {
	uint8_t userMode;
	Size input;
	/* The line and the frame, blanking included. */
	Size timing;
	uint8_t format;
	/* The variant's bits, and below them how many times the clock is halved. */
	uint8_t clocks;
	bool enlarged = false;
};

Path cifPath(const Variant &variant, Size size)
{
	/* The two chips want the scaling bit in opposite cases. */
	const bool quarter = size == kQcif;
	const uint8_t clocks = variant.clockByThree | (quarter == variant.isVp4 ? variant.clockScaling : 0) |
			       (quarter ? 2 : 0);
	if (quarter)
		return { kModeQcif, kQcif, { 208, 160 }, kFormatUFirst, clocks };
	return { kModeCif,
		 kCif,
		 { 416, 320 },
		 uint8_t(kFormatUFirst | (size == kCif ? kFormatShortLines : 0)),
		 clocks };
}

Path vgaPath(const Variant &variant, Size size)
{
	const uint8_t slower = variant.isVp4 ? 1 : 0;
	if (size == kVga)
		return { kModeVga, kVga, { 762, 524 }, kFormatUFirst, slower };

	const uint8_t clocks = variant.clockScaling | (2 + slower);
	if (size != kCif && size != kQcif)
		return { kModeQvga, kQvga, { 381, 320 }, kFormatUFirst, clocks };
	/* CIF is QVGA enlarged, and QCIF is that with every second pixel dropped. */
	return { kModeQvga,    kQvga,
		 { 416, 262 }, uint8_t(kFormatUFirst | (size == kQcif ? kFormatDecimate : 0)),
		 clocks,       true };
}

Path pathTo(const Cpia2Rules &rules, Size size)
{
	return rules.vga ? vgaPath(rules.variant, size) : cifPath(rules.variant, size);
}

} // namespace

uint8_t userMode(const Cpia2Rules &rules, Size size)
{
	return pathTo(rules, size).userMode;
}

std::vector<Write> geometry(const Cpia2Rules &rules, Size size)
{
	const Path path = pathTo(rules, size);
	const Size output = path.enlarged ? kCif : size;
	const Rect cut = path.enlarged ? Rect() : centredOn(Rect::whole(path.input), size);

	std::vector<int> values{ path.format,
				 path.clocks,
				 path.input.width / kUnit,
				 path.timing.width >> 8,
				 path.timing.width,
				 path.timing.height >> 8,
				 path.timing.height,
				 output.width / kUnit,
				 output.height / kUnit,
				 cut.left / kUnit,
				 cut.top / kUnit };
	const Scaling &scaling = path.enlarged ? kQvgaToCif : kUnscaled;
	values.insert(values.end(), scaling.begin(), scaling.end());

	std::vector<Write> writes;
	writes.reserve(values.size());
	for (const int value : values)
		writes.push_back(
			{ { kGeometry.bank, uint8_t(kGeometry.address + writes.size()) }, uint8_t(value) });
	return writes;
}

} // namespace sn9c::bridge::cpia2
