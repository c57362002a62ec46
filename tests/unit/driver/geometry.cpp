// SPDX-License-Identifier: GPL-2.0-or-later
/* Cropping, scaling and panning, on the pixels. */
#include "tests/unit/driver/viewer.h"

using namespace sn9c;
using namespace sn9c::test;

TEST_CASE("a crop anywhere on the sensor shows that part of the scene")
{
	for (const char *model :
	     { "sn9c102+ov7630", "sn9c103+tas5130d1b", "sn9c120+mi0360", "stv0676+vv6500" }) {
		const auto rig = rigFor(model);
		Client client(*rig);
		for (const uint32_t fourcc : { V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_SBGGR8 }) {
			client.setFormat(fourcc, { 640, 480 });
			for (const Rect crop : { Rect{ 0, 0, 320, 240 }, Rect{ 102, 54, 256, 192 },
						 Rect{ 320, 240, 320, 240 }, Rect{ 400, 288, 240, 192 } }) {
				INFO(std::string(model), " at ", crop.left);
				REQUIRE(client.setCrop(crop) == 0);
				CHECK(client.crop() == crop);
				CHECK(sizeOf(client.format()) == crop.size());
				REQUIRE(client.start() == 0);
				checkPicture(*rig, client, 6);
				client.stop();
			}
		}
	}
}

TEST_CASE("the crop of a camera that is upside down counts from the upright picture's corner")
{
	constexpr Size kQvga{ 320, 240 };
	for (const uint32_t fourcc : { V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_MJPEG }) {
		Session session("sn9c120+soi768");
		session.client.setFormat(fourcc, { 640, 480 });
		/* The size is rounded, and the corner stays. */
		REQUIRE(session.client.setCrop({ 100, 20, 324, 244 }) == 0);
		CHECK(session.client.crop() == Rect{ 100, 20, 320, 240 });
		session.show(fourcc, kQvga);

		REQUIRE(session.client.setCrop({ 320, 240, 320, 240 }) == 0);
		CHECK(session.client.crop() == Rect{ 320, 240, 320, 240 });
		checkPicture(*session.rig, session.client);
	}

	/* Raw frames show the same part, on its head. */
	constexpr Rect kCorner{ 0, 0, 320, 240 };
	Session session("sn9c120+soi768");
	REQUIRE(session.client.setCrop(kCorner) == 0);
	session.start(V4L2_PIX_FMT_SBGGR8, kQvga);
	CHECK(session.client.crop() == kCorner);
	std::vector<uint8_t> rgb = toRgb(session.client.format(), session.after(3));
	std::reverse(rgb.begin(), rgb.end());
	CHECK(likeness(rgb, kQvga, session.rig->camera().caps().array, kCorner).luma > 0.9);
}

TEST_CASE("a compressed format's crop stays within the bridge's reach")
{
	const auto rig = rigFor("sn9c102+ov7630");
	Client client(*rig);
	client.setFormat(V4L2_PIX_FMT_SN9C10X, { 640, 480 });
	REQUIRE(client.setCrop({ 320, 240, 320, 240 }) == 0);
	CHECK(client.crop() == Rect{ 254, 240, 320, 240 });
	REQUIRE(client.start() == 0);
	checkPicture(*rig, client);
}

TEST_CASE("the bridge scales by 1 and 2 and 4 and software does the rest")
{
	const auto rig = rigFor("sn9c102+ov7630");
	Client client(*rig);
	for (const auto &[width, scaleBits] :
	     { std::pair{ 640, 0 }, { 400, 0 }, { 320, 1 }, { 200, 1 }, { 160, 2 }, { 64, 2 } }) {
		const Size size{ width, width * 3 / 4 };
		CHECK(sizeOf(client.setFormat(V4L2_PIX_FMT_RGB24, size)) == size);
		CHECK(client.crop() == Rect{ 0, 0, 640, 480 });
		REQUIRE(client.start() == 0);
		CHECK((rig->registers().at("bridge.18") >> 4 & 3) == scaleBits);
		checkPicture(*rig, client);
		client.stop();
	}
}

TEST_CASE("S_FMT keeps the crop as far as it can")
{
	const auto rig = rigFor("sn9c102+ov7630");
	Client client(*rig);
	const Rect crop{ 64, 32, 320, 256 };
	client.setCrop(crop);

	client.setFormat(V4L2_PIX_FMT_YUYV, { 100, 80 });
	CHECK(client.crop() == crop);
	client.setFormat(V4L2_PIX_FMT_SBGGR8, { 160, 128 });
	CHECK(client.crop() == crop);

	/* No hardware scale gives this size from that crop, and the next format gets the crop back. */
	CHECK(sizeOf(client.setFormat(V4L2_PIX_FMT_SBGGR8, { 256, 192 })) == Size{ 256, 192 });
	CHECK(client.crop() == Rect{ 96, 64, 256, 192 });
	client.setFormat(V4L2_PIX_FMT_YUYV, { 160, 128 });
	CHECK(client.crop() == crop);

	CHECK(sizeOf(client.setFormat(V4L2_PIX_FMT_YUYV, { 640, 480 })) == Size{ 640, 480 });
}

TEST_CASE("the crop policy decides what S_CROP does to the scale")
{
	for (const auto &[policy, size] : { std::pair{ camera::CropPolicy::ResetScale, Size{ 384, 256 } },
					    { camera::CropPolicy::KeepScale, Size{ 192, 128 } } }) {
		for (const uint32_t fourcc : { V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_SN9C10X }) {
			const auto rig = rigFor("sn9c102+ov7630", { stillScene(), { .cropPolicy = policy } });
			Client client(*rig);
			client.setFormat(fourcc, { 320, 240 });
			client.setCrop({ 32, 32, 384, 256 });
			CHECK(sizeOf(client.format()) == size);
			REQUIRE(client.start() == 0);
			checkPicture(*rig, client);
		}
	}
}

TEST_CASE("a running stream can be panned but not resized")
{
	for (const char *model : { "sn9c103+ov7630", "sn9c105+hv7131r", "qx5" }) {
		INFO(std::string(model));
		const auto rig = rigFor(model);
		Client client(*rig);
		client.setCrop({ 0, 0, 320, 240 });
		client.setFormat(V4L2_PIX_FMT_RGB24, { 160, 120 });
		REQUIRE(client.start() == 0);
		for (const Rect crop : { Rect{ 0, 0, 320, 240 }, Rect{ 200, 100, 320, 240 },
					 Rect{ 320, 240, 320, 240 }, Rect{ 6, 2, 320, 240 } }) {
			REQUIRE(client.setCrop(crop) == 0);
			CHECK(client.crop() == crop);
			CHECK(sizeOf(client.format()) == Size{ 160, 120 });
			checkPicture(*rig, client, 6);
		}
		CHECK(client.setCrop({ 0, 0, 640, 480 }) == EBUSY);
		CHECK(client.crop() == Rect{ 6, 2, 320, 240 });
	}
}

TEST_CASE("S_SELECTION rounds as its flags say and refuses what V4L2 refuses")
{
	const auto rig = rigFor("sn9c102+ov7630");
	Client client(*rig);
	const auto select = [&](uint32_t type, uint32_t target, uint32_t flags, uint32_t width) {
		v4l2_selection selection{ type, target, flags, { 0, 0, width, 96 } };
		const int code = client.call(VIDIOC_S_SELECTION, &selection);
		return code ? -code : int(selection.r.width);
	};

	constexpr uint32_t kType = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	CHECK(select(kType, V4L2_SEL_TGT_CROP, 0, 100) == 96);
	CHECK(select(kType, V4L2_SEL_TGT_CROP, V4L2_SEL_FLAG_GE, 100) == 112);
	CHECK(select(kType, V4L2_SEL_TGT_CROP, V4L2_SEL_FLAG_LE, 110) == 96);
	CHECK(select(kType, V4L2_SEL_TGT_CROP, V4L2_SEL_FLAG_GE, 700) == -ERANGE);
	CHECK(select(kType, V4L2_SEL_TGT_CROP, V4L2_SEL_FLAG_GE | V4L2_SEL_FLAG_LE, 100) == -ERANGE);
	CHECK(select(kType, V4L2_SEL_TGT_CROP_BOUNDS, 0, 96) == -EINVAL);
	CHECK(select(0xff, V4L2_SEL_TGT_CROP, 0, 96) == -EINVAL);
	CHECK(client.crop() == Rect{ 0, 0, 96, 96 });
}

TEST_CASE("under the old rules a read that is blocked while the format grows gets a frame of the new size")
{
	const auto rig = rigFor("sn9c102+ov7630", { stillScene(), { .oldRules = true } });
	Client client(*rig);
	client.setFormat(V4L2_PIX_FMT_GREY, { 16, 16 });
	const auto read = std::make_shared<LocalRequest>();
	read->blocking = true;
	client.file().read(read, 1 << 20, false);
	rig->run(0ms);
	REQUIRE(!read->code);

	const Size size{ 640, 480 };
	CHECK(sizeOf(client.setFormat(V4L2_PIX_FMT_RGB24, size)) == size);
	rig->run(1s);
	REQUIRE(read->code == 0);
	REQUIRE(read->answer.size() == 3 * size.area());
	CHECK(likeness(read->answer, size, size, Rect::whole(size)).luma > 0.9);
}
