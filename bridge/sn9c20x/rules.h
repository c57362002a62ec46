// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"
#include "bridge/sn9c20x/products.h"
#include "bridge/sn9c20x/wiring.h"

namespace sn9c::bridge::sn9c20x {

/*
 * An SN9C201 with a sensor. Windows count the pixels of the whole array. The bridge scales and encodes no
 * more than 640x480 of what the sensor sends, so for a larger view it needs the sensor's reduced readout.
 */
class PairRules : public Rules
{
public:
	explicit PairRules(const sensor::Recipe &recipe) : recipe_(recipe) {}

	Rect fitWindow(const Rect &wanted, Rounding rounding) const override;
	Rect windowAround(const Rect &part) const override;
	std::vector<Size> outputSizes(const Rect &window) const override;
	bool canSend(const Mode &mode) const override;
	std::vector<Interval> intervals(const Mode &mode) const override;
	Bandwidth bandwidth(const Mode &mode) const override;
	size_t largestFrame(Size size, Encoding encoding) const override;
	double sensitivity(const Mode &mode, const Controls &controls) const override
	{
		return program(mode, controls).sensitivity;
	}
	LightCurve lightCurve(const Mode &mode, const Settings &settings) const override;
	decode::Tone missingTone(const Mode &mode, const Settings &settings) const override;

	bool isReduced(const Mode &mode) const { return recipe_.reduced && mode.size != mode.window.size(); }
	const sensor::Readout &readout(const Mode &mode) const
	{
		return isReduced(mode) ? *recipe_.reduced : recipe_.readout;
	}
	/* The mode's window in the pixels that the sensor sends. */
	Rect sentWindow(const Mode &mode) const;
	sensor::Program program(const Mode &mode, const Controls &controls) const;

private:
	/* The pixels of the array for each one of the smallest readout, across and down. */
	int reduction() const;

	const sensor::Recipe &recipe_;
};

inline constexpr Control kQualityControl{ V4L2_CID_JPEG_COMPRESSION_QUALITY, 50, 90, 80 };

Capabilities describe(const Product &product, const sensor::Recipe &recipe,
		      const usb::Description &description);

} // namespace sn9c::bridge::sn9c20x
