// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/rules.h"

#include "bridge/sonix_common/jpeg_header.h"
#include "bridge/sonix_common/limits.h"

namespace sn9c::bridge::sonix {

namespace {

/*
 * Bits a pixel for an easy and for a hard scene. The first must let each of gspca's modes through; an
 * SN9C103 was measured at 1.7 at VGA. JPEG can trade quality for room.
 */
std::pair<double, double> bitsPerPixel(Encoding encoding)
{
	switch (encoding) {
	case Encoding::Huffman:
		return { 1.5, 4.5 };
	case Encoding::Jpeg:
		return { 0.7, 4.0 };
	default:
		return { 8.05, 8.05 };
	}
}

constexpr double kMidBrightness = 127;

/* A wide gain is (this + its register) / 64. */
constexpr double kGainAtZero = 32;

/* Red, blue, green. */
std::array<uint8_t, 3> wantedGains(const Controls &controls)
{
	const auto gain = [&](uint32_t id) {
		return uint8_t(std::min(controls[id] + controls[V4L2_CID_GAIN], controls.find(id)->maximum));
	};
	return { gain(V4L2_CID_RED_BALANCE), gain(V4L2_CID_BLUE_BALANCE), gain(kCidGreenBalance) };
}

} // namespace

Size SonixRules::farthestStart() const
{
	return { (UINT8_MAX - pair.wiring().left) & ~1, (UINT8_MAX - pair.wiring().top) & ~1 };
}

Rect SonixRules::fitWindow(const Rect &wanted, Rounding rounding) const
{
	Rect window = fitRect(wanted, kWindowUnit, kSmallestOutput, pair.sensor().array, rounding);
	window.left = std::min(window.left, farthestStart().width);
	window.top = std::min(window.top, farthestStart().height);
	return window;
}

Rect SonixRules::windowAround(const Rect &part) const
{
	const auto excess = [](int start, int farthest) {
		return (std::max(start - farthest, 0) + kWindowUnit - 1) / kWindowUnit * kWindowUnit;
	};
	const int left = excess(part.left, farthestStart().width);
	const int top = excess(part.top, farthestStart().height);
	return { part.left - left, part.top - top, part.width + left, part.height + top };
}

std::vector<Size> SonixRules::outputSizes(const Rect &window) const
{
	std::vector<Size> outputs;
	for (const int scale : { 1, 2, 4 }) {
		const Size size{ window.width / scale, window.height / scale };
		if (size.covers(kSmallestOutput) && (hasWholeBlocks(size) || !pair.chip->makesJpeg()))
			outputs.push_back(size);
	}
	return outputs;
}

std::vector<Interval> SonixRules::intervals(const Mode &mode) const
{
	const sensor::Readout &readout = pair.recipe().readout;
	std::vector<Interval> result;
	for (const int divider : readout.dividers) {
		if (mode.size.width <= sensor::kCif.width || divider >= pair.wiring().leastWideDivider)
			result.push_back(readout.unit.times(divider));
	}
	return result;
}

/* The FIFO holds a few lines only, so the bus must keep up while the window's lines are read. */
Bandwidth SonixRules::bandwidth(const Mode &mode) const
{
	const double readingMs =
		1000 * mode.interval.seconds() * mode.window.height / pair.recipe().readout.frameLines;
	return bandwidthFor(mode.size, bitsPerPixel(mode.encoding), readingMs);
}

size_t SonixRules::largestFrame(Size size, Encoding encoding) const
{
	/* The longest Huffman code has 8 bits, and some codes make no pixel. */
	if (encoding == Encoding::Huffman)
		return size.area() * 5 / 4;
	return size.area() + (encoding == Encoding::Jpeg ? JpegHeader::kRoom : 0);
}

double SonixRules::brightnessAllowance(const Controls &sensor)
{
	const Control *brightness = sensor.find(V4L2_CID_BRIGHTNESS);
	return brightness ? kMidBrightness / std::max<double>(brightness->value, kMidBrightness / 4) : 1;
}

LightCurve SonixRules::lightCurve(const Mode &mode, const Settings &settings) const
{
	const double allowance = brightnessAllowance(settings.sensor);
	if (mode.encoding != Encoding::Jpeg)
		return [allowance](double level) { return allowance * linearLight(level); };
	return [allowance, controls = settings.bridge](double level) {
		return allowance * linearLuma(controls, level);
	};
}

sensor::Program SonixRules::program(const Mode &mode, const Controls &controls, sensor::Balance balance) const
{
	const sensor::Readout &readout = pair.recipe().readout;
	return pair.recipe().program({ readout, controls, readout.dividerFor(mode.interval), balance });
}

/*
 * The Linux drivers say that the SN9C103's three gains are for red, blue and green. An owner measured that
 * the first two act on the green pixels, and the third on red and blue. Equal gains do the same either way.
 */
std::array<uint8_t, 3> SonixRules::gains(const Controls &controls) const
{
	const auto [red, blue, green] = wantedGains(controls);
	if (pair.chip->family == Family::Sn9c103)
		return { green, green, green };
	return { red, blue, green };
}

sensor::Balance SonixRules::balanceBeyondGains(const Controls &controls) const
{
	const std::array<uint8_t, 3> wanted = wantedGains(controls), given = gains(controls);
	return { (kGainAtZero + wanted[0]) / (kGainAtZero + given[0]),
		 (kGainAtZero + wanted[1]) / (kGainAtZero + given[1]) };
}

ColourTrim SonixRules::missingBalance(const Mode &mode, const Settings &settings) const
{
	const sensor::Balance wanted = balanceBeyondGains(settings.bridge);
	if (wanted == sensor::Balance())
		return {};
	const sensor::Balance given = program(mode, settings.sensor, wanted).balance;
	return { wanted.red / given.red, wanted.blue / given.blue };
}

} // namespace sn9c::bridge::sonix
