// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>
#include <cmath>

#include <linux/videodev2.h>

#include "decode/tile_reader.h"
#include "tests/unit/decode/peers.h"
#include "tests/unit/decode/reference.h"
#include "tests/unit/decode/support.h"

using namespace sn9c;
using namespace sn9c::decode;
using namespace sn9c::test;

namespace {

constexpr Encoding kEncodings[] = { Encoding::Bayer, Encoding::Huffman, Encoding::Jpeg };

Bytes encode(Encoding encoding, const Bytes &rgb, Size size)
{
	if (encoding == Encoding::Jpeg)
		return encodeJpeg(rgb, size, { .quality = 95 });
	return encoding == Encoding::Bayer ? mosaicOf(rgb, size) : encodeHuffman(mosaicOf(rgb, size), size);
}

Bytes repeated(const Bytes &pattern, size_t count)
{
	Bytes all;
	while (count--)
		all.insert(all.end(), pattern.begin(), pattern.end());
	return all;
}

struct Planes {
	Bytes luma, cb, cr;
};

/* As libv4lconvert reads a tiled frame, with each row of chroma twice. */
Planes peersPlanes(Bytes frame, Size size)
{
	Bytes all(frameBytes(Layout::Yuv420, size));
	REQUIRE(V4lConvert().convert(V4L2_PIX_FMT_SN9C20X_I420, V4L2_PIX_FMT_YUV420, size, frame, all));

	Planes planes{ { all.data(), all.data() + size.area() } };
	for (int y = 0; y < size.height; y++) {
		const uint8_t *cb = &all[size.area() + y / 2 * (size.width / 2)], *cr = cb + size.area() / 4;
		planes.cb.insert(planes.cb.end(), cb, cb + size.width / 2);
		planes.cr.insert(planes.cr.end(), cr, cr + size.width / 2);
	}
	return planes;
}

/* What a plan should make of an RGB24 scene: the mean over each output pixel's share of it. */
Bytes viewOf(const Bytes &scene, const Plan &plan)
{
	constexpr int kTaps = 4;
	const Rect &crop = plan.inputCrop;
	const auto source = [](int index, int tap, int from, int to) {
		return int((index + (tap + 0.5) / kTaps) * from / to);
	};

	Bytes view;
	for (int y = plan.outputCrop.top; y < plan.outputCrop.top + plan.outputCrop.height; y++) {
		for (int x = plan.outputCrop.left; x < plan.outputCrop.left + plan.outputCrop.width; x++) {
			for (int channel = 0; channel < 3; channel++) {
				int sum = 0;
				for (int tap = 0; tap < kTaps * kTaps; tap++) {
					const int column = crop.left + source(x, tap % kTaps, crop.width,
									      plan.scaled.width);
					const int row = crop.top + source(y, tap / kTaps, crop.height,
									  plan.scaled.height);
					sum += scene[(row * plan.input.width + column) * 3 + channel];
				}
				view.push_back((sum + kTaps * kTaps / 2) / (kTaps * kTaps));
			}
		}
	}
	return view;
}

} // namespace

TEST_CASE("a plain colour has its BT.601 values right up to the borders")
{
	constexpr Size kSize{ 6, 4 };
	const Bytes frame = mosaicOf(repeated({ 200, 100, 50 }, kSize.area()), kSize);
	const auto as = [&](Layout layout) {
		return converted(wholeFrame(Encoding::Bayer, kSize, layout), frame);
	};

	CHECK(as(Layout::Rgb24) == repeated({ 200, 100, 50 }, 24));
	CHECK(as(Layout::Bgr24) == repeated({ 50, 100, 200 }, 24));
	CHECK(as(Layout::Grey) == Bytes(24, 124));
	CHECK(as(Layout::Yuyv) == repeated({ 123, 91, 123, 175 }, 12));

	Bytes planes(24, 123);
	planes.resize(30, 91);
	planes.resize(36, 175);
	CHECK(as(Layout::Yuv420) == planes);
}

TEST_CASE("the tone is gains and then gamma and can change with every frame")
{
	constexpr Size kSize{ 8, 8 };
	for (const Encoding encoding : kEncodings) {
		const Plan plan = wholeFrame(encoding, kSize, Layout::Rgb24);
		const Bytes frame = encode(encoding, Bytes(kSize.area() * 3, 64), kSize);
		const auto converter = converterFor(plan);
		const auto shows = [&](const Tone &tone, const Bytes &pixel) {
			Bytes output = outputFor(plan);
			converter->setCorrections({ tone });
			return converter->convert(frame, output) && output == repeated(pixel, kSize.area());
		};
		CHECK(shows({ 2, 0.5, 1 }, { 128, 64, 32 }));
		CHECK(shows({ 2, 0.5, 2 }, { 181, 128, 90 }));
		CHECK(shows({ 1, 1, 0.5 }, { 16, 16, 16 }));
		CHECK(shows({}, { 64, 64, 64 }));
		CHECK(shows({ INFINITY, -1, NAN }, { 255, 64, 0 }));
	}
}

TEST_CASE("samples are the colours of the whole input before the tone")
{
	constexpr Size kSize{ 128, 96 };
	const Bytes scene = waves(kSize);
	const Bytes expected = viewOf(scene, { {}, kSize, Rect::whole(kSize), { 32, 24 }, { 0, 0, 32, 24 } });

	for (const Encoding encoding : kEncodings) {
		const Plan plan{ encoding, kSize, { 2, 2, 8, 8 }, { 4, 4 }, { 0, 0, 4, 4 }, Layout::Grey };
		const auto converter = converterFor(plan);
		converter->setCorrections({ { 2, 0.5, 2.2 } });
		Bytes output = outputFor(plan);
		REQUIRE(converter->convert(encode(encoding, scene, kSize), output));

		Bytes damaged = encode(encoding, Bytes(scene.size()), kSize);
		damaged.resize(damaged.size() * 3 / 4);
		REQUIRE(converter->convert(damaged, output).code() == EBADMSG);

		Bytes actual;
		for (const Colour &colour : converter->samples().colours)
			actual.insert(actual.end(), { colour.red, colour.green, colour.blue });
		CHECK(psnr(actual, expected) > 33);
	}
}

TEST_CASE("crops and shrinking show the planned part of the scene")
{
	constexpr Size kSize{ 160, 120 };
	constexpr struct {
		Rect first;
		Size scaled;
		Rect second;
	} kCases[] = {
		{ { 10, 20, 100, 80 }, { 100, 80 }, { 0, 0, 100, 80 } },
		{ { 10, 20, 100, 80 }, { 100, 80 }, { 30, 6, 42, 50 } },
		{ { 0, 0, 160, 120 }, { 80, 60 }, { 0, 0, 80, 60 } },
		{ { 0, 0, 160, 120 }, { 158, 120 }, { 0, 0, 158, 120 } },
		{ { 0, 0, 160, 120 }, { 160, 90 }, { 0, 0, 160, 90 } },
		{ { 6, 2, 150, 110 }, { 106, 74 }, { 12, 8, 70, 62 } },
		{ { 6, 2, 150, 110 }, { 54, 42 }, { 2, 4, 50, 38 } },
		{ { 0, 0, 160, 120 }, { 32, 40 }, { 0, 0, 32, 40 } },
		{ { 154, 114, 6, 6 }, { 4, 4 }, { 0, 0, 4, 4 } },
	};
	const Bytes scene = waves(kSize);

	for (const Encoding encoding : kEncodings) {
		const Bytes frame = encode(encoding, scene, kSize);
		for (const auto &row : kCases) {
			for (const Layout layout : kLayouts) {
				INFO("encoding ", int(encoding), " case ", &row - kCases, " layout ",
				     int(layout));
				const Plan plan{ encoding, kSize, row.first, row.scaled, row.second, layout };
				const Size size = row.second.size();
				const Bytes expected = converted(wholeFrame(Encoding::Bayer, size, layout),
								 mosaicOf(viewOf(scene, plan), size));
				CHECK(psnr(converted(plan, frame), expected) > 34);
			}
		}
	}
}

TEST_CASE("shrinking averages fine detail instead of picking from it")
{
	constexpr Size kSize{ 192, 96 };
	std::mt19937 random(8);
	const Bytes frame = randomBytes(random, kSize.area());
	const Plan plan{
		Encoding::Bayer, kSize, Rect::whole(kSize), { 12, 6 }, { 0, 0, 12, 6 }, Layout::Grey
	};
	CHECK(psnr(converted(plan, frame), Bytes(12 * 6, 128)) > 30);
}

TEST_CASE("a raw frame may have a surplus or lack two rows but no more")
{
	constexpr Size kSize{ 16, 8 };
	const Plan plan = wholeFrame(Encoding::Bayer, kSize, Layout::Yuyv);
	Bytes frame = mosaicOf(waves(kSize), kSize);
	const Bytes expected = converted(plan, frame);

	frame.resize(kSize.area() + 1000, 0xff);
	CHECK(converted(plan, frame) == expected);

	for (const int missing : { 1, kSize.width, 2 * kSize.width }) {
		CAPTURE(missing);
		const Bytes cut(frame.begin(), frame.begin() + int(kSize.area()) - missing);
		CHECK(verdict(Encoding::Bayer, kSize, cut) == 0);
		CHECK(psnr(converted(plan, cut), expected) > 25);
	}
	frame.resize(kSize.area() - 2 * kSize.width - 1);
	CHECK(verdict(Encoding::Bayer, kSize, frame) == EBADMSG);
}

TEST_CASE("tiled I420 is read as libv4lconvert reads it, bit for bit")
{
	std::mt19937 random(201);
	for (const Size size : { Size{ 16, 8 }, Size{ 48, 24 }, Size{ 160, 120 }, Size{ 640, 480 } }) {
		CAPTURE(size.width);
		const Bytes frame = randomBytes(random, size.area() * 3 / 2);
		const Planes expected = peersPlanes(frame, size);

		TileReader reader(size.width);
		REQUIRE(reader.begin(frame, size));
		Planes ours;
		for (int y = 0; y < size.height; y++) {
			const YcbcrRow row = reader.readRow(y).take();
			ours.luma.insert(ours.luma.end(), row.luma, row.luma + size.width);
			ours.cb.insert(ours.cb.end(), row.cb, row.cb + size.width / 2);
			ours.cr.insert(ours.cr.end(), row.cr, row.cr + size.width / 2);
		}
		CHECK(ours.luma == expected.luma);
		CHECK(ours.cb == expected.cb);
		CHECK(ours.cr == expected.cr);
	}
}

TEST_CASE("I420 and grey frames come in every layout and take the tone")
{
	constexpr Size kSize{ 80, 24 };
	std::mt19937 random(202);
	const Bytes tiles = randomBytes(random, kSize.area() * 3 / 2), noChroma(kSize.area() / 2, 128);
	const Planes planes = peersPlanes(tiles, kSize);

	for (const Layout layout : kLayouts) {
		for (const Tone &tone : { Tone(), Tone{ 1.3, 0.8, 1.5, 1.1, 1.2, -10, 0.7 } }) {
			INFO("layout ", int(layout), " gamma ", tone.gamma);
			CHECK(converted(wholeFrame(Encoding::I420, kSize, layout), tiles, tone) ==
			      reference::convertYcbcr(planes.luma, planes.cb, planes.cr, kSize, tone,
						      layout));
			CHECK(converted(wholeFrame(Encoding::Grey, kSize, layout), planes.luma, tone) ==
			      reference::convertYcbcr(planes.luma, noChroma, noChroma, kSize, tone, layout));
		}
	}
	CHECK(converted(wholeFrame(Encoding::Grey, kSize, Layout::Grey), planes.luma) == planes.luma);
}

TEST_CASE("denoising quietens I420 and grey frames")
{
	constexpr Size kSize{ 64, 32 };
	for (const Encoding encoding : { Encoding::I420, Encoding::Grey }) {
		const Plan plan = wholeFrame(encoding, kSize, Layout::Rgb24);
		const auto converter = converterFor(plan);
		Denoising denoising{ .frames = 16 };
		denoising.noise.fill(4);
		denoising.chromaNoise.fill(4);
		converter->setCorrections({ .denoising = denoising });

		std::mt19937 random(203);
		Bytes frame, output = outputFor(plan);
		for (int i = 0; i < 30; i++) {
			frame = randomBytes(random, kSize.area() * 3 / 2);
			for (uint8_t &sample : frame)
				sample = 121 + sample % 15;
			REQUIRE(converter->convert(frame, output));
		}
		const Bytes plain(output.size(), 128);
		CHECK(psnr(output, plain) > psnr(converted(plan, frame), plain) + 6);
	}
}

TEST_CASE("a tiled frame may have a surplus or lack a row of tiles but no more")
{
	constexpr Size kSize{ 32, 24 };
	constexpr size_t kStrip = 2 * 192;
	const Plan plan = wholeFrame(Encoding::I420, kSize, Layout::Grey);
	std::mt19937 random(204);
	Bytes frame = randomBytes(random, 3 * kStrip);
	Bytes expected = converted(plan, frame);

	frame.resize(5 * kStrip);
	CHECK(converted(plan, frame) == expected);

	for (int y = 16; y < kSize.height; y++)
		std::copy_n(&expected[15 * kSize.width], kSize.width, &expected[y * kSize.width]);
	for (const size_t length : { 3 * kStrip - 1, 2 * kStrip })
		CHECK(converted(plan, { frame.data(), frame.data() + length }) == expected);

	frame.resize(2 * kStrip - 1);
	CHECK(verdict(Encoding::I420, kSize, frame) == EBADMSG);
	CHECK(verdict(Encoding::I420, kI420Tile, {}) == EBADMSG);
	CHECK(verdict(Encoding::I420, { 24, 8 }, frame) == EINVAL);
}

TEST_CASE("impossible plans and short buffers are refused")
{
	const Plan good{ Encoding::Bayer, { 32, 16 },     { 2, 2, 24, 12 },
			 { 12, 8 },       { 2, 2, 8, 4 }, Layout::Yuyv };
	const auto refused = [&](void (*change)(Plan &)) {
		Plan plan = good;
		change(plan);
		return Converter::create(plan).code() == EINVAL;
	};
	CHECK(refused([](Plan &plan) { plan.input.width = 33; }));
	CHECK(refused([](Plan &plan) { plan.inputCrop.left = 3; }));
	CHECK(refused([](Plan &plan) { plan.inputCrop.left = -2; }));
	CHECK(refused([](Plan &plan) { plan.inputCrop.top = 6; }));
	CHECK(refused([](Plan &plan) { plan.scaled.width = 26; }));
	CHECK(refused([](Plan &plan) { plan.outputCrop.width = 12; }));
	CHECK(refused([](Plan &plan) { plan.outputCrop.height = 2; }));

	const Bytes frame(good.input.area());
	Bytes output = outputFor(good);
	output.pop_back();
	CHECK(converterFor(good)->convert(frame, output).code() == EINVAL);
	CHECK(inspect(Encoding::Huffman, { 0, 0 }, frame).code() == EINVAL);
}
