// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/cpia2/rules.h"

#include "base/algorithm.h"

namespace sn9c::bridge::cpia2 {

namespace {

constexpr Register processor(uint8_t address)
{
	return { Bank::Processor, address };
}

constexpr Size kSizes[] = {
	kVga, kCif, kQvga, { 288, 216 }, { 256, 192 }, { 224, 168 }, { 192, 144 }, kQcif
};

struct Rate {
	Interval interval;
	uint8_t code;
};
constexpr Rate kRates[] = { { { 1, 30 }, 0x20 }, { { 1, 25 }, 0x10 }, { { 1, 15 }, 0x08 },
			    { { 2, 25 }, 0x04 }, { { 2, 15 }, 0x02 }, { { 4, 25 }, 0x01 } };
constexpr Interval kFifteenFps{ 1, 15 };

/* At quality 100 the old driver aims for a sixteenth of a YUYV frame. */
double fullQualityBytes(Size size)
{
	return size.area() / 8.0;
}

/* The compressor aims at its target only roughly. */
constexpr double kHeadroom = 1.25;
constexpr int kWidestSetting = 1023;

} // namespace

const Variant kStv0672{
	.name = "STV0672",
	.userMode = processor(0x10),
	.frameRate = processor(0x11),
	.effects = processor(0x12),
	.brightness = processor(0x16),
	.saturation = processor(0x27),
	.serialAddress = 0x88,
	.clockByThree = 0x04,
	.clockScaling = 0x08,
	.isVp4 = true,
};

const Variant kStv0676{
	.name = "STV0676",
	.userMode = processor(0x13),
	.frameRate = processor(0x14),
	.effects = processor(0x15),
	.brightness = processor(0x20),
	.saturation = processor(0x3d),
	.serialAddress = 0x8a,
	.clockByThree = 0x08,
	.clockScaling = 0x10,
	.isVp4 = false,
};

Capabilities describe(std::shared_ptr<const Cpia2Rules> rules, bool hasLamps,
		      const usb::Description &description)
{
	const Variant &variant = rules->variant;
	Capabilities caps;
	caps.bridgeName = variant.name;
	caps.sensorName = rules->vga ? "VV6500" : "VV6410";
	caps.sizes.assign(rules->sizes().begin(), rules->sizes().end());
	caps.array = caps.sizes.front();
	caps.encodings = { Encoding::Jpeg };
	caps.packetSizes = description.packetSizes;
	caps.mostIntervals = std::size(kRates);
	caps.balancesWhite = true;
	/* An address is the bank times 0x100, plus the register. */
	caps.bridgeRegisters = { 0x300 };

	caps.defaults.sensor.add({ V4L2_CID_HFLIP, 0, 1, 0 });
	if (variant.isVp4)
		caps.defaults.sensor.add({ V4L2_CID_POWER_LINE_FREQUENCY, 0, 2, 0 });
	else
		caps.defaults.sensor.add({ V4L2_CID_VFLIP, 0, 1, 0 });

	/* A brightness of 0 makes VP4 flash white. */
	caps.defaults.bridge.add({ V4L2_CID_BRIGHTNESS, variant.isVp4 ? 1 : 0, 255, 0x46 });
	caps.defaults.bridge.add({ V4L2_CID_CONTRAST, 0, 255, 0x93 });
	caps.defaults.bridge.add({ V4L2_CID_SATURATION, 0, 255, 0x7f });
	caps.defaults.bridge.add({ V4L2_CID_JPEG_COMPRESSION_QUALITY, 1, 100, 100 });
	if (hasLamps) {
		caps.defaults.bridge.add({ V4L2_CID_ILLUMINATORS_1, 0, 1, 0 });
		caps.defaults.bridge.add({ V4L2_CID_ILLUMINATORS_2, 0, 1, 0 });
	}
	caps.rules = std::move(rules);
	return caps;
}

std::span<const Size> Cpia2Rules::sizes() const
{
	return std::span(kSizes).subspan(vga ? 0 : 1);
}

/* The standard sizes show the whole array. The others are cut from the middle: of CIF, or of QVGA. */
Rect Cpia2Rules::windowOf(Size size) const
{
	const Rect whole = Rect::whole(sizes().front());
	if (size == kQcif || size.covers(vga ? kQvga : kCif))
		return whole;
	const int scale = vga ? 2 : 1;
	return centredOn(whole, { size.width * scale, size.height * scale });
}

Rect Cpia2Rules::fitWindow(const Rect &wanted, Rounding rounding) const
{
	return windowOf(cheapest(
		sizes(), [&](Size size) { return misfit(windowOf(size).size(), wanted.size(), rounding); }));
}

std::vector<Size> Cpia2Rules::outputSizes(const Rect &window) const
{
	std::vector<Size> outputs(sizes().begin(), sizes().end());
	std::erase_if(outputs, [&](Size size) { return windowOf(size) != window; });
	return outputs;
}

std::vector<Interval> Cpia2Rules::intervals(const Mode &) const
{
	std::vector<Interval> result;
	for (const Rate &rate : kRates) {
		if (rate.interval >= kFifteenFps || !(variant.isVp4 && vga))
			result.push_back(rate.interval);
	}
	return result;
}

/* The compressor can be asked for less, so a third of the full rate still makes a picture. */
Bandwidth Cpia2Rules::bandwidth(const Mode &mode) const
{
	const double full = fullQualityBytes(mode.size) / (1000 * mode.interval.seconds());
	return { int(full / 3), int(full * 2) };
}

/* The old driver's buffers had 68 KB whatever the size. */
size_t Cpia2Rules::largestFrame(Size size, Encoding) const
{
	return std::max<size_t>(68 * 1024, size.area() * 3 / 4 + 1024);
}

uint8_t Cpia2Rules::frameRate(Interval interval) const
{
	/* VP4 gives 15 fps only when it is asked for none. */
	if (variant.isVp4 && interval == kFifteenFps)
		return 0;
	return findIf(kRates, [&](const Rate &rate) { return rate.interval == interval; })->code;
}

uint8_t Cpia2Rules::targetKilobytes(const Mode &mode, int quality, int packetSize) const
{
	const int wanted = int(fullQualityBytes(mode.size) / 1024) * quality / 100;
	/* On the widest setting Linux asks for this much, even where that is more than the bus carries. */
	if (packetSize >= kWidestSetting)
		return std::max(wanted, 1);
	const int carried = packetSize * 1000 * mode.interval.seconds() / kHeadroom / 1024;
	return std::max(std::min(wanted, carried), 1);
}

} // namespace sn9c::bridge::cpia2
