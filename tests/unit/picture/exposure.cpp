// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/describe.h"
#include "tests/unit/picture/studio.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

constexpr Size kVga{ 640, 480 }, kQvga{ 320, 240 };

void checkFirstFrame(const std::string &model, sim::Options options, double light, Size size, uint32_t fourcc)
{
	INFO(model, " in light ", light, " at width ", size.width, " as ", ioctl::fourccName(fourcc));
	options.light = light;
	Studio studio(model, options, size, fourcc);
	const Clock::time_point start = studio.rig->now();
	const Rgb first = studio.next().colour();
	CHECK((studio.rig->now() - start) / 1ms < (light == 1 ? 1000 : 2000));
	CHECK(distance(first, studio.after(2s).colour()) < 20);
}

double reportedRate(Client &client)
{
	v4l2_streamparm parameters{ V4L2_BUF_TYPE_VIDEO_CAPTURE };
	REQUIRE(client.call(VIDIOC_G_PARM, &parameters) == 0);
	const v4l2_fract &interval = parameters.parm.capture.timeperframe;
	return double(interval.denominator) / interval.numerator;
}

/* Between the brightest and the darkest of 24 strips of a plain scene, over a few frames. */
double banding(Studio &studio)
{
	std::vector<double> levels;
	studio.after(2s);
	for (int frame = 0; frame < 3; frame++) {
		const Photo photo = studio.next();
		for (int strip = 0; strip < 24; strip++)
			levels.push_back(photo.level({ 0, strip / 24.0, 1, (strip + 1) / 24.0 }));
	}
	const auto [darkest, brightest] = std::minmax_element(levels.begin(), levels.end());
	return *brightest - *darkest;
}

} // namespace

TEST_CASE("the first frame looks like the settled ones and comes within a second")
{
	for (const char *model : { "sn9c103+ov7630", "sn9c103+mi0360", "sn9c120+mi0360" })
		for (const double light : { 0.15, 1.0, 4.0 })
			for (const uint32_t fourcc : { V4L2_PIX_FMT_RGB24, V4L2_PIX_FMT_MJPEG })
				checkFirstFrame(model, chart(), light, kVga, fourcc);
}

TEST_CASE("the first frame is right on every model" * doctest::test_suite("extra"))
{
	for (const std::string &model : sonixModels()) {
		const bridge::Capabilities caps = rigFor(model)->camera().caps();
		const bool bayer = caps.encodings.front() == decode::Encoding::Huffman;
		const uint32_t jpeg = caps.monochrome() ? V4L2_PIX_FMT_MJPEG : V4L2_PIX_FMT_JPEG;
		const uint32_t own = bayer ? V4L2_PIX_FMT_SN9C10X : jpeg;
		for (const double light : { 0.15, 1.0, 4.0 }) {
			checkFirstFrame(model, stillScene(), light, kVga, V4L2_PIX_FMT_YUYV);
			checkFirstFrame(model, chart(), light, kQvga, own);
		}
	}
}

TEST_CASE("no frame is held back with manual exposure and the first is always number 0")
{
	const auto wait = [](int automatic) {
		sim::Options bright = chart();
		bright.light = 8;
		Studio studio("sn9c103+ov7630", bright);
		studio.set(V4L2_CID_AUTOGAIN, automatic);
		const Clock::time_point start = studio.rig->now();
		REQUIRE(studio.client.start() == 0);
		const Client::Frame first = studio.client.next();
		CHECK(first.code == 0);
		CHECK(first.sequence == 0);
		return (studio.rig->now() - start) / 1ms;
	};
	CHECK(wait(0) + 60 < wait(1));
}

TEST_CASE("the exposure holds still when the brightness control clips a highlight")
{
	const auto redCard = [](double x, double y, double) {
		return x < 0.5 && y < 0.5 ? Rgb{ 170, 70, 70 } : Rgb{ 110, 110, 110 };
	};
	Studio studio("sn9c120+ov7648", painted(redCard));
	const double before = studio.after(1s).level();
	studio.set(V4L2_CID_BRIGHTNESS, 200);
	studio.after(1s);
	for (int frame = 0; frame < 30; frame++)
		CHECK(studio.next().level() > before + 12);
}

TEST_CASE("in the dark and in glare a frame still comes")
{
	for (const double light : { 0.0, 1000.0 }) {
		for (const char *model : { "sn9c103+ov7630", "sn9c120+mi0360" }) {
			sim::Options options = chart();
			options.light = light;
			Studio studio(model, options, kVga);
			const Clock::time_point start = studio.rig->now();
			studio.next();
			CHECK((studio.rig->now() - start) / 1ms < 2000);
		}
	}
}

TEST_CASE("a subject before a window is lit and one in a dark room is not burnt out")
{
	const auto subjectLevel = [](const char *model, double subject, double background) {
		const auto paint = [=](double x, double y, double) {
			const double level = x > 0.33 && x < 0.67 && y > 0.3 ? subject
					     : y < 0.6                       ? background
									     : 50;
			return Rgb{ level, level, level };
		};
		return Studio(model, painted(paint)).after(1s).level({ 0.4, 0.4, 0.6, 0.8 });
	};
	for (const char *model : { "sn9c103+ov7630", "sn9c120+mi0360" }) {
		INFO(std::string(model));
		CHECK(subjectLevel(model, 40, 250) > 65);
		CHECK(subjectLevel(model, 200, 40) < 245);
	}
}

TEST_CASE("a pale scene under a bright sky stays pale")
{
	const auto beach = [](double x, double y, double) {
		const double level = y < 0.4 ? 235 : x > 0.45 && x < 0.55 ? 90 : 160;
		return Rgb{ level, level, level };
	};
	for (const char *model : { "sn9c103+ov7630", "sn9c120+mi0360" })
		CHECK(Studio(model, painted(beach)).after(1s).level({ 0, 0.5, 0.4, 1 }) > 135);
}

TEST_CASE("the frame rate is held in normal light and else reported or held on request")
{
	Studio normal("sn9c120+mi0360", chart(), kQvga);
	normal.after(1s);
	CHECK(reportedRate(normal.client) == 30);
	CHECK(normal.rate() > 29);

	sim::Options options = chart();
	options.light = 0.3;
	Studio dim("sn9c120+mi0360", options, kQvga);
	const double level = dim.after(2s).level();
	const double slow = dim.rate();
	CHECK(slow < 15);
	CHECK(reportedRate(dim.client) == doctest::Approx(slow).epsilon(0.05));

	dim.set(V4L2_CID_EXPOSURE_AUTO_PRIORITY, 0);
	CHECK(dim.after(1s).level() > level * 0.6);
	CHECK(dim.rate() > 29);
	CHECK(reportedRate(dim.client) == 30);
}

TEST_CASE("with the mains frequency set a flickering lamp leaves no bands")
{
	const auto bands = [](const char *model, int hertz, int setting, double light) {
		sim::Options options = plain({ 128, 128, 128 });
		options.faults = { fmt::format("flicker={}", hertz) };
		options.light = light;
		Studio studio(model, options, { 160, 120 }, V4L2_PIX_FMT_GREY);
		studio.set(kCidNoiseReduction, 0);
		studio.set(V4L2_CID_POWER_LINE_FREQUENCY, setting);
		return banding(studio);
	};
	const std::pair<const char *, double> cases[] = {
		{ "sn9c103+ov7630", 4.5 }, { "sn9c120+ov7630", 4.5 },  { "sn9c120+ov7660", 3 },
		{ "sn9c120+mi0360", 32 },  { "sn9c103+pas106b", 5.5 }, { "sn9c103+hv7131d", 22 },
	};
	for (const auto &[name, light] : cases) {
		const char *model = name;
		INFO(std::string(model));
		CHECK(std::max(bands(model, 50, 0, light), bands(model, 60, 0, light)) > 6);
		CHECK(bands(model, 50, V4L2_CID_POWER_LINE_FREQUENCY_50HZ, light) < 3);
		CHECK(bands(model, 60, V4L2_CID_POWER_LINE_FREQUENCY_60HZ, light) < 3);
	}
}
