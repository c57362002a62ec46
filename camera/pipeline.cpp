// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/pipeline.h"

#include <cmath>

#include "base/algorithm.h"
#include "camera/modes.h"

namespace sn9c::camera {

namespace {

constexpr int kCropStep = 16;
constexpr int kEven = 2;

Size scaled(Size size, Size numerator, Size denominator)
{
	return { size.width * numerator.width / denominator.width,
		 size.height * numerator.height / denominator.height };
}

Rect nearestPart(const Rect &wanted, const Rect &bounds)
{
	const Rect part =
		fitRect({ wanted.left - bounds.left, wanted.top - bounds.top, wanted.width, wanted.height },
			kEven, ScalerRules::kSmallest, bounds.size());
	return { bounds.left + part.left, bounds.top + part.top, part.width, part.height };
}

/*
 * The video node's crops are parts of the upright picture, and the bridge's windows are parts of the array.
 * This makes either of the other.
 */
Rect turned(const bridge::Capabilities &caps, const Rect &rect)
{
	if (!caps.upsideDown)
		return rect;
	return { caps.array.width - rect.left - rect.width, caps.array.height - rect.top - rect.height,
		 rect.width, rect.height };
}

/* The nearest crop that the bridge can cut by itself. */
Rect nearestBridgeCrop(const bridge::Capabilities &caps, const Rect &wanted, Rounding rounding)
{
	if (!caps.upsideDown)
		return caps.rules->fitWindow(wanted, rounding);

	/* Rounding the size after the turn would move the corner that was asked for. */
	const Rect sized = fitRect(wanted, kCropStep, { kCropStep, kCropStep }, caps.array, rounding);
	return turned(caps, caps.rules->fitWindow(turned(caps, sized), rounding));
}

std::string describe(const PadFormat &format)
{
	return fmt::format("{}x{} code {:#06x}", format.size.width, format.size.height, format.code);
}

} // namespace

Pipeline::Pipeline(const bridge::Capabilities &caps)
	: caps_(&caps), bridge_(BridgeRules(caps).initial()), scaler_(ScalerRules(caps).initial()),
	  format_(pixelFormats(caps).front()), size_(scaler_.source().size),
	  wantedCrop_(Rect::whole(caps.array))
{
	for (const Size size : caps.sizes) {
		if (!kLargestDefault.covers(size))
			continue;
		setFormat(format_->fourcc, size);
		if (!needsFasterPort(caps, geometry()))
			break;
	}
}

void Pipeline::setStage(Entity entity, const Stage &stage)
{
	if (entity == Entity::Scaler) {
		scaler_ = stage;
		return;
	}
	if (stage.crop != bridge_.crop)
		wantedCrop_ = turned(*caps_, stage.crop);
	bridge_ = stage;
}

/* `uncropped` stands in for a crop that is the whole array, if the picture is no larger. */
void Pipeline::setFormat(uint32_t fourcc, Size wanted, const Rect &uncropped)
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
	const auto suffices = [&](const Rect &crop) {
		return largestSize(format, fitCrop(format, crop, Rounding::Nearest)).covers(size);
	};
	const Rect whole = Rect::whole(caps_->array);
	if (!suffices(wantedCrop_))
		wantedCrop_ = whole;
	const Rect crop =
		fitCrop(format, wantedCrop_ == whole && suffices(uncropped) ? uncropped : wantedCrop_,
			Rounding::Nearest);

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
		return turned(*caps_, bridge_.crop);

	const Size offset =
		scaled({ scaler_.crop.left, scaler_.crop.top }, bridge_.crop.size(), bridge_.compose);
	const Size size = scaled(scaler_.crop.size(), bridge_.crop.size(), bridge_.compose);
	return turned(*caps_, { bridge_.crop.left + offset.width, bridge_.crop.top + offset.height,
				size.width, size.height });
}

/* The camera's opaque frames are to pass untouched. For others the scaler finishes the bridge's cut. */
bool Pipeline::cutByBridge(const PixelFormat &format) const
{
	return format.opaque() && contains(caps_->encodings, *format.encoding);
}

Size Pipeline::largestSize(const PixelFormat &format, const Rect &crop) const
{
	return framings(format, crop).front().visible.size();
}

Rect Pipeline::fitCrop(const PixelFormat &format, const Rect &wanted, Rounding rounding) const
{
	if (!cutByBridge(format))
		return fitRect(wanted, kCropStep, { kCropStep, kCropStep }, caps_->array, rounding);

	const Rect crop = nearestBridgeCrop(*caps_, wanted, rounding);
	if (!framings(format, crop).empty())
		return crop;

	/* The encoding is one that only the usual window, or a part of it, comes in. */
	const Rect usual = caps_->defaultCrop();
	const Rect part = nearestBridgeCrop(*caps_, nearestPart(crop, usual), Rounding::Down);
	return framings(format, part).empty() ? usual : part;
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
	changed.setFormat(format_->fourcc, size_, Rect::whole(caps_->array));
	if (changed.size_ != size_ || changed.crop() != crop)
		return false;
	*this = changed;
	return true;
}

/* Largest first. Never empty for a result of fitCrop(). */
std::vector<Pipeline::Framing> Pipeline::framings(const PixelFormat &format, const Rect &crop) const
{
	const Rect seen = turned(*caps_, crop);
	std::vector<Framing> result;
	if (cutByBridge(format)) {
		for (const Size output : caps_->rules->outputSizes(seen)) {
			if (format.scalable() || caps_->rules->canSend({ seen, output, *format.encoding }))
				result.push_back({ crop, seen, output, Rect::whole(output) });
		}
		return result;
	}

	const Rect window = caps_->rules->windowAround(seen);
	const Rect part{ seen.left - window.left, seen.top - window.top, seen.width, seen.height };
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
	for (const int scale : kBridgeScales) {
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

decode::Encoding Pipeline::encodingFor(const PixelFormat &format, const Framing &framing) const
{
	if (format.encoding &&
	    contains(encodingsOf(*caps_, framing.window, framing.output), *format.encoding))
		return *format.encoding;
	return bestEncoding(*caps_, framing.window, framing.output);
}

void Pipeline::configure(const PixelFormat &format, const Framing &framing, Size size)
{
	bridge_.crop = framing.window;
	bridge_.compose = framing.output;
	bridge_.sourceCrop = Rect::whole(framing.output);
	bridge_.sourceCode = busCode(encodingFor(format, framing));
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
	if (format_->opaque() && !format_->scalable() && size_ != scaler_.sink.size)
		return fail(EPIPE, "the scaler cannot crop compressed or tiled frames");
	return {};
}

bridge::Mode Pipeline::geometry() const
{
	/*
	 * Bayer samples are compressed unless they are wanted as such: that is
	 * several times the frame rate.
	 */
	const decode::Encoding *encoding = findIf(caps_->encodings, [&](decode::Encoding candidate) {
		return busCode(candidate) == bridge_.sourceCode &&
		       format_->encoding != decode::Encoding::Bayer;
	});
	return { bridge_.crop, bridge_.compose, encoding ? *encoding : caps_->encodings.back(), {} };
}

std::optional<decode::Encoding> Pipeline::lighterEncoding() const
{
	const bridge::Mode mode = geometry();
	const decode::Encoding compressed = encodingsOf(*caps_, mode.window, mode.size).front();
	if (mode.encoding != decode::Encoding::I420 || compressed == mode.encoding || passesOn())
		return std::nullopt;
	return compressed;
}

std::vector<Interval> Pipeline::intervals() const
{
	std::vector<Interval> carried = carriedIntervals(*caps_, geometry());
	if (carried.empty())
		return { caps_->rules->intervals(geometry()).back() };
	carried.resize(std::min(carried.size(), caps_->mostIntervals));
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

std::vector<Size> listedSizes(const bridge::Capabilities &caps, const PixelFormat &format)
{
	std::vector<Size> sizes = caps.sizes;
	std::erase_if(sizes, [&](Size size) {
		Pipeline pipeline(caps);
		pipeline.setFormat(format.fourcc, size);
		return size != caps.sizes.back() &&
		       (pipeline.size() != size || needsFasterPort(caps, pipeline.mode()));
	});
	return sizes;
}

} // namespace sn9c::camera
