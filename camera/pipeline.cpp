// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/pipeline.h"

#include <cmath>

#include "base/algorithm.h"

namespace sn9c::camera {

namespace {

constexpr int kCropStep = 16;
constexpr int kEven = 2;

Size scaled(Size size, Size numerator, Size denominator)
{
	return { size.width * numerator.width / denominator.width,
		 size.height * numerator.height / denominator.height };
}

std::string describe(const PadFormat &format)
{
	return fmt::format("{}x{} code {:#06x}", format.size.width, format.size.height, format.code);
}

} // namespace

Pipeline::Pipeline(const bridge::Capabilities &caps)
	: caps_(&caps), bridge_(BridgeRules(caps).initial()), scaler_(ScalerRules(caps).initial()),
	  format_(pixelFormats(caps).front()), size_(scaler_.source().size), wantedCrop_(bridge_.crop)
{}

void Pipeline::setStage(Entity entity, const Stage &stage)
{
	if (entity == Entity::Scaler) {
		scaler_ = stage;
		return;
	}
	if (stage.crop != bridge_.crop)
		wantedCrop_ = stage.crop;
	bridge_ = stage;
}

void Pipeline::setFormat(uint32_t fourcc, Size wanted)
{
	const PixelFormat *offered = findPixelFormat(*caps_, fourcc);
	const PixelFormat &format = offered ? *offered : *pixelFormats(*caps_).front();

	/* A pipeline that already gives this size was perhaps set up pad by pad, so leave it as it is. */
	Pipeline kept = *this;
	kept.format_ = &format;
	kept.size_ = wanted;
	if (format.layout && contains(decodedCodes(), scaler_.sourceCode))
		kept.scaler_.sourceCode = format.code;
	if (kept.validate()) {
		*this = kept;
		return;
	}

	const Size size = wanted.covers(ScalerRules::kSmallest)
				  ? fitSize(wanted, kEven, ScalerRules::kSmallest, caps_->array)
				  : caps_->sizes.back();
	/* Nothing enlarges, so a crop that is smaller than the picture cannot be kept. */
	if (!largestSize(format, fitCrop(format, wantedCrop_, Rounding::Nearest)).covers(size))
		wantedCrop_ = Rect::whole(caps_->array);
	const Rect crop = fitCrop(format, wantedCrop_, Rounding::Nearest);

	if (format.scalable()) {
		configure(format, framingToShrink(format, crop, size), size);
	} else {
		const Framing framing = nearestRawFraming(format, crop, size);
		configure(format, framing, framing.visible.size());
	}
}

bool Pipeline::passesOn() const
{
	if (format_->encoding == decode::Encoding::Jpeg)
		return scaler_.sink == PadFormat{ size_, format_->code };
	return !format_->layout;
}

Rect Pipeline::crop() const
{
	if (scaler_.sink.size != bridge_.compose)
		return bridge_.crop;

	const Size offset =
		scaled({ scaler_.crop.left, scaler_.crop.top }, bridge_.crop.size(), bridge_.compose);
	const Size size = scaled(scaler_.crop.size(), bridge_.crop.size(), bridge_.compose);
	return { bridge_.crop.left + offset.width, bridge_.crop.top + offset.height, size.width,
		 size.height };
}

/* The camera's compressed frames are to pass untouched. For others the scaler finishes the bridge's cut. */
bool Pipeline::cutByBridge(const PixelFormat &format) const
{
	return format.compressed() && contains(caps_->encodings, *format.encoding);
}

Size Pipeline::largestSize(const PixelFormat &format, const Rect &crop) const
{
	return framings(format, crop).front().visible.size();
}

Rect Pipeline::fitCrop(const PixelFormat &format, const Rect &wanted, Rounding rounding) const
{
	if (cutByBridge(format))
		return caps_->rules->fitWindow(wanted, rounding);
	return fitRect(wanted, kCropStep, { kCropStep, kCropStep }, caps_->array, rounding);
}

void Pipeline::setCrop(const Rect &crop, CropPolicy policy)
{
	const Size wanted = policy == CropPolicy::KeepScale ? scaled(crop.size(), size_, this->crop().size())
							    : crop.size();
	wantedCrop_ = crop;

	if (format_->scalable()) {
		const Size size = fitSize(wanted, kEven, ScalerRules::kSmallest, largestSize(*format_, crop));
		configure(*format_, framingToShrink(*format_, crop, size), size);
	} else {
		const Framing framing = cheapest(framings(*format_, crop), [&](const Framing &f) {
			return misfit(f.visible.size(), wanted);
		});
		configure(*format_, framing, framing.visible.size());
	}
}

bool Pipeline::setCropAtSameSize(const Rect &crop)
{
	Pipeline changed = *this;
	changed.setCrop(crop, CropPolicy::KeepScale);
	changed.setFormat(format_->fourcc, size_);
	if (changed.size_ != size_ || changed.crop() != crop)
		return false;
	*this = changed;
	return true;
}

/* Largest first. The first is always at scale 1, or whatever the bridge's largest output is. */
std::vector<Pipeline::Framing> Pipeline::framings(const PixelFormat &format, const Rect &crop) const
{
	std::vector<Framing> result;
	if (cutByBridge(format)) {
		for (const Size output : caps_->rules->outputSizes(crop))
			result.push_back({ crop, crop, output, Rect::whole(output) });
		return result;
	}

	const Rect window = caps_->rules->windowAround(crop);
	const Rect part{ crop.left - window.left, crop.top - window.top, crop.width, crop.height };
	for (const Size output : caps_->rules->outputSizes(window)) {
		const int scale = window.width / output.width;
		const Rect visible{ part.left / scale, part.top / scale, part.width / scale,
				    part.height / scale };
		const bool wholeScale = Size{ output.width * scale, output.height * scale } == window.size();
		const bool evenEdges = part.left % (kEven * scale) == 0 && part.top % (kEven * scale) == 0;
		if (wholeScale && evenEdges && visible.size().covers(ScalerRules::kSmallest))
			result.push_back({ crop, window, output, visible });
	}
	return result;
}

/* Raw frames cannot be resized in software, so the crop gives way if no hardware scale fits it. */
Pipeline::Framing Pipeline::nearestRawFraming(const PixelFormat &format, const Rect &crop, Size size) const
{
	std::vector<Framing> candidates = framings(format, crop);
	for (const int scale : { 1, 2, 4 }) {
		const Rect around = centredOn(crop, { size.width * scale, size.height * scale });
		for (const Framing &framing : framings(format, fitCrop(format, around, Rounding::Nearest)))
			candidates.push_back(framing);
	}
	return cheapest(candidates, [&](const Framing &f) {
		return std::pair(misfit(f.visible.size(), size), misfit(f.crop.size(), crop.size()));
	});
}

/* The bridge shrinks as far as it can, because fewer bytes on the bus mean more frames a second. */
Pipeline::Framing Pipeline::framingToShrink(const PixelFormat &format, const Rect &crop, Size size) const
{
	return cheapest(framings(format, crop),
			[&](const Framing &f) { return misfit(f.visible.size(), size, Rounding::Up); });
}

void Pipeline::configure(const PixelFormat &format, const Framing &framing, Size size)
{
	bridge_.crop = framing.window;
	bridge_.compose = framing.output;
	bridge_.sourceCrop = Rect::whole(framing.output);
	bridge_.sourceCode = busCode(format.scalable() ? caps_->encodings.front() : *format.encoding);
	scaler_ = { bridge_.source(), framing.visible, size, Rect::whole(size), format.code };
	format_ = &format;
	size_ = size;
}

Status Pipeline::validate() const
{
	if (bridge_.source() != scaler_.sink)
		return fail(EPIPE, "the bridge sends {} but the scaler expects {}",
			    describe(bridge_.source()), describe(scaler_.sink));

	const PadFormat node{ size_, format_->code };
	if (scaler_.source() != node)
		return fail(EPIPE, "the scaler sends {} but the video node expects {}",
			    describe(scaler_.source()), describe(node));
	if (format_->compressed() && !format_->scalable() && size_ != scaler_.sink.size)
		return fail(EPIPE, "the scaler cannot crop compressed frames");
	return {};
}

bridge::Mode Pipeline::geometry() const
{
	/* Compressed whenever possible, because that is several times the frame rate. */
	const bool compressed = bridge_.sourceCode == busCode(caps_->encodings.front()) &&
				format_->encoding != decode::Encoding::Bayer;
	const decode::Encoding plain = caps_->encodings.back();
	return { bridge_.crop, bridge_.compose, compressed ? caps_->encodings.front() : plain, {} };
}

std::vector<Interval> Pipeline::intervals() const
{
	const int widest = *std::max_element(caps_->packetSizes.begin(), caps_->packetSizes.end());
	bridge::Mode mode = geometry();

	std::vector<Interval> carried;
	for (const Interval interval : caps_->rules->intervals(mode)) {
		mode.interval = interval;
		if (caps_->rules->bandwidth(mode).least <= widest && carried.size() < caps_->mostIntervals)
			carried.push_back(interval);
	}
	if (carried.empty())
		carried.push_back(mode.interval);
	return carried;
}

bridge::Mode Pipeline::mode() const
{
	bridge::Mode mode = geometry();
	mode.interval = cheapest(intervals(), [&](Interval interval) {
		return std::abs(interval.seconds() - wantedInterval_.seconds());
	});
	return mode;
}

} // namespace sn9c::camera
