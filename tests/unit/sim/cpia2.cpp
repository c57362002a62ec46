// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpia2/cpia2.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <numeric>

#include <doctest/doctest.h>
#include <jpeglib.h>

using namespace sn9c;
using namespace sn9c::sim;
using cpia2::Chip;
using cpia2::Sensor;

namespace {

using Bytes = std::vector<uint8_t>;

/* Requests and registers are spelled as numbers here, to check the simulator's names for them. */
constexpr uint8_t kSystem = 0, kVc = 1, kVp = 2;
constexpr uint8_t kRandom = 0x04, kMask = 0x08, kRepeat = 0x0c;

/* Red rises from 0 to 200 to the right and green downwards, so a pixel tells where it came from. */
class Ramps : public Scene
{
public:
	std::shared_ptr<const Picture> picture(Size size, Time) const override
	{
		if (picture_ && picture_->size == size)
			return picture_;
		Picture made{ size, Bytes(size.area() * 3) };
		uint8_t *out = made.rgb.data();
		for (int y = 0; y < size.height; y++) {
			for (int x = 0; x < size.width; x++) {
				*out++ = 200 * x / size.width;
				*out++ = 200 * y / size.height;
				*out++ = 100 + (x * x + y * y * x) % 41 - 20;
			}
		}
		return picture_ = std::make_shared<Picture>(std::move(made));
	}

private:
	mutable std::shared_ptr<const Picture> picture_;
};

Picture decode(const Bytes &file)
{
	jpeg_error_mgr errors;
	jpeg_decompress_struct jpeg;
	jpeg.err = jpeg_std_error(&errors);
	jpeg_create_decompress(&jpeg);
	jpeg_mem_src(&jpeg, file.data(), file.size());
	jpeg_read_header(&jpeg, TRUE);
	jpeg_start_decompress(&jpeg);
	Picture picture{ { int(jpeg.output_width), int(jpeg.output_height) } };
	picture.rgb.resize(picture.size.area() * 3);
	for (int y = 0; y < picture.size.height; y++) {
		uint8_t *row = &picture.rgb[y * picture.size.width * 3];
		jpeg_read_scanlines(&jpeg, &row, 1);
	}
	CHECK(errors.num_warnings == 0);
	jpeg_destroy_decompress(&jpeg);
	return picture;
}

/* The mean red and green of the 8x8 block at a corner. */
std::array<int, 2> corner(const Picture &picture, bool bottomRight)
{
	const int left = bottomRight ? picture.size.width - 8 : 0;
	const int top = bottomRight ? picture.size.height - 8 : 0;
	std::array<int, 2> sums{};
	for (int i = 0; i < 64; i++)
		for (int channel = 0; channel < 2; channel++)
			sums[channel] += picture.rgb[((top + i / 8) * picture.size.width + left + i % 8) * 3 +
						     channel];
	return { sums[0] / 64, sums[1] / 64 };
}

bool near(std::array<int, 2> colour, int red, int green)
{
	return std::abs(colour[0] - red) <= 10 && std::abs(colour[1] - green) <= 10;
}

bool hasMarker(const Bytes &file, uint8_t code)
{
	const uint8_t marker[] = { 0xff, code };
	return std::search(file.begin(), file.end(), marker, marker + 2) != file.end();
}

/* Drives a camera in the Linux driver's order. */
class Host
{
public:
	Host(Chip chip, Sensor sensor, uint16_t product = cpia2::kProductStv0676)
		: camera(cpia2::createCamera({ chip, sensor, product, std::make_shared<Ramps>() })),
		  vp4_(chip == Chip::Stv0672), cif_(sensor == Sensor::Vv6410)
	{}

	int tryWrite(uint8_t request, uint16_t start, Bytes data)
	{
		return camera->control(now_, { 0x40, request, start }, data).code();
	}
	void write(uint8_t request, uint16_t start, Bytes data)
	{
		REQUIRE(tryWrite(request, start, std::move(data)) == 0);
	}
	/* Empty for a stall. */
	Bytes read(uint8_t request, uint16_t start, size_t count = 1)
	{
		Bytes data(count);
		return camera->control(now_, { 0xc0, request, start }, data) ? data : Bytes();
	}

	/* Returns the number of polls. */
	int wake()
	{
		write(kSystem | kRandom, 0, { 0x02, 0x80, 0x02, 0x01 });
		int polls = 1;
		while (read(kVp, 0x02) != Bytes{ 1 } && polls < 51)
			polls++;
		return polls;
	}

	void patch(uint8_t entry = 0xbc)
	{
		write(kVp, 0x0a, { 0x01, 0xbc });
		write(kVp | kRepeat, 0x0c, { 1, 2, 3, 4 });
		write(kVp, 0x0a, { 0x01, entry });
		write(kVp | kRepeat, 0x0d, { 1 });
	}

	/* Changes compressor registers, and pulses its reset. */
	void configure(Bytes pairs)
	{
		write(kVc | kRandom, 0, std::move(pairs));
		write(kVc | kMask, 0, { 0x82, 0xef, 0x00, 0, 0x82, 0xff, 0x10, 0 });
	}

	/* QCIF from the CIF sensor or QVGA from the VGA one, at 15 frames a second. */
	void start(bool patched = true)
	{
		write(kVc, 0xb0, { 0xb9, 0x00, 0x03, 0xfd });
		write(kVc | kRandom, 0, { 0xa9, 0x01, 0xa0, 0x40, 0xa0, 0x60 });
		wake();
		if (vp4_ && patched)
			patch();
		if (!vp4_)
			write(kVp, 0x3a, { 0x00, 0x92, 0xff });
		write(kVp, vp4_ ? 0x10 : 0x13, { uint8_t(cif_ ? 0x02 : 0x08), uint8_t(vp4_ ? 0x00 : 0x08) });
		const uint8_t width = cif_ ? 44 : 80, height = cif_ ? 36 : 60;
		configure({ 0xc3, 0x01, 0xc5, width, 0xca, width, 0xcb, height, 0xd4, 0x81, 0xd5, 0x81 });
		write(kVc, 0xd6, { 0x01, 2, 0, 20 });
		REQUIRE(camera->setInterface(now_, 0, 7));
	}

	Result<size_t> packet(std::span<uint8_t> bytes)
	{
		return camera->isochronous(now_ += 1ms, 0x81, bytes);
	}

	/* The frames that end within this time. */
	std::vector<Bytes> frames(Time duration = 200ms)
	{
		std::vector<Bytes> complete;
		std::array<uint8_t, 1023> bytes;
		for (const Time end = now_ + duration; now_ < end;) {
			const Result<size_t> length = packet(bytes);
			REQUIRE(length);
			if (*length == 0)
				continue;
			const auto tail = bytes.begin() + (*length - 2);
			CHECK(uint16_t(std::accumulate(bytes.begin(), tail, 0)) == (tail[0] | tail[1] << 8));
			partial_.insert(partial_.end(), bytes.begin(), tail);

			const bool early = partial_.back() == 0xff;
			const auto last = partial_.end() - early;
			if (last[-2] == 0xff && last[-1] == 0xd9) {
				complete.emplace_back(partial_.begin(), last);
				partial_.erase(partial_.begin(), last);
				splitMarkers += early;
			}
		}
		return complete;
	}

	/* A frame that was taken after everything written so far. */
	Picture picture()
	{
		const std::vector<Bytes> taken = frames();
		REQUIRE(taken.size() >= 2);
		partial_.clear();
		REQUIRE(camera->setInterface(now_, 0, 7));
		return decode(taken.back());
	}

	int meanLevel()
	{
		const Picture taken = picture();
		return std::accumulate(taken.rgb.begin(), taken.rgb.end(), 0) / int(taken.rgb.size());
	}

	std::unique_ptr<Camera> camera;
	int splitMarkers = 0;

private:
	bool vp4_;
	bool cif_;
	Time now_{};
	Bytes partial_;
};

} // namespace

TEST_CASE("cpia2: descriptors and identity registers agree")
{
	Host host(Chip::Stv0676, Sensor::Vv6500, cpia2::kProductQx5);
	const auto description = usb::describe(host.camera->descriptors());
	REQUIRE(description);
	CHECK(usb::toString(description->id) == "0553:0151");
	CHECK(description->packetSizes == std::vector<uint16_t>{ 0, 0, 128, 384, 640, 768, 896, 1023 });
	host.write(kSystem, 0x30, { 0xff });
	CHECK(host.read(kSystem, 0x30, 6) == Bytes{ 0x05, 0x53, 0x01, 0x51, 0x01, 0x03 });
	CHECK(host.read(kVc, 0x80) == Bytes{ 0x67 });
}

TEST_CASE("cpia2: the four access modes")
{
	Host host(Chip::Stv0676, Sensor::Vv6500);
	host.write(kVc, 0xca, { 1, 2, 0x3c, 4 });
	host.write(kVc | kRandom, 0, { 0xcb, 7 });
	host.write(kVc | kMask, 0, { 0xcc, 0x0f, 0x80, 0 });
	host.write(kVc | kRepeat, 0xca, { 8, 9 });
	CHECK(host.read(kVc, 0xca, 4) == Bytes{ 9, 7, 0x8c, 4 });
	CHECK(host.camera->registers().at("vc.cc") == 0x8c);

	CHECK(host.tryWrite(kVc, 0x90, Bytes(65)) == EPIPE);
	CHECK(host.tryWrite(kVc, 0xff, { 1, 2 }) == EPIPE);
	CHECK(host.tryWrite(kVc | kRandom, 0, { 0xca, 1, 0xcb }) == EPIPE);
	CHECK(host.tryWrite(0x10, 0, { 1 }) == EPIPE);
	host.camera->reset();
	CHECK(host.camera->registers().empty());
}

TEST_CASE("cpia2: the video processor answers only while it is awake")
{
	Host host(Chip::Stv0676, Sensor::Vv6410);
	CHECK(host.read(kVp, 0x05).empty());
	host.write(kSystem, 0x02, { 0x01 });
	CHECK(host.read(kSystem, 0x02) == Bytes{ 0x10 });

	CHECK(host.wake() == 4);
	CHECK(host.read(kVp, 0x05) == Bytes{ 0x08 });
	host.write(kVp, 0x26, { 5 });
	host.write(kSystem, 0x02, { 0x00 });
	CHECK(host.tryWrite(kVp, 0x26, { 5 }) == EPIPE);
	host.wake();
	CHECK(host.read(kVp, 0x26) == Bytes{ 0x93 });
}

TEST_CASE("cpia2: the sensor is reached only over the serial bridge")
{
	Host host(Chip::Stv0676, Sensor::Vv6500);
	host.wake();
	host.write(kSystem, 0x08, { 0x20 });
	CHECK(host.tryWrite(kVp, 0x76, { 0x10 }) == EPIPE);
	host.write(kSystem, 0x08, { 0x8a });
	host.write(kVp | kRandom, 0, { 0x03, 0x01, 0x07, 0x01 });
	host.write(kSystem, 0x08, { 0x20 });
	host.write(kVp, 0x76, { 0x10 });
	CHECK(host.camera->registers().at("sensor.76") == 0x10);
}

TEST_CASE("cpia2: an STV0672 streams only with a running patch")
{
	Host host(Chip::Stv0672, Sensor::Vv6410);
	host.start(false);
	CHECK(host.frames().empty());
	host.patch();
	CHECK(host.picture().size == Size{ 176, 144 });
	host.patch(0x00);
	CHECK(host.frames().empty());
}

TEST_CASE("cpia2: each switch on the way to USB stops the stream")
{
	for (const Bytes &pair : { Bytes{ 0xa9, 0x00 }, { 0xa0, 0x40 }, { 0x82, 0x08 }, { 0xc0, 0x00 } }) {
		Host host(Chip::Stv0676, Sensor::Vv6410);
		host.start();
		host.write(kVc | kRandom, 0, pair);
		CHECK(host.frames().empty());
	}
}

TEST_CASE("cpia2: packets follow the size register")
{
	Host host(Chip::Stv0676, Sensor::Vv6410);
	host.start();
	std::array<uint8_t, 128> bytes;
	CHECK(host.packet(bytes).code() == EOVERFLOW);
	host.write(kVc, 0xb2, { 0x00, 0x7e });
	CHECK(*host.packet(bytes) == 128);
}

TEST_CASE("cpia2: the first frame is damaged and some start markers are split")
{
	Host host(Chip::Stv0676, Sensor::Vv6410);
	host.start();
	const std::vector<Bytes> frames = host.frames(330ms);
	REQUIRE(frames.size() == 5);
	CHECK(frames[0].size() < frames[1].size() * 2 / 3);
	CHECK(host.splitMarkers == 2);
	for (size_t i = 1; i < frames.size(); i++)
		CHECK(decode(frames[i]).size == Size{ 176, 144 });
}

TEST_CASE("cpia2: geometry registers crop and scale")
{
	Host host(Chip::Stv0672, Sensor::Vv6500);
	host.start();
	const auto shows = [&](Size size, int left, int top) {
		const Picture picture = host.picture();
		return picture.size == size && near(corner(picture, false), left, top) &&
		       near(corner(picture, true), 200 - left, 200 - top);
	};
	CHECK(shows({ 320, 240 }, 2, 3));
	host.configure({ 0xca, 48, 0xcb, 36, 0xcc, 16, 0xcd, 12 });
	CHECK(shows({ 192, 144 }, 42, 43));
	host.configure({ 0xca, 88, 0xcb, 72, 0xcc, 0, 0xcd, 0 });
	CHECK(host.frames().empty());
	host.configure({ 0xd4, 0x2b, 0xd5, 0x13 });
	CHECK(shows({ 352, 288 }, 2, 3));
	host.configure({ 0xc3, 0x05 });
	CHECK(shows({ 176, 144 }, 4, 5));
	host.write(kVp, 0x10, { 0x20 });
	CHECK(host.frames().empty());
}

TEST_CASE("cpia2: frame rates and their limits")
{
	const auto count = [](Chip chip, Sensor sensor, Bytes pairs) {
		Host host(chip, sensor);
		host.start();
		host.write(kVp | kRandom, 0, std::move(pairs));
		return host.frames(795ms).size();
	};
	CHECK(count(Chip::Stv0672, Sensor::Vv6410, { 0x11, 0x20 }) == 24);
	CHECK(count(Chip::Stv0672, Sensor::Vv6410, { 0x11, 0x01 }) == 5);
	CHECK(count(Chip::Stv0672, Sensor::Vv6410, { 0x11, 0x00 }) == 12);
	CHECK(count(Chip::Stv0672, Sensor::Vv6410, { 0x11, 0x08 }) == 0);
	CHECK(count(Chip::Stv0672, Sensor::Vv6500, { 0x11, 0x20 }) == 12);
	CHECK(count(Chip::Stv0676, Sensor::Vv6500, { 0x14, 0x20 }) == 12);
	CHECK(count(Chip::Stv0676, Sensor::Vv6500,
		    { 0x14, 0x20, 0x0a, 0x01, 0x0b, 0xe3, 0x0c, 0x02, 0x0c, 0xfc }) == 24);
}

TEST_CASE("cpia2: frames grow from the strongest compression to the target size")
{
	Host host(Chip::Stv0676, Sensor::Vv6500);
	host.start();
	host.configure({ 0xd6, 0x05, 0xd9, 8 });
	const std::vector<Bytes> frames = host.frames(2s);
	CHECK(frames[1].size() < 4096);
	CHECK(frames.back().size() > 6000);
	CHECK(frames.back().size() <= 8192);
	host.write(kVc, 0xd9, { 4 });
	CHECK(host.frames(2s).back().size() <= 4096);
}

TEST_CASE("cpia2: Huffman tables can be left out")
{
	Host host(Chip::Stv0676, Sensor::Vv6410);
	host.start();
	CHECK(hasMarker(host.frames().back(), 0xc4));
	host.write(kVc | kMask, 0, { 0xc0, 0xff, 0x10, 0 });
	CHECK_FALSE(hasMarker(host.frames().back(), 0xc4));
}

TEST_CASE("cpia2: picture controls")
{
	Host host(Chip::Stv0676, Sensor::Vv6410);
	host.start();
	host.write(kVp, 0x15, { 0x04 });
	CHECK(near(corner(host.picture(), false), 195, 5));
	/* picture() has restarted the stream, which drops the effects. */
	CHECK(near(corner(host.picture(), false), 5, 5));
	host.write(kVp, 0x15, { 0x40 });
	CHECK(near(corner(host.picture(), false), 5, 195));

	host.write(kVp | kRandom, 0, { 0x15, 0x40, 0x3d, 0x00 });
	CHECK(near(corner(host.picture(), false), 126, 126));
	host.write(kVp, 0x20, { 0x23 });
	CHECK(std::abs(host.meanLevel() - 49) <= 3);
	host.write(kVp, 0x26, { 0x00 });
	CHECK(near(corner(host.picture(), false), 126, 126));
}

TEST_CASE("cpia2: an STV0672 cannot flip and goes white at brightness 0")
{
	Host host(Chip::Stv0672, Sensor::Vv6410);
	host.start();
	host.write(kVp, 0x12, { 0x44 });
	CHECK(near(corner(host.picture(), false), 195, 5));
	host.write(kVp, 0x16, { 0 });
	CHECK(host.meanLevel() > 250);
}

TEST_CASE("cpia2: the camera makes up for the light as far as it can")
{
	Host host(Chip::Stv0676, Sensor::Vv6410);
	host.start();
	const int normal = host.meanLevel();
	host.camera->setLight(1.0 / 8);
	CHECK(host.meanLevel() == normal);
	host.camera->setLight(1.0 / 64);
	CHECK(host.meanLevel() < normal / 2);
}

TEST_CASE("cpia2: only a QX5 has lamps and only on output pins")
{
	const auto level = [](uint16_t product, uint8_t direction, uint8_t data) {
		Host host(Chip::Stv0676, Sensor::Vv6410, product);
		host.write(kVc, 0x90, { direction, data });
		host.start();
		return host.meanLevel();
	};
	const int unlit = level(cpia2::kProductQx5, 0xff, 0x00);
	const int top = level(cpia2::kProductQx5, 0xff, 0x40);
	CHECK(unlit > 70);
	CHECK(top > unlit + 30);
	CHECK(level(cpia2::kProductQx5, 0xff, 0x80) > top + 5);
	CHECK(level(cpia2::kProductQx5, 0x00, 0xc0) == unlit);
	CHECK(level(cpia2::kProductStv0676, 0xff, 0xc0) == level(cpia2::kProductStv0676, 0xff, 0x00));
}
