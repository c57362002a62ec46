// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/stage.h"

#include <linux/media-bus-format.h>

#include "base/algorithm.h"
#include "camera/formats.h"
#include "camera/modes.h"

namespace sn9c::camera {

namespace {

constexpr int kEven = 2;

void propagateCompose(Stage &stage, Size size)
{
	stage.compose = size;
	stage.sourceCrop = Rect::whole(size);
}

std::vector<uint32_t> codesOf(std::span<const decode::Encoding> encodings)
{
	std::vector<uint32_t> codes;
	for (const decode::Encoding encoding : encodings) {
		if (!contains(codes, busCode(encoding)))
			codes.push_back(busCode(encoding));
	}
	return codes;
}

} // namespace

void StageRules::setSourceCode(Stage &stage, uint32_t code) const
{
	const std::vector<uint32_t> codes = sourceCodes(stage);
	stage.sourceCode = contains(codes, code) ? code : codes.front();
}

Stage BridgeRules::initial() const
{
	Stage stage;
	setSink(stage, {});
	setCrop(stage, caps_.defaultCrop(), {});
	setCompose(stage, kLargestDefault, { Rounding::Up });
	stage.sourceCode = busCode(bestEncoding(caps_, stage.crop, stage.compose));
	return stage;
}

std::vector<uint32_t> BridgeRules::sinkCodes() const
{
	return { busCode(caps_.encodings.back()) };
}

SizeRange BridgeRules::sinkSizes() const
{
	return { caps_.array, caps_.array };
}

std::vector<uint32_t> BridgeRules::sourceCodes(const Stage &stage) const
{
	return codesOf(encodingsOf(caps_, stage.crop, stage.compose));
}

std::vector<SizeRange> BridgeRules::sourceSizes(const Stage &stage) const
{
	std::vector<SizeRange> ranges;
	for (const Size size : caps_.rules->outputSizes(stage.crop))
		ranges.push_back({ size, size });
	return ranges;
}

/* The sensor is soldered on and always sends its whole array, so the sink has one format only. */
void BridgeRules::setSink(Stage &stage, const PadFormat &) const
{
	stage.sink = { caps_.array, sinkCodes().front() };
	setCrop(stage, Rect::whole(caps_.array), {});
}

void BridgeRules::setCrop(Stage &stage, const Rect &wanted, Adjust adjust) const
{
	if (!adjust.keepConfig) {
		stage.crop = caps_.rules->fitWindow(wanted, adjust.rounding);
		compose(stage, caps_.rules->outputSizes(stage.crop).front());
		return;
	}

	std::vector<Rect> windows;
	for (const int scale : kBridgeScales) {
		const Rect scaled{ wanted.left, wanted.top, stage.compose.width * scale,
				   stage.compose.height * scale };
		const Rect window = caps_.rules->fitWindow(scaled, Rounding::Nearest);
		if (contains(caps_.rules->outputSizes(window), stage.compose) &&
		    contains(codesOf(encodingsOf(caps_, window, stage.compose)), stage.sourceCode))
			windows.push_back(window);
	}
	windows.push_back(stage.crop);
	stage.crop = cheapest(windows, [&](const Rect &window) {
		return misfit(window.size(), wanted.size(), adjust.rounding);
	});
}

void BridgeRules::setCompose(Stage &stage, Size wanted, Adjust adjust) const
{
	/* There is no source crop to absorb a change of size. */
	if (adjust.keepConfig)
		return;
	compose(stage, cheapest(caps_.rules->outputSizes(stage.crop),
				[&](Size size) { return misfit(size, wanted, adjust.rounding); }));
}

/* Not every size comes in every code. */
void BridgeRules::compose(Stage &stage, Size size) const
{
	propagateCompose(stage, size);
	setSourceCode(stage, stage.sourceCode);
}

Stage ScalerRules::initial() const
{
	Stage stage;
	setSink(stage, BridgeRules(caps_).initial().source());
	setCompose(stage, kLargestDefault, {});
	return stage;
}

std::vector<uint32_t> ScalerRules::sinkCodes() const
{
	return codesOf(caps_.encodings);
}

SizeRange ScalerRules::sinkSizes() const
{
	return { kSmallest, caps_.array };
}

/* Without decoding, the camera's own frames cannot be scaled. A JPEG can be made anew. */
std::vector<uint32_t> ScalerRules::sourceCodes(const Stage &stage) const
{
	std::vector<uint32_t> codes = decodedCodes();
	const bool own = stage.sink.code != MEDIA_BUS_FMT_JPEG_1X8 && !contains(codes, stage.sink.code);
	if (own && stage.compose == stage.crop.size())
		codes.push_back(stage.sink.code);
	codes.push_back(MEDIA_BUS_FMT_JPEG_1X8);
	return codes;
}

std::vector<SizeRange> ScalerRules::sourceSizes(const Stage &stage) const
{
	return { { kSmallest, stage.sink.size } };
}

void ScalerRules::setSink(Stage &stage, const PadFormat &format) const
{
	const std::vector<uint32_t> codes = sinkCodes();
	stage.sink = { fitSize(format.size, kEven, kSmallest, caps_.array),
		       contains(codes, format.code) ? format.code : codes.front() };
	setCrop(stage, Rect::whole(stage.sink.size), {});
}

void ScalerRules::setCrop(Stage &stage, const Rect &wanted, Adjust adjust) const
{
	Stage changed = stage;
	changed.crop = fitRect(wanted, kEven, adjust.keepConfig ? stage.compose : kSmallest, stage.sink.size,
			       adjust.rounding);
	if (!adjust.keepConfig)
		propagateCompose(changed, changed.crop.size());
	commit(stage, changed, adjust);
}

void ScalerRules::setCompose(Stage &stage, Size wanted, Adjust adjust) const
{
	const Rect &kept = stage.sourceCrop;
	const Size smallest =
		adjust.keepConfig ? Size{ kept.left + kept.width, kept.top + kept.height } : kSmallest;

	Stage changed = stage;
	changed.compose = fitSize(wanted, kEven, smallest, stage.crop.size(), adjust.rounding);
	if (!adjust.keepConfig)
		propagateCompose(changed, changed.compose);
	commit(stage, changed, adjust);
}

void ScalerRules::setSourceCrop(Stage &stage, const Rect &wanted, Adjust adjust) const
{
	const Rect moved{ wanted.left, wanted.top, stage.sourceCrop.width, stage.sourceCrop.height };

	Stage changed = stage;
	changed.sourceCrop =
		fitRect(adjust.keepConfig ? moved : wanted, kEven, kSmallest, stage.compose, adjust.rounding);
	commit(stage, changed, adjust);
}

/* A change of geometry may end the passing on of the camera's own code, which keepConfig forbids. */
void ScalerRules::commit(Stage &stage, Stage changed, Adjust adjust) const
{
	setSourceCode(changed, changed.sourceCode);
	if (!adjust.keepConfig || changed.sourceCode == stage.sourceCode)
		stage = changed;
}

} // namespace sn9c::camera
