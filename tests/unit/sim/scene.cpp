// SPDX-License-Identifier: GPL-2.0-or-later
#include <doctest/doctest.h>

#include "sim/jpeg_writer.h"
#include "sim/picture_file.h"
#include "sim/sonix/renderer.h"

using namespace sn9c;
using namespace sn9c::sim;
using namespace std::string_view_literals;

namespace {

std::string greyJpeg(uint8_t level)
{
	const std::vector<uint8_t> file = writeJpeg(
		{ 1, 1 }, [](jpeg_compress_struct &jpeg) { jpeg_set_colorspace(&jpeg, JCS_GRAYSCALE); },
		[level](int, uint8_t *pixel) { pixel[0] = level; });
	return { file.begin(), file.end() };
}

} // namespace

TEST_CASE("scene: every kind of picture file is read")
{
	const std::vector<uint8_t> pixel{ 255, 0, 51 };
	for (const auto file : { "P6 1 1 255\n\xff\x00\x33"sv, "P3\n# note\n1 1 # more\n5\n5 0 1"sv,
				 "P6\n1 1\n65535\n\xff\xff\x00\x00\x33\x33"sv })
		CHECK(decodePicture(file).take().rgb == pixel);
	CHECK(decodePicture(greyJpeg(200)).take().rgb == std::vector<uint8_t>(3, 200));
}

TEST_CASE("scene: a bad file is refused")
{
	for (const auto file :
	     { ""sv, "P6"sv, "P6 0 0 255\n"sv, "P6 2 1 255\nabc"sv, "P3 1 1 0\n0 0 0"sv, "P3 1 1 9\n1 x 1"sv,
	       "P6 4294967295 4294967295 255\nabc"sv, "\xff\xd8junk"sv })
		CHECK(decodePicture(file).code() == EINVAL);
	const std::string jpeg = greyJpeg(200);
	CHECK(!decodePicture(jpeg.substr(0, jpeg.size() - 4)));

	const auto missing = Scene::load("/no/such\nfile");
	REQUIRE(missing.code() == ENOENT);
	CHECK(missing.error().reason.find("/no/such\\x0afile") != std::string::npos);
}

TEST_CASE("scene: a frame is made again only when the chart has moved")
{
	const Size size{ 352, 288 };
	const auto chart = Scene::testChart();
	const sonix::FrameSettings settings{ .view = { Rect::whole(size), 2, false, true, 1 },
					     .exposure = { 1, 1, 1 },
					     .gamma = { 0, 50, 100, 150, 200, 250 } };
	sonix::Renderer renderer;
	const auto first = renderer.render(chart->picture(size, 0ms), settings);
	CHECK(renderer.render(chart->picture(size, 1ms), settings) == first);

	/* Redoing only the changed rows must give what starting afresh gives. */
	const auto later = renderer.render(chart->picture(size, 500ms), settings);
	CHECK(later->bytes != first->bytes);
	CHECK(later->bytes == sonix::Renderer().render(chart->picture(size, 500ms), settings)->bytes);
}
