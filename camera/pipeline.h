// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "camera/formats.h"
#include "camera/stage.h"

namespace sn9c::camera {

/* What a change of the crop does to the scale; the SN9C1xx and soc-camera documents disagree. */
enum class CropPolicy { ResetScale, KeepScale };

/*
 * The configuration of sensor -> bridge -> scaler -> video node, as a value: try a change on a copy.
 * The sub-devices edit their own stage; the setters here configure all of it for the video node.
 */
class Pipeline
{
public:
	explicit Pipeline(const bridge::Capabilities &caps);

	const bridge::Capabilities &caps() const { return *caps_; }

	const Stage &stage(Entity entity) const { return entity == Entity::Scaler ? scaler_ : bridge_; }
	void setStage(Entity entity, const Stage &stage);

	const PixelFormat &format() const { return *format_; }
	Size size() const { return size_; }
	size_t imageBytes() const { return camera::imageBytes(*caps_, *format_, size_); }
	void setFormat(uint32_t fourcc, Size wanted) { setFormat(fourcc, wanted, caps_->defaultCrop()); }
	/*
	 * Whether the format's bytes are the camera's own. A JPEG is, if the bridge
	 * gives just that picture.
	 */
	bool passesOn() const;

	/* The part of the whole view that the picture shows; of the upright view, if the sensor is not. */
	Rect crop() const;
	Rect fitCrop(const Rect &wanted, Rounding rounding) const
	{
		return fitCrop(*format_, wanted, rounding);
	}
	/* Takes a result of fitCrop(). The size of the format follows. */
	void setCrop(const Rect &crop, CropPolicy policy);
	/* Does nothing, and returns false, if no scale gives the present size from that crop. */
	bool setCropAtSameSize(const Rect &crop);

	/* The intervals that the bus carries, fastest first. Never empty. */
	std::vector<Interval> intervals() const;
	/* Stands across changes of format, which get the nearest they can. Zero asks for the fastest. */
	void setInterval(Interval wanted) { wantedInterval_ = wanted; }

	/* EPIPE unless both ends of every link agree. */
	Status validate() const;
	bridge::Mode mode() const;
	/* An encoding that would give the same picture with less of the bus, if there is one. */
	std::optional<decode::Encoding> lighterEncoding() const;

private:
	/* One way to get a crop out of the bridge: its window, its output, and the crop's place in that. */
	struct Framing {
		Rect crop;
		Rect window;
		Size output;
		Rect visible;
	};

	void setFormat(uint32_t fourcc, Size wanted, const Rect &uncropped);
	bool cutByBridge(const PixelFormat &format) const;
	Size largestSize(const PixelFormat &format, const Rect &crop) const;
	Rect fitCrop(const PixelFormat &format, const Rect &wanted, Rounding rounding) const;
	std::vector<Framing> framings(const PixelFormat &format, const Rect &crop) const;
	Framing nearestRawFraming(const PixelFormat &format, const Rect &crop, Size size) const;
	Framing framingToShrink(const PixelFormat &format, const Rect &crop, Size size) const;
	decode::Encoding encodingFor(const PixelFormat &format, const Framing &framing) const;
	void configure(const PixelFormat &format, const Framing &framing, Size size);
	bridge::Mode geometry() const;

	const bridge::Capabilities *caps_;
	Stage bridge_, scaler_;
	const PixelFormat *format_;
	Size size_;
	/*
	 * The last crop that somebody asked for: a raw format may need another, and
	 * the next one returns to this.
	 */
	Rect wantedCrop_;
	Interval wantedInterval_;
};

/* Those of a camera's sizes that a format comes in and that its port carries, largest first. Never empty. */
std::vector<Size> listedSizes(const bridge::Capabilities &caps, const PixelFormat &format);

} // namespace sn9c::camera
