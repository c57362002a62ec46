// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sn9c20x/rules.h"

#include "bridge/sn9c20x/colour.h"
#include "bridge/sn9c20x/registers.h"
#include "bridge/sonix_common/jpeg_header.h"
#include "bridge/sonix_common/limits.h"

namespace sn9c::bridge::sn9c20x {

namespace {

using sensor::kVga;

constexpr int kWindowUnit = 16;

/* The pixels of the array for each one of a reduced readout, across and down. */
constexpr int kReduction = 2;

/* The frame rate for which gspca reserves the bus. */
constexpr double kReservedPeriod = 1.0 / 30;

/*
 * Bits a pixel for an easy and for a hard scene. JPEG can trade quality for room. The others come in bursts,
 * for which gspca leaves about this much to spare.
 */
std::pair<double, double> bitsPerPixel(Encoding encoding)
{
	switch (encoding) {
	case Encoding::Jpeg:
		return { 0.7, 4.0 };
	case Encoding::I420:
		return { 12.05, 15 };
	default:
		return { 8.05, 9 };
	}
}

/* What a megapixel sensor shows in 640x480. */
Rect reducedView(const sensor::Recipe &recipe)
{
	return { 0, recipe.reducedTop, kReduction * kVga.width, kReduction * kVga.height };
}

bool isRaw(Encoding encoding)
{
	return encoding == Encoding::Bayer || encoding == Encoding::Grey;
}

} // namespace

int PairRules::reduction() const
{
	return recipe_.reduced ? kReduction : 1;
}

/* In either readout the window must have whole units. */
Rect PairRules::fitWindow(const Rect &wanted, Rounding rounding) const
{
	const int unit = kWindowUnit * reduction();
	return fitRect(wanted, unit, { unit, unit }, recipe_.sensor.array, rounding);
}

Rect PairRules::windowAround(const Rect &part) const
{
	Rect window = fitWindow(part, Rounding::Up);
	/* A part that the reduced readout shows must not lose it by the rounding. */
	if (const Rect view = reducedView(recipe_); recipe_.reduced && view.contains(part))
		window.top = std::min(window.top, view.top + view.height - window.height);
	return window;
}

std::vector<Size> PairRules::outputSizes(const Rect &window) const
{
	std::vector<Size> outputs{ window.size() };
	if (!(recipe_.reduced ? reducedView(recipe_).contains(window) : kVga.covers(window.size())))
		return outputs;

	for (int scale = 2; scale <= 4 * reduction(); scale *= 2) {
		const Size size{ window.width / scale, window.height / scale };
		if (size.covers(sonix::kSmallestOutput))
			outputs.push_back(size);
	}
	return outputs;
}

/* No source has the bridge encode a megapixel sensor's full readout, even a small window of it. */
bool PairRules::canSend(const Mode &mode) const
{
	return isRaw(mode.encoding) || (readout(mode).size == kVga && sonix::hasWholeBlocks(mode.size));
}

Rect PairRules::sentWindow(const Mode &mode) const
{
	const Rect &window = mode.window;
	if (!isReduced(mode))
		return window;
	/* An odd start would swap the colours. */
	return { window.left / kReduction & ~1, (window.top - recipe_.reducedTop) / kReduction & ~1,
		 window.width / kReduction, window.height / kReduction };
}

std::vector<Interval> PairRules::intervals(const Mode &mode) const
{
	std::vector<Interval> result;
	for (const int divider : readout(mode).dividers)
		result.push_back(readout(mode).unit.times(divider));
	return result;
}

sensor::Program PairRules::program(const Mode &mode, const Controls &controls) const
{
	const sensor::Readout &used = readout(mode);
	return recipe_.program({ used, controls, used.dividerFor(mode.interval) });
}

/*
 * The bus must keep up while the window's lines are read. No source gives the sensor's clock, so a readout
 * that we take to be slower than gspca does still gets the room that gspca gives it.
 */
Bandwidth PairRules::bandwidth(const Mode &mode) const
{
	const sensor::Readout &used = readout(mode);
	const double readingMs =
		1000 * used.lineTime(used.dividerFor(mode.interval)) * sentWindow(mode).height;
	const double doubt = std::max(used.unit.seconds() / kReservedPeriod, 1.0);
	return sonix::bandwidthFor(mode.size, bitsPerPixel(mode.encoding), readingMs, doubt);
}

size_t PairRules::largestFrame(Size size, Encoding encoding) const
{
	if (encoding == Encoding::I420)
		return size.area() * 3 / 2;
	return size.area() + (encoding == Encoding::Jpeg ? sonix::JpegHeader::kRoom : 0);
}

LightCurve PairRules::lightCurve(const Mode &mode, const Settings &settings) const
{
	return isRaw(mode.encoding) ? linearLight : Colour(settings.bridge).lightCurve();
}

decode::Tone PairRules::missingTone(const Mode &mode, const Settings &settings) const
{
	return mode.encoding == Encoding::Bayer ? Colour(settings.bridge).tone() : decode::Tone();
}

Capabilities describe(const Product &product, const sensor::Recipe &recipe,
		      const usb::Description &description)
{
	Capabilities caps;
	caps.rules = std::make_shared<PairRules>(recipe);
	caps.bridgeName = kChipName;
	caps.sensorName = recipe.sensor.name;
	caps.array = recipe.sensor.array;
	caps.sizes = { kVga, { 320, 240 }, { 160, 120 } };
	if (caps.array != kVga) {
		caps.sizes.insert(caps.sizes.begin(), caps.array);
		/* A slow port carries a sensor without a reduced readout only as gspca shows it: a corner. */
		caps.usualWindow =
			recipe.reduced || !description.onSlowPort() ? reducedView(recipe) : Rect::whole(kVga);
	}
	caps.mostIntervals = sonix::kListedIntervals;
	caps.packetSizes = sonix::usablePacketSizes(description);
	caps.speed = description.speed;
	caps.onSlowPort = description.onSlowPort();

	caps.defaults.sensor.add(recipe.controls);
	if (recipe.monochrome) {
		caps.encodings = { Encoding::Grey };
	} else {
		caps.encodings = { Encoding::Jpeg, Encoding::I420, Encoding::Bayer };
		caps.defaults.bridge.add(kColourControls);
		caps.defaults.bridge.add(kQualityControl);
		caps.gainFiles = { V4L2_CID_RED_BALANCE, V4L2_CID_BLUE_BALANCE };
	}
	if (product.traits & kTorch)
		caps.defaults.bridge.add({ V4L2_CID_FLASH_LED_MODE, V4L2_FLASH_LED_MODE_NONE,
					   V4L2_FLASH_LED_MODE_TORCH, V4L2_FLASH_LED_MODE_NONE });

	caps.lumaTarget = sonix::kLumaTarget;
	caps.curveGamma = kCurveGamma;

	caps.bridgeRegisters = { .count = kRegisterEnd - kFirstRegister, .first = kFirstRegister };
	caps.sensorRegisters = { 256, unsigned(recipe.sensor.port.registerBytes) };
	caps.hasRegisterFiles = true;
	caps.hasButton = !(product.traits & kNoButton);
	return caps;
}

} // namespace sn9c::bridge::sn9c20x
