// SPDX-License-Identifier: GPL-2.0-or-later
/* The controls that programs expect of any webcam. */
#include <set>

#include "ioctl/describe.h"
#include "tests/unit/picture/studio.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

/* Red at the top left, and three greys. */
constexpr Part kTopLeft{ 0.1, 0.1, 0.4, 0.4 }, kTopRight{ 0.6, 0.1, 0.9, 0.4 },
	kBottomLeft{ 0.1, 0.6, 0.4, 0.9 }, kBottomRight{ 0.6, 0.6, 0.9, 0.9 };
Rgb corners(double x, double y, double)
{
	constexpr Rgb kCorners[] = { { 170, 70, 70 }, { 110, 110, 110 }, { 70, 70, 70 }, { 160, 160, 160 } };
	return kCorners[(x > 0.5) + 2 * (y > 0.5)];
}

v4l2_queryctrl describe(Client &client, uint32_t id)
{
	v4l2_queryctrl control{ id };
	REQUIRE(client.call(VIDIOC_QUERYCTRL, &control) == 0);
	return control;
}

} // namespace

TEST_CASE("exposure can be set as on any webcam and the older controls keep in step")
{
	for (const std::string &model : sonixModels()) {
		INFO(model);
		Studio studio(model, chart());
		Client &client = studio.client;
		CHECK(client.control(V4L2_CID_EXPOSURE_AUTO) == V4L2_EXPOSURE_APERTURE_PRIORITY);
		studio.after(300ms);
		CHECK(client.control(V4L2_CID_EXPOSURE_ABSOLUTE) == client.control(V4L2_CID_EXPOSURE));
		CHECK((describe(client, V4L2_CID_EXPOSURE_ABSOLUTE).flags & V4L2_CTRL_FLAG_INACTIVE) != 0);

		studio.set(V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL);
		CHECK(client.control(V4L2_CID_AUTOGAIN) == 0);
		CHECK(!(describe(client, V4L2_CID_EXPOSURE_ABSOLUTE).flags & V4L2_CTRL_FLAG_INACTIVE));
		studio.set(V4L2_CID_EXPOSURE_ABSOLUTE, 20);
		const double dark = studio.after(400ms).level();
		studio.set(V4L2_CID_EXPOSURE_ABSOLUTE, 600);
		CHECK(studio.after(400ms).level() > dark + 20);
		CHECK(client.control(V4L2_CID_EXPOSURE) == 600);

		studio.set(V4L2_CID_EXPOSURE, 400);
		CHECK(client.control(V4L2_CID_EXPOSURE_ABSOLUTE) == 400);
		studio.set(V4L2_CID_AUTOGAIN, 1);
		CHECK(client.control(V4L2_CID_EXPOSURE_AUTO) == V4L2_EXPOSURE_APERTURE_PRIORITY);
	}
}

TEST_CASE("switching to manual exposure keeps the picture as it is")
{
	Studio studio("sn9c120+mi0360", chart());
	const double automatic = studio.after(1s).level();
	studio.set(V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL);
	CHECK(std::abs(studio.after(500ms).level() - automatic) < 2);
}

TEST_CASE("the exposure menu has two items and the button has no value")
{
	Studio studio("sn9c103+ov7630", chart());
	for (uint32_t index = 0; index < 5; index++) {
		v4l2_querymenu item{ V4L2_CID_EXPOSURE_AUTO, index };
		CHECK(studio.client.call(VIDIOC_QUERYMENU, &item) == (index % 2 ? 0 : EINVAL));
	}
	CHECK(studio.client.setControl(V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_SHUTTER_PRIORITY) == EINVAL);
	CHECK(studio.client.setControl(V4L2_CID_EXPOSURE_AUTO, 4) == ERANGE);

	v4l2_control button{ V4L2_CID_DO_WHITE_BALANCE };
	CHECK(studio.client.call(VIDIOC_G_CTRL, &button) == EACCES);
}

TEST_CASE("a control that follows another sends its event")
{
	Studio studio("sn9c103+ov7630", chart());
	const auto changedBy = [&](uint32_t id, int value) {
		Client watcher(*studio.rig);
		for (const uint32_t watched : { uint32_t(V4L2_CID_AUTOGAIN), uint32_t(V4L2_CID_EXPOSURE),
						uint32_t(V4L2_CID_AUTO_WHITE_BALANCE), kCidRedGain }) {
			v4l2_event_subscription subscription{ V4L2_EVENT_CTRL, watched };
			REQUIRE(watcher.call(VIDIOC_SUBSCRIBE_EVENT, &subscription) == 0);
		}
		studio.set(id, value);
		std::set<std::pair<uint32_t, uint32_t>> events;
		for (v4l2_event event{}; watcher.call(VIDIOC_DQEVENT, &event) == 0;)
			events.insert({ event.id, event.u.ctrl.changes });
		return events;
	};
	using Events = std::set<std::pair<uint32_t, uint32_t>>;
	constexpr uint32_t kValue = V4L2_EVENT_CTRL_CH_VALUE, kFlags = V4L2_EVENT_CTRL_CH_FLAGS;
	CHECK(changedBy(V4L2_CID_EXPOSURE_AUTO, 1) ==
	      Events{ { V4L2_CID_AUTOGAIN, kValue }, { V4L2_CID_EXPOSURE, kFlags } });
	CHECK(changedBy(V4L2_CID_EXPOSURE_ABSOLUTE, 77) == Events{ { V4L2_CID_EXPOSURE, kValue } });
	CHECK(changedBy(V4L2_CID_DO_WHITE_BALANCE, 1) ==
	      Events{ { V4L2_CID_AUTO_WHITE_BALANCE, kValue }, { kCidRedGain, kFlags } });
}

TEST_CASE("both flips turn every format that we make")
{
	for (const char *model : { "sn9c103+pas202b", "sn9c120+ov7660", "stv0672+vv6410" }) {
		for (const uint32_t fourcc :
		     { V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_YUV420, V4L2_PIX_FMT_BGR24, V4L2_PIX_FMT_MJPEG }) {
			INFO(std::string(model), " as ", ioctl::fourccName(fourcc));
			Studio studio(model, painted(corners), rigFor(model)->camera().caps().sizes.back(),
				      fourcc);
			const Rgb red = studio.after(500ms).colour(kTopLeft);
			CHECK(tint(red) > 60);
			studio.set(V4L2_CID_VFLIP, 1);
			CHECK(distance(studio.after(300ms).colour(kBottomLeft), red) < 8);
			studio.set(V4L2_CID_HFLIP, 1);
			CHECK(distance(studio.after(300ms).colour(kBottomRight), red) < 8);
		}
	}
}

TEST_CASE("every model has brightness and contrast and saturation")
{
	for (const sim::Model &model : modelsToTry()) {
		INFO(model.name);
		Studio studio(model.name, painted(corners));
		const auto range = [&](uint32_t id) {
			const v4l2_queryctrl control = describe(studio.client, id);
			std::vector<Photo> photos;
			for (const int end : { control.minimum, control.maximum }) {
				studio.set(id, (control.default_value + end) / 2);
				photos.push_back(studio.after(id == V4L2_CID_BRIGHTNESS ? 1s : 200ms));
			}
			studio.set(id, control.default_value);
			return photos;
		};
		const auto spread = [](const Photo &photo) {
			return photo.level(kTopRight) - photo.level(kBottomLeft);
		};

		if (!studio.rig->camera().caps().monochrome()) {
			const std::vector<Photo> saturation = range(V4L2_CID_SATURATION);
			CHECK(tint(saturation[1].colour(kTopLeft)) >
			      tint(saturation[0].colour(kTopLeft)) + 30);
		}
		const std::vector<Photo> contrast = range(V4L2_CID_CONTRAST);
		/*
		 * No source says what the PAS106B's own contrast register does, so
		 * the simulator ignores it.
		 */
		if (!model.name.ends_with("pas106b"))
			CHECK(spread(contrast[1]) > spread(contrast[0]) + 5);
		const std::vector<Photo> brightness = range(V4L2_CID_BRIGHTNESS);
		CHECK(brightness[1].level() > brightness[0].level() + 20);
	}
}
