// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"
#include "bridge/cpia2/registers.h"

namespace sn9c::bridge::cpia2 {

constexpr Size kVga{ 640, 480 }, kCif{ 352, 288 }, kQvga{ 320, 240 }, kQcif{ 176, 144 };

/* Where the STV0672's firmware, VP4, and the STV0676's, VP5, differ. */
struct Variant {
	std::string_view name;
	Register userMode, frameRate, effects, brightness, saturation;
	/* The processor's address on the chip's internal serial bus. */
	uint8_t serialAddress;
	/* Bits of the compressor's clock register. */
	uint8_t clockByThree, clockScaling;
	/* VP4 takes a patch, handles flicker, cannot flip, and is slower with the VGA sensor. */
	bool isVp4;
};

extern const Variant kStv0672, kStv0676;

/* A CPiA2 with one of its two sensors. */
class Cpia2Rules : public Rules
{
public:
	Cpia2Rules(const Variant &chip, bool vgaSensor) : variant(chip), vga(vgaSensor) {}

	/* Largest first. */
	std::span<const Size> sizes() const;

	Rect fitWindow(const Rect &wanted, Rounding rounding) const override;
	Rect windowAround(const Rect &) const override { return Rect::whole(sizes().front()); }
	std::vector<Size> outputSizes(const Rect &window) const override;
	std::vector<Interval> intervals(const Mode &mode) const override;
	Bandwidth bandwidth(const Mode &mode) const override;
	size_t largestFrame(Size size, Encoding encoding) const override;
	/* The processor sets the exposure by itself, and offers no control of it. */
	double sensitivity(const Mode &, const Controls &) const override { return 1; }

	/* Register values. */
	uint8_t frameRate(Interval interval) const;
	uint8_t targetKilobytes(const Mode &mode, int quality, int packetSize) const;

	const Variant &variant;
	const bool vga;

private:
	Rect windowOf(Size size) const;
};

Capabilities describe(std::shared_ptr<const Cpia2Rules> rules, bool hasLamps,
		      const usb::Description &description);

} // namespace sn9c::bridge::cpia2
