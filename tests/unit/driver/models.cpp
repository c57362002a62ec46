// SPDX-License-Identifier: GPL-2.0-or-later
/* Every model, on the pixels. */
#include <set>

#include "base/algorithm.h"
#include "base/text.h"
#include "ioctl/describe.h"
#include "tests/unit/driver/support.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

/* For a test that streams many seconds from each. A sanitizer gets one model of each bridge. */
std::vector<sim::Model> modelsToWatch()
{
	std::vector<sim::Model> chosen;
	std::set<std::string> bridges;
	for (const sim::Model &model : sim::models()) {
		if (bridges.emplace(split(model.name, '+').front()).second || !sanitized())
			chosen.push_back(model);
	}
	return chosen;
}

void streamEverything(std::string_view prefix)
{
	int models = 0;
	for (const sim::Model &model : modelsToTry()) {
		if (!model.name.starts_with(prefix))
			continue;
		models++;
		const auto rig = rigFor(model.name);
		Client client(*rig);
		const bridge::Capabilities &caps = rig->camera().caps();
		for (const Size size : caps.sizes) {
			for (const camera::PixelFormat *format : camera::pixelFormats(caps)) {
				if (format->fourcc == V4L2_PIX_FMT_SN9C20X_I420 && size.width > 640)
					continue;
				INFO(model.name, " ", ioctl::fourccName(format->fourcc), " ", size.width, "x",
				     size.height);
				const v4l2_pix_format set = client.setFormat(format->fourcc, size);
				REQUIRE(set.pixelformat == format->fourcc);
				REQUIRE(Size{ int(set.width), int(set.height) } == size);
				REQUIRE(client.start() == 0);
				/* Software turns such a camera's picture, and leaves raw bytes alone. */
				if (!caps.upsideDown || format->scalable())
					checkPicture(*rig, client, 3);
				REQUIRE(client.stop() == 0);
			}
		}
	}
	CHECK(models > 0);
}

/* The mean brightness of each frame over some time. */
std::vector<double> brightnessFor(Rig &rig, Client &client, Clock::duration duration)
{
	std::vector<double> means;
	for (const Clock::time_point end = rig.now() + duration; rig.now() < end;) {
		const Client::Frame frame = client.next();
		REQUIRE(frame.code == 0);
		means.push_back(mean(frame.bytes));
	}
	return means;
}

/* Whether exposure and gain can do no more in a direction. */
bool exhausted(const Controls &sensor, bool brighter)
{
	const Control *own = sensor.find(V4L2_CID_GAIN);
	const Control gain = own ? *own : Control{}, exposure = *sensor.find(V4L2_CID_EXPOSURE);
	if (brighter)
		return gain.value == gain.maximum && exposure.value >= std::min(exposure.maximum, 2600);
	return gain.value == gain.minimum && exposure.value <= std::max(exposure.minimum, 340);
}

} // namespace

TEST_CASE("SN9C102 models stream the scene in every format and size")
{
	streamEverything("sn9c102");
}
TEST_CASE("SN9C103 models stream the scene in every format and size")
{
	streamEverything("sn9c103");
}
TEST_CASE("SN9C105 models stream the scene in every format and size")
{
	streamEverything("sn9c105");
}
TEST_CASE("SN9C110 and SN9C120 models stream the scene in every format and size")
{
	streamEverything("sn9c110");
	streamEverything("sn9c120");
}
TEST_CASE("SN9C201 models stream the scene in every format and size")
{
	streamEverything("sn9c201");
}
TEST_CASE("CPiA2 models stream the scene in every format and size")
{
	streamEverything("stv067");
	streamEverything("qx5");
}

TEST_CASE("every offered frame interval is what the camera gives and the bus carries")
{
	/* In dim light the auto-exposure would trade frame rate for brightness. */
	Rig::Config bright{ stillScene() };
	bright.simulation.light = 4;

	for (const sim::Model &model : modelsToWatch()) {
		const auto rig = rigFor(model.name, bright);
		Client client(*rig);
		for (const Size size :
		     { rig->camera().caps().sizes.front(), rig->camera().caps().sizes.back() }) {
			client.setFormat(V4L2_PIX_FMT_GREY, size);
			for (const Interval interval : rig->camera().pipeline().intervals()) {
				INFO(model.name, " ", size.width, " at ", interval.seconds());
				REQUIRE(client.setInterval(interval) == 0);
				REQUIRE(client.start() == 0);
				for (int i = 0; i < 4; i++)
					REQUIRE(client.next().code == 0);

				const Clock::time_point start = rig->now();
				for (uint32_t i = 4; i < 10; i++)
					CHECK(client.next().sequence == i);
				CHECK((rig->now() - start) / 6.0s ==
				      doctest::Approx(interval.seconds()).scale(0).epsilon(0.08));
				REQUIRE(client.stop() == 0);
			}
		}
	}
}

TEST_CASE("auto-exposure settles within 2 s of the light changing 8 times and then stays")
{
	for (const sim::Model &model : modelsToWatch()) {
		/* A CPiA2 sets its own exposure. */
		if (!model.name.starts_with("sn9c"))
			continue;
		for (const char *light : { "light=0.125@3000", "light=8@3000" }) {
			for (const int width : { 640, 160 }) {
				INFO(model.name, " ", std::string(light), " width ", width);
				Rig::Config config{ stillScene() };
				config.simulation.faults = { light };
				const auto rig = rigFor(model.name, config);
				Client client(*rig);
				REQUIRE(client.control(V4L2_CID_AUTOGAIN) == 1);

				client.setFormat(V4L2_PIX_FMT_GREY, { width, width * 3 / 4 });
				REQUIRE(client.start() == 0);
				const Clock::time_point change = rig->now() + 3s;
				const double before = brightnessFor(*rig, client, 2600ms).back();
				CHECK(before > 85);
				/*
				 * At the same highlights, gspca's curve for this one has
				 * brighter mid-tones.
				 */
				CHECK(before < (model.name.ends_with("adcm1700") ? 160 : 145));

				brightnessFor(*rig, client, change + 2s - rig->now());
				const std::vector<double> after = brightnessFor(*rig, client, 2s);
				const auto range = std::minmax_element(after.begin(), after.end());
				CHECK(*range.second - *range.first < 6);
				if (!exhausted(rig->camera().controls(camera::Entity::Sensor),
					       after.back() < before))
					CHECK(after.back() == doctest::Approx(before).epsilon(0.2));
			}
		}
	}
}

TEST_CASE("every control of every model can be set while streaming and the main ones show in the picture")
{
	constexpr uint32_t kAutomatics[] = { V4L2_CID_AUTOGAIN, V4L2_CID_EXPOSURE_AUTO,
					     V4L2_CID_DO_WHITE_BALANCE };
	constexpr uint32_t kVisible[] = { V4L2_CID_GAIN,        V4L2_CID_EXPOSURE, V4L2_CID_BRIGHTNESS,
					  V4L2_CID_RED_BALANCE, kCidGreenBalance,  V4L2_CID_BLUE_BALANCE,
					  V4L2_CID_GAMMA };
	for (const sim::Model &model : modelsToTry()) {
		const auto rig = rigFor(model.name);
		Client client(*rig);
		client.setFormat(V4L2_PIX_FMT_RGB24, rig->camera().caps().sizes.back());
		client.setControl(V4L2_CID_AUTO_WHITE_BALANCE, 0);
		REQUIRE(client.start() == 0);
		brightnessFor(*rig, client, 1s);
		client.setControl(V4L2_CID_AUTOGAIN, 0);

		for (const ioctl::ControlView::Entry &entry :
		     rig->device().controls(ioctl::NodeKind::Video).entries()) {
			/* These would undo the manual exposure and balance that show the others. */
			if (!entry.entity || contains(kAutomatics, entry.id))
				continue;
			const Control control = *rig->camera().controls(*entry.entity).find(entry.id);
			INFO(model.name, " control ", control.id);
			const auto brightnessAt = [&](int value) {
				REQUIRE(client.setControl(control.id, value) == 0);
				for (int i = 0; i < 2; i++)
					REQUIRE(client.next().code == 0);
				return mean(client.next().bytes);
			};

			const double low = brightnessAt(control.minimum);
			const double high = brightnessAt(control.maximum);
			if (contains(kVisible, control.id))
				CHECK(high > low + 2);
			brightnessAt(control.value);
		}
	}
}

TEST_CASE("the flips turn the picture and keep its colours")
{
	for (const sim::Model &model : modelsToTry()) {
		for (const uint32_t id : { V4L2_CID_HFLIP, V4L2_CID_VFLIP }) {
			const auto rig = rigFor(model.name);
			Client client(*rig);
			REQUIRE(client.setControl(id, 1) == 0);
			INFO(model.name, " control ", id);
			const Size size{ 176, 144 }, array = rig->camera().caps().array;
			client.setFormat(V4L2_PIX_FMT_RGB24, size);
			REQUIRE(client.start() == 0);
			client.next();
			const std::span<const uint8_t> frame = client.next().bytes;

			std::vector<uint8_t> back;
			for (int y = 0; y < size.height; y++) {
				for (int x = 0; x < size.width; x++) {
					const int from = id == V4L2_CID_HFLIP
								 ? y * size.width + size.width - 1 - x
								 : (size.height - 1 - y) * size.width + x;
					back.insert(back.end(), &frame[3 * from], &frame[3 * from] + 3);
				}
			}
			/* A sensor turns its whole array, of which the default crop may not be the middle. */
			Rect part = client.crop();
			if (id == V4L2_CID_VFLIP && rig->camera().controls(camera::Entity::Sensor).find(id))
				part.top = array.height - part.top - part.height;
			CHECK(likeness(back, size, array, part).luma > 0.9);
			if (!rig->camera().caps().monochrome())
				CHECK(likeness(back, size, array, part).colour > 0.85);
			CHECK(likeness(frame, size, array, client.crop()).luma < 0.8);
		}
	}
}

TEST_CASE("white balance takes out a colour cast and never touches raw bytes")
{
	/* The chart has greys to go by. The photograph has few, and keeps most of a cast. */
	Rig::Config config{ stillScene() };
	double mostLeft = 0.9;
	SUBCASE("photograph") {}
	SUBCASE("chart")
	{
		config.simulation.scene = sim::Scene::testChart();
		mostLeft = 0.25;
	}

	const auto rig = rigFor("sn9c103+ov7630", config);
	Client client(*rig);
	client.setControl(V4L2_CID_AUTOGAIN, 0);
	const auto lastFrame = [&](uint32_t fourcc, int balance, int gamma) {
		client.setFormat(fourcc, { 160, 120 });
		client.setControl(V4L2_CID_AUTO_WHITE_BALANCE, balance);
		client.setControl(V4L2_CID_GAMMA, gamma);
		REQUIRE(client.start() == 0);
		brightnessFor(*rig, client, 1s);
		const std::span<const uint8_t> bytes = client.next().bytes;
		client.stop();
		return std::vector(bytes.begin(), bytes.end());
	};
	const auto blueOverGreen = [&](int balance) {
		const std::vector<uint8_t> rgb = lastFrame(V4L2_PIX_FMT_RGB24, balance, 1000);
		double sums[3] = {};
		for (size_t i = 0; i < rgb.size(); i++)
			sums[i % 3] += rgb[i];
		return sums[2] / sums[1];
	};

	const double neutral = blueOverGreen(1);
	/* The cast of a blue sky, as only that of a light is taken out. */
	client.setControl(V4L2_CID_BLUE_BALANCE, 50);
	client.setControl(V4L2_CID_RED_BALANCE, 22);
	const double cast = blueOverGreen(0) / neutral - 1;
	CHECK(cast > 0.2);
	CHECK(std::abs(blueOverGreen(1) / neutral - 1) < mostLeft * cast);

	for (const uint32_t raw : { V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_SN9C10X })
		CHECK(lastFrame(raw, 0, 1000) == lastFrame(raw, 1, 2200));
}
