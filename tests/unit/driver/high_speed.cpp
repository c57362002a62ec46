// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the SN9C201 asks of everything around its driver: the bus, three
 * encodings, two readouts, no colour.
 */
#include <linux/media-bus-format.h>
#include <linux/v4l2-subdev.h>

#include "sim/faults.h"
#include "tests/unit/driver/viewer.h"

using namespace sn9c;
using namespace sn9c::test;
using decode::Encoding;
using ioctl::NodeKind;

namespace {

constexpr char kColour[] = "sn9c201+ov9650", kMonochrome[] = "sn9c201+mt9m001";
constexpr Size kSxga{ 1280, 1024 }, kVga{ 640, 480 }, kQvga{ 320, 240 }, kSmall{ 160, 120 };
constexpr Rect kUsualView{ 0, 32, 1280, 960 };

/* So that the exposure costs no frame rate. */
Rig::Config inGoodLight(std::vector<std::string> faults = {})
{
	Rig::Config config = withFaults(std::move(faults));
	config.simulation.light = 4;
	return config;
}

std::vector<Size> listedSizes(Rig &rig, uint32_t fourcc)
{
	const auto file = rig.open(NodeKind::Mmap);
	std::vector<Size> listed;
	for (v4l2_frmsizeenum item{ 0, fourcc }; !rig.call(*file, VIDIOC_ENUM_FRAMESIZES, &item);
	     item.index++)
		listed.push_back({ int(item.discrete.width), int(item.discrete.height) });
	return listed;
}

std::vector<uint32_t> listedCodes(Rig &rig, NodeKind kind, uint32_t pad)
{
	const auto file = rig.open(kind);
	std::vector<uint32_t> listed;
	for (v4l2_subdev_mbus_code_enum item{ .pad = pad, .which = V4L2_SUBDEV_FORMAT_ACTIVE };
	     !rig.call(*file, VIDIOC_SUBDEV_ENUM_MBUS_CODE, &item); item.index++)
		listed.push_back(item.code);
	return listed;
}

} // namespace

TEST_CASE("descriptors give the packet sizes of their speed, and the speed itself where it is not known")
{
	using Sizes = std::vector<uint16_t>;
	const std::vector<uint8_t> fast = sim::createCamera(kColour, {}).take()->descriptors();

	const usb::Description high = usb::describe(fast).take();
	CHECK(high.speed == usb::Speed::High);
	CHECK(!high.onSlowPort());
	CHECK(high.packetSizes == Sizes{ 0, 128, 256, 384, 512, 680, 800, 1800, 3072 });

	const usb::Description full = usb::describe(sim::atFullSpeed(fast)).take();
	CHECK(full.onSlowPort());
	CHECK(full.packetSizes.back() == 1023);

	/* A camera that kept its high-speed descriptors on a full-speed port. */
	CHECK(usb::describe(fast, usb::Speed::Full)->packetSizes ==
	      Sizes{ 0, 128, 256, 384, 512, 680, 800, 0, 0 });
	CHECK(!usb::describe(sim::createCamera("sn9c103+ov7630", {}).take()->descriptors())->onSlowPort());
}

TEST_CASE("each format comes from the best encoding that its size has")
{
	Session viewer(kColour, inGoodLight());
	CHECK(viewer.size() == kVga);
	CHECK(listedSizes(*viewer.rig, V4L2_PIX_FMT_MJPEG) == std::vector{ kSxga, kVga, kQvga, kSmall });
	CHECK(listedSizes(*viewer.rig, V4L2_PIX_FMT_SN9C20X_I420) == std::vector{ kVga, kQvga, kSmall });

	constexpr struct {
		uint32_t fourcc;
		Size size;
		Encoding encoding;
	} kCases[] = {
		{ V4L2_PIX_FMT_YUYV, kVga, Encoding::I420 },
		{ V4L2_PIX_FMT_RGB24, kSxga, Encoding::Bayer },
		{ V4L2_PIX_FMT_MJPEG, kVga, Encoding::Jpeg },
		{ V4L2_PIX_FMT_MJPEG, kSxga, Encoding::Bayer },
		{ V4L2_PIX_FMT_SBGGR8, kSxga, Encoding::Bayer },
		{ V4L2_PIX_FMT_SN9C20X_I420, kQvga, Encoding::I420 },
		{ V4L2_PIX_FMT_YUV420, { 800, 600 }, Encoding::Bayer },
		{ V4L2_PIX_FMT_GREY, { 352, 288 }, Encoding::I420 },
	};
	for (const auto &one : kCases) {
		INFO("case ", &one - kCases);
		viewer.show(one.fourcc, one.size);
		CHECK(viewer.mode().encoding == one.encoding);
		CHECK(viewer.client.crop() == (one.size == kSxga ? Rect::whole(kSxga) : kUsualView));
	}

	REQUIRE(viewer.client.stop() == 0);
	CHECK(viewer.client.setFormat(V4L2_PIX_FMT_SN9C20X_I420, kSxga).sizeimage == kVga.area() * 3 / 2);
	REQUIRE(viewer.client.setCrop({ 640, 544, 640, 480 }) == 0);
	CHECK(viewer.client.crop() == Rect{ 640, 512, 640, 480 });
	CHECK(viewer.size() == kQvga);
}

TEST_CASE("1280x1024 looks like VGA, and obeys the controls of a bridge whose colour stage it bypasses")
{
	Session viewer(kColour, inGoodLight());
	const auto look = [&](Size size) {
		viewer.show(V4L2_PIX_FMT_GREY, size);
		return viewer.brightnessAfter(1s);
	};
	const double usual = look(kVga);
	CHECK(look(kSxga) == doctest::Approx(usual).epsilon(0.12));

	REQUIRE(viewer.client.setControl(V4L2_CID_BRIGHTNESS, 180) == 0);
	const double brighter = look(kVga);
	CHECK(brighter > usual + 20);
	CHECK(look(kSxga) == doctest::Approx(brighter).epsilon(0.12));
}

TEST_CASE("a pan keeps the fast readout wherever that reaches, and goes on beyond it")
{
	Session viewer(kColour, inGoodLight());
	REQUIRE(viewer.client.setCrop({ 0, 32, 640, 480 }) == 0);
	viewer.show(V4L2_PIX_FMT_RGB24, kQvga);
	for (const Rect crop :
	     { Rect{ 322, 206, 640, 480 }, Rect{ 640, 544, 640, 480 }, Rect{ 640, 480, 640, 480 } }) {
		CAPTURE(crop.top);
		REQUIRE(viewer.client.setCrop(crop) == 0);
		CHECK(viewer.client.crop() == crop);
		CHECK(viewer.mode().encoding ==
		      (kUsualView.contains(crop) ? Encoding::I420 : Encoding::Bayer));
		checkPicture(*viewer.rig, viewer.client);
	}
}

TEST_CASE("the bridge's pad has the codes of its size")
{
	Session viewer(kColour, inGoodLight());
	CHECK(listedCodes(*viewer.rig, NodeKind::Bridge, 1) ==
	      std::vector<uint32_t>{ MEDIA_BUS_FMT_JPEG_1X8, MEDIA_BUS_FMT_UYVY8_1_5X8,
				     MEDIA_BUS_FMT_SBGGR8_1X8 });
	viewer.client.setFormat(V4L2_PIX_FMT_YUYV, kSxga);
	CHECK(listedCodes(*viewer.rig, NodeKind::Bridge, 1) ==
	      std::vector<uint32_t>{ MEDIA_BUS_FMT_SBGGR8_1X8 });
}

TEST_CASE("a monochrome camera has grey in every format, and no control for colour")
{
	Session viewer(kMonochrome, inGoodLight());
	CHECK(listedCodes(*viewer.rig, NodeKind::Sensor, 0) == std::vector<uint32_t>{ MEDIA_BUS_FMT_Y8_1X8 });
	CHECK(listedSizes(*viewer.rig, V4L2_PIX_FMT_SBGGR8).empty());
	for (const uint32_t id : { V4L2_CID_SATURATION, V4L2_CID_AUTO_WHITE_BALANCE, V4L2_CID_RED_BALANCE })
		CHECK(viewer.client.setControl(id, 0) == EINVAL);
	v4l2_jpegcompression compression{};
	CHECK(viewer.client.call(VIDIOC_S_JPEGCOMP, &compression) == ENOTTY);

	viewer.show(V4L2_PIX_FMT_GREY, kSxga);
	viewer.show(V4L2_PIX_FMT_MJPEG, kQvga);
	viewer.show(V4L2_PIX_FMT_RGB24, kSmall);
	const std::span<const uint8_t> rgb = viewer.client.next().bytes;
	size_t tinted = 0;
	for (size_t i = 0; i < rgb.size(); i += 3)
		tinted += rgb[i] != rgb[i + 1] || rgb[i] != rgb[i + 2];
	CHECK(tinted == 0);
}

TEST_CASE("on a crowded bus pictures come from JPEG at the full rate, and I420 itself comes slowly")
{
	Session viewer(kColour, inGoodLight({ "bandwidth=800" }));
	const Interval fastest = viewer.mode().interval;
	viewer.show(V4L2_PIX_FMT_YUYV, kVga);
	CHECK(viewer.mode().encoding == Encoding::Jpeg);
	CHECK(viewer.mode().interval == fastest);

	viewer.show(V4L2_PIX_FMT_SN9C20X_I420, kVga);
	CHECK(viewer.mode().interval > fastest);
}

TEST_CASE("a full-speed port carries the default and every size that is listed, and refuses the largest")
{
	for (const char *model : { kColour, kMonochrome }) {
		INFO(std::string(model));
		Session viewer(model, inGoodLight({ "full-speed" }));
		viewer.show(V4L2_PIX_FMT_YUYV, viewer.size());
		for (const uint32_t fourcc :
		     { V4L2_PIX_FMT_GREY, V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_SN9C20X_I420 }) {
			for (const Size size : listedSizes(*viewer.rig, fourcc)) {
				INFO("format ", fourcc, " width ", size.width);
				viewer.show(fourcc, size);
			}
		}

		REQUIRE(viewer.client.stop() == 0);
		viewer.client.setFormat(V4L2_PIX_FMT_YUYV, kSxga);
		CHECK(viewer.client.start() == ENOSPC);
	}
}

TEST_CASE("tiled frames that are a little short or long keep their length and their picture")
{
	for (const char *fault : { "missing-rows=1", "missing-bytes=1", "padding=63" }) {
		INFO(std::string(fault));
		Session viewer(kColour, inGoodLight({ fault }));
		viewer.show(V4L2_PIX_FMT_YUYV, kSmall);
		viewer.show(V4L2_PIX_FMT_SN9C20X_I420, kSmall);
		CHECK(viewer.client.next().bytes.size() == kSmall.area() * 3 / 2);
	}
}
