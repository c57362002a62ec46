// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/unit/picture/studio.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

constexpr const char *kCameras[] = { "sn9c103+ov7630", "sn9c120+mi0360", "qx5" };

/* Red, green and blue cards and a grey one, on a dark table. */
constexpr Part kGreyCard{ 0.55, 0.55, 0.9, 0.9 };
Rgb cards(double x, double y, double)
{
	constexpr Rgb kCards[] = { { 190, 60, 50 }, { 70, 160, 60 }, { 50, 70, 180 }, { 160, 160, 160 } };
	const bool table = std::abs(x - 0.5) < 0.02 || std::abs(y - 0.5) < 0.02;
	return table ? Rgb{ 40, 30, 20 } : kCards[(x > 0.5) + 2 * (y > 0.5)];
}

/* A pink specimen on a slide that a yellowish green lamp lights. */
constexpr Part kBackground{ 0, 0, 0.3, 1 }, kSpecimen{ 0.45, 0.45, 0.55, 0.55 };
Rgb slide(double x, double y, double)
{
	return std::abs(x - 0.5) < 0.15 && std::abs(y - 0.5) < 0.15 ? Rgb{ 140, 100, 75 }
								    : Rgb{ 160, 190, 110 };
}

} // namespace

TEST_CASE("a grey card is grey from the first frame under any lamp")
{
	for (const char *model : { "sn9c102+pas202b", "sn9c103+mi0360", "sn9c120+hv7131r" }) {
		for (const int kelvin : { 3200, 4500, 6500, 9000 }) {
			/* This sensor's own colours are those of a warm lamp already. */
			if (model == std::string("sn9c103+mi0360") && kelvin < 4500)
				continue;
			INFO(std::string(model), " at ", kelvin, " K");
			sim::Options options = painted(cards);
			options.faults = { fmt::format("lamp={}", kelvin) };
			Studio studio(model, options);
			CHECK(tint(studio.next().colour(kGreyCard)) < 8);
			CHECK(tint(studio.after(1s).colour(kGreyCard)) < 8);
			if (kelvin < 6500) {
				studio.set(V4L2_CID_AUTO_WHITE_BALANCE, 0);
				CHECK(tint(studio.after(300ms).colour(kGreyCard)) > 20);
			}
		}
	}
}

TEST_CASE("white balance is off by default where the camera balances itself")
{
	for (const sim::Model &model : sim::models()) {
		INFO(model.name);
		if (model.name.ends_with("mt9m001"))
			continue;
		const bool itself = !model.name.starts_with("sn9c") ||
				    (model.name.starts_with("sn9c1") && model.name.ends_with("ov7660"));
		CHECK(Client(*rigFor(model.name)).control(V4L2_CID_AUTO_WHITE_BALANCE) == !itself);
	}
}

TEST_CASE("a stain or a lawn that fills the view keeps its colour")
{
	for (const char *model : kCameras) {
		for (const Rgb colour : { Rgb{ 200, 130, 170 }, Rgb{ 230, 200, 220 }, Rgb{ 120, 110, 190 },
					  Rgb{ 90, 140, 60 } }) {
			INFO(std::string(model), " red ", colour[0]);
			Studio studio(model, plain(colour), { 176, 144 }, V4L2_PIX_FMT_YUV420);
			const Rgb byDefault = studio.after(1s).colour();
			CHECK(tint(byDefault) > tint(colour) / 3);

			studio.set(V4L2_CID_AUTO_WHITE_BALANCE, 1);
			const Rgb balanced = studio.after(1s).colour();
			studio.set(V4L2_CID_AUTO_WHITE_BALANCE, 0);
			CHECK(distance(balanced, studio.after(1s).colour()) < 4);
		}
	}
}

TEST_CASE("clipped white stays white beside brown")
{
	const auto stripes = [](double x, double, double) {
		return x > 0.8 ? Rgb{ 255, 255, 255 } : Rgb{ 70, 56, 46 };
	};
	for (const char *model : { "sn9c103+ov7630", "sn9c120+ov7630", "sn9c120+hv7131r" }) {
		INFO(std::string(model));
		Studio studio(model, painted(stripes));
		const Rgb white = studio.after(2s).colour({ 0.85, 0, 1, 1 });
		CHECK(distance(white, { 255, 255, 255 }) < 4);
	}
}

TEST_CASE("one-shot white balance makes the background grey and holds its gains")
{
	for (const char *model : kCameras) {
		for (const uint32_t fourcc : { V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_MJPEG }) {
			INFO(std::string(model), " as ", fourcc);
			const Size size = rigFor(model)->camera().caps().sizes.back();
			Studio studio(model, painted(slide), size, fourcc);
			CHECK(tint(studio.after(1s).colour(kBackground)) > 40);

			studio.set(V4L2_CID_DO_WHITE_BALANCE, 1);
			const Photo photo = studio.after(1s);
			CHECK(tint(photo.colour(kBackground)) < 6);
			CHECK(photo.colour(kSpecimen)[0] > photo.level(kSpecimen) + 30);
			CHECK(studio.client.control(V4L2_CID_AUTO_WHITE_BALANCE) == 0);

			/* The same two numbers give another camera the same balance. */
			Studio other(model, painted(slide), size, fourcc);
			for (const uint32_t id :
			     { uint32_t(V4L2_CID_AUTO_WHITE_BALANCE), kCidRedGain, kCidBlueGain })
				other.set(id, studio.client.control(id));
			CHECK(tint(other.after(1s).colour(kBackground)) < 6);
		}
	}
}

TEST_CASE("one-shot white balance waits for a stream and gives up on a blank one")
{
	Studio idle("qx5", painted(slide));
	idle.set(V4L2_CID_DO_WHITE_BALANCE, 0);
	CHECK(tint(idle.next().colour(kBackground)) < 6);

	Studio dark("qx5", plain({ 6, 3, 1 }));
	dark.set(V4L2_CID_DO_WHITE_BALANCE, 1);
	dark.after(2s);
	CHECK(dark.client.control(kCidRedGain) == 1000);
	CHECK(dark.client.control(kCidBlueGain) == 1000);
}
