// SPDX-License-Identifier: GPL-2.0-or-later
#include <cmath>

#include "tests/unit/sim/host.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

/* In a 160x120 frame: the blue pixel of a Bayer square in each corner. */
constexpr int kTopLeft = 20 * 160 + 20;
constexpr int kTopRight = 20 * 160 + 140;
constexpr int kBottomLeft = 100 * 160 + 20;
constexpr int kBottomRight = 100 * 160 + 140;
constexpr int kToRed = 161;

doctest::Approx linear(int colour, double factor = 1)
{
	return doctest::Approx(255 * std::pow(Quarters::kBright[colour] / 255.0, 1.5) * factor).epsilon(0.03);
}

Bytes lastFrame(Host &host, sim::Time duration = 150ms, size_t headerSize = 12)
{
	const auto chunks = host.capture(duration, headerSize);
	REQUIRE(!chunks.empty());
	return chunks.back().data;
}

void setUpJpeg(Host &host)
{
	host.set(0x05, { 0x20, 0x20, 0x20 });
	host.set(0x12, { 4, 1, 0x0a, 40, 30, 0x22, 0x2b });
	host.set(0x84, { 20, 0, 39, 0, 7, 0 });
	host.set(0xd2, { 0x6a, 0x50 });
	host.set(0x01, { 0x44 });
	host.setSensor(0x21, { 0x12, 0x48, 0xc3 });
	host.setSensor(0x21, { 0x75, 0x82 });
}

} // namespace

TEST_CASE("sonix: every model is made by name and by USB ID")
{
	for (const sim::Model &model : sim::models())
		for (const std::string &name : { model.name, usb::toString(model.id) })
			CHECK((Host(name).device->description().id == model.id));
	CHECK(Host("SN9C101+OV7630").device->description().id.product == 0x602c);

	const auto unknown = sim::createCamera("sn9c999\n", {});
	REQUIRE(!unknown);
	CHECK(unknown.error().reason.find("--list-models") != std::string::npos);
	CHECK(unknown.error().reason.find('\n') == std::string::npos);
	CHECK(!sim::createCamera("0c45:613a+nothing", {}));
	CHECK(!sim::createCamera("qx5", { .light = -1 }));
}

TEST_CASE("sonix: descriptors and chip IDs are those of real cameras")
{
	const struct {
		const char *model;
		size_t length;
		int topPacket;
		bool audio;
		int chip;
	} cameras[] = { { "sn9c102+ov7630", 279, 1023, false, 0x10 },
			{ "sn9c103+ov7630", 370, 1003, true, 0x10 },
			{ "sn9c105+ov7630", 382, 1023, true, 0x11 },
			{ "sn9c120+ov7630", 279, 1023, false, 0x12 } };
	for (const auto &camera : cameras) {
		Host host(camera.model);
		const usb::Description &description = host.device->description();
		CHECK(description.descriptors.size() == 18 + camera.length);
		CHECK(description.packetSizes.at(8) == camera.topPacket);
		CHECK(description.hasAudio == camera.audio);
		CHECK(host.get(0x00)[0] == camera.chip);
	}
}

TEST_CASE("sonix: a sensor answers only at its address and with a clock")
{
	Host host("sn9c103+ov7630");
	CHECK(host.sensorWord(0x21, 0x0a) == 0xffff);
	host.set(0x17, { 0x28 });
	CHECK(host.sensorWord(0x21, 0x0a) == 0x7631);
	CHECK((host.get(0x08)[0] & 0x0c) == 0x04);
	CHECK(host.sensorWord(0x5d, 0x00) == 0xffff);
	CHECK((host.get(0x08)[0] & 0x0c) == 0x0c);
	host.set(0x01, { 0x01 });
	CHECK(host.sensorWord(0x21, 0x0a) == 0xffff);
}

TEST_CASE("sonix: sensors tell their identity")
{
	const struct {
		const char *model;
		uint8_t system, address, number;
		int identity;
	} sensors[] = {
		{ "sn9c102+hv7131d", 0, 0x11, 0, 0x0004 },   { "sn9c102+hv7131r", 2, 0x11, 0, 0x0209 },
		{ "sn9c102+mi0343", 0, 0x5d, 0, 0xe342 },    { "sn9c120+mi0360", 0, 0x5d, 0, 0x8243 },
		{ "sn9c102+pas106b", 0, 0x40, 0, 0x0070 },   { "sn9c102+pas202b", 0, 0x40, 0, 0x0170 },
		{ "sn9c105+ov7660", 0, 0x21, 10, 0x7660 },   { "0c45:613a", 0, 0x21, 10, 0x7648 },
		{ "sn9c102+ov6650", 0, 0x60, 10, 0x6650 },   { "sn9c120+soi768", 0, 0x21, 10, 0x7628 },
		{ "sn9c120+po1030", 0, 0x6e, 0, 0x1030 },    { "sn9c120+po2030n", 2, 0x6e, 0, 0x2030 },
		{ "sn9c120+gc0307", 0, 0x21, 0, 0x9900 },    { "sn9c120+adcm1700", 2, 0x51, 0, 0x5900 },
		{ "0c45:6130+mi0360b", 0, 0x5d, 0, 0x8221 }, { "0c45:613a+ov7670", 0, 0x21, 10, 0x7673 },
	};
	for (const auto &sensor : sensors) {
		Host host(sensor.model);
		host.set(0x01, { sensor.system });
		host.set(0x17, { 0x28 });
		CHECK(host.sensorWord(sensor.address, sensor.number) == sensor.identity);
	}
}

TEST_CASE("sonix: the serial bus is busy while it shifts")
{
	const auto camera = sim::createCamera("sn9c102+ov7630", {}).take();
	Bytes command{ 0xa0, 0x21, 0, 0, 0, 0, 0, 0x10 };
	Bytes status(1);
	REQUIRE(camera->control(0us, { 0x41, 8, 8, 0 }, command));
	REQUIRE(camera->control(100us, { 0xc1, 0, 8, 0 }, status));
	CHECK(status[0] == 0xa0);
	REQUIRE(camera->control(400us, { 0xc1, 0, 8, 0 }, status));
	CHECK((status[0] & 0x04));
	CHECK(camera->control(1ms, { 0x41, 9, 8, 0 }, command).code() == EPIPE);
}

TEST_CASE("sonix: the picture follows the registers")
{
	Host host("sn9c102+ov7630");
	setUpOv7630(*host.device);

	SUBCASE("as gspca sets them")
	{
		const auto chunks = host.capture(1010ms);
		REQUIRE(chunks.size() == 30);
		const Bytes &frame = chunks[2].data;
		REQUIRE(frame.size() == 160 * 120);
		CHECK(frame[kBottomRight] == linear(2));
		CHECK(frame[kBottomRight + 1] == linear(1));
		CHECK(frame[kBottomRight + kToRed] == linear(0));
		CHECK(frame[kTopLeft] < frame[kTopRight] / 4);
		CHECK(chunks[2].header[7] == 2 << 6);
		CHECK(chunks[2].header[9] * 256 == doctest::Approx(16500).epsilon(0.05));
		CHECK(host.sink.times[7] - host.sink.times[6] == 1ms);
		CHECK(host.device->camera().registers().at("sensor.10") == 64);
	}
	SUBCASE("an odd start swaps the colours")
	{
		host.set(0x12, { 2, 2 });
		CHECK(lastFrame(host)[kBottomRight] == linear(0));
	}
	SUBCASE("the window moves")
	{
		host.set(0x12, { 255 });
		const Bytes frame = lastFrame(host);
		CHECK(frame[kTopLeft] == linear(2));
		CHECK(frame[kTopRight] == 0);
	}
	SUBCASE("flips")
	{
		host.setSensor(0x21, { 0x75, 0x0e });
		CHECK(lastFrame(host)[kBottomLeft] < 20);
		host.setSensor(0x21, { 0x12, 0x1c });
		CHECK(lastFrame(host)[kBottomRight] < 20);
	}
	SUBCASE("exposure and gains")
	{
		host.setSensor(0x21, { 0x10, 32 });
		host.set(0x10, { 0x80 });
		const Bytes frame = lastFrame(host);
		CHECK(frame[kBottomRight] == linear(2));
		CHECK(frame[kBottomRight + kToRed] == linear(0, 0.5));
	}
	SUBCASE("a change waits for the next frame")
	{
		host.capture(10ms);
		host.setSensor(0x21, { 0x10, 32 });
		host.device->run(70ms);
		CHECK(host.chunks().at(0).data[kBottomRight] == linear(2));
		CHECK(host.chunks().at(1).data[kBottomRight] == linear(2, 0.5));
	}
	SUBCASE("the clock divider")
	{
		host.setSensor(0x21, { 0x11, 2 });
		CHECK(host.capture(510ms).size() == 5);
	}
	SUBCASE("no clock")
	{
		host.set(0x17, { 0x48 });
		host.capture();
		CHECK(host.sink.bytes.empty());
	}
	SUBCASE("a narrow bus overflows the FIFO")
	{
		const Chunk last = host.capture(150ms, 12, 2).back();
		CHECK((last.header[7] & 0x08));
		CHECK(last.data.size() < 160 * 120 / 2);
		CHECK(host.sink.largest == 256);
	}
	SUBCASE("compression")
	{
		const Bytes raw = lastFrame(host);
		host.set(0x18, { 0xaf });
		const Chunk last = host.capture().back();
		CHECK((last.header[7] & 0x0f) == 0x01);
		/* Two plain pixels, then one bit for each of the flat rest. */
		CHECK(Bytes(last.data.begin(), last.data.begin() + 4) == Bytes{ raw[0], raw[1], 0, 0 });
		CHECK(last.data.size() == doctest::Approx(160 * 120 / 8.0).epsilon(0.15));
	}
}

TEST_CASE("sonix: video that nobody fetches overflows the FIFO")
{
	for (const sim::Time delay : { 20ms, 500ms }) {
		Host host("sn9c102+ov7630");
		REQUIRE(host.device->selectAlternate(8));
		setUpOv7630(*host.device);
		host.device->wait(delay);
		REQUIRE(host.device->startVideo(host.sink));
		host.device->run(150ms);

		const std::vector<Chunk> chunks = host.chunks();
		CHECK(chunks.at(0).data.size() < 4096);
		CHECK((chunks.at(1).header[7] & 0x08));
		CHECK(chunks.at(1).data.size() == 160 * 120);
		CHECK(!(chunks.at(2).header[7] & 0x08));
	}
}

/* As an owner measured it on an SN9C103. */
TEST_CASE("sonix: raw 320x240 at 10 fps overflows alternate setting 6 but not 7")
{
	Host host("sn9c103+ov7630");
	setUpOv7630(*host.device);
	host.set(0x18, { 0x1f });
	host.setSensor(0x21, { 0x11, 2 });
	CHECK((host.capture(350ms, 18, 6).back().header[8] & 0x08));
	CHECK(!(host.capture(350ms, 18, 7).back().header[8] & 0x08));
}

TEST_CASE("sonix: a strained coder says so in the stream and in the header")
{
	const auto lastFrameOn = [](int alternate) {
		auto chart = sim::ManualDevice::create("sn9c102+ov7630", { .prerecorded = true }).take();
		Host host("sn9c102+ov7630");
		host.device = std::move(chart);
		setUpOv7630(*host.device);
		host.set(0x18, { 0x9f });
		return host.capture(150ms, 12, alternate).back();
	};
	const Chunk easy = lastFrameOn(8), strained = lastFrameOn(4);
	CHECK((easy.header[7] & 0x0e) == 0);
	CHECK((strained.header[7] & 0x06) != 0);
	CHECK(strained.data.size() < easy.data.size());
}

TEST_CASE("sonix: the SN9C103's gains go by position and its registers read back")
{
	for (const bool byColour : { false, true }) {
		Host host("sn9c103+ov7630", byColour ? std::vector<std::string>{ "gains-by-colour" }
						     : std::vector<std::string>{});
		setUpOv7630(*host.device);
		host.set(0x12, { 2 });
		host.set(0x05, { 0x00, 0x20, 0x20 });
		const Bytes frame = lastFrame(host, 150ms, 18);
		CHECK(frame[kBottomRight + 1] == linear(1, byColour ? 1 : 0.5));
		CHECK(frame[kBottomRight + kToRed] == linear(0, byColour ? 0.5 : 1));
		CHECK(host.get(0x17)[0] == 0x68);
	}

	Host older("sn9c102+ov7630");
	setUpOv7630(*older.device);
	CHECK(older.get(0x17)[0] == 0);
}

TEST_CASE("sonix: frames can be padded or short")
{
	const auto size = [](const char *fault) {
		Host host("sn9c102+ov7630", { fault });
		setUpOv7630(*host.device);
		return lastFrame(host).size();
	};
	CHECK(size("padding=63") == 160 * 120 + 63);
	CHECK(size("missing-bytes=1") == 160 * 120 - 1);
	CHECK(size("missing-rows=1") == 160 * 119);
}

TEST_CASE("sonix: a PixArt sensor waits for its commit")
{
	Host host("sn9c102+pas106b");
	host.set(0x12, { 4, 1, 0, 22, 18, 0x24, 0x29, 0x20 });
	host.set(0x01, { 0x04 });
	host.setSensor(0x40, { 0x02, 9 });
	CHECK(host.capture(420ms).size() == 9);
	host.setSensor(0x40, { 0x13, 1 });
	CHECK(host.capture(420ms).size() == 4);
}

TEST_CASE("sonix: a three-wire sensor takes its gain and the bridge's timing")
{
	Host host("sn9c102+tas5110c1b");
	host.set(0x12, { 69, 9, 0x0a, 20, 15, 0x60, 0x16, 0x2b });
	host.set(0x01, { 0x44 });
	host.set(0x08, { 0x30, 0x11, 0x02, 0x20, 128, 0, 0, 0x10 });
	CHECK(lastFrame(host)[kBottomRight] == linear(2));
	host.set(0x19, { 0x4b });
	CHECK(lastFrame(host)[kBottomRight] == linear(2, 2));
	host.set(0x19, { 0x40 });
	CHECK(host.capture().empty());
}

TEST_CASE("sonix: the MI sensors show the scene in sn9c102's window")
{
	for (const bool is0343 : { true, false }) {
		Host host(is0343 ? "sn9c102+mi0343" : "sn9c103+mi0360");
		host.set(0x05, { 0x20, 0x20, 0x20 });
		host.set(0x12, { 0, uint8_t(is0343 ? 2 : 1), 0x0a, 40, 30, 0x20, 0x27, 0x20 });
		host.set(0x01, { 0x44 });
		host.setSensor(0x5d, { 0x35, 0x00, 0x7f });
		const Bytes frame = lastFrame(host, 200ms, is0343 ? 12 : 18);
		REQUIRE(frame.size() == 160 * 120);
		CHECK(frame[kTopLeft] < frame[kBottomRight] / 4);
		CHECK(frame[kBottomRight] < frame[kBottomRight + 1]);
		CHECK(frame[kBottomRight + 1] < frame[kBottomRight + kToRed]);
	}
}

TEST_CASE("sonix: quantisers are taken over on the toggle")
{
	Host host("sn9c120+ov7630");
	setUpJpeg(host);
	host.setSensor(0x21, { 0x13, 0xc0 });
	const Bytes fine = lastFrame(host, 150ms, 62);
	CHECK(Bytes(fine.end() - 2, fine.end()) == Bytes{ 0xff, 0xd9 });

	host.set(0x100, Bytes(64, 200));
	CHECK(lastFrame(host, 150ms, 62) == fine);
	host.set(0x18, { 0x6b });
	CHECK(lastFrame(host, 150ms, 62).size() < fine.size());
	host.set(0x18, { 0xeb });
	CHECK(lastFrame(host, 150ms, 62).size() == 160 * 120);
}

TEST_CASE("sonix: an OmniVision sensor finds its own exposure")
{
	for (const double light : { 1.0, 8.0 }) {
		Host host("sn9c120+ov7630", {}, light);
		setUpJpeg(host);
		const Bytes header = host.capture(500ms, 62).back().header;
		/* The last cell of the grid, 128 times its mean; the whole scene's mean is 0.78 of that. */
		CHECK(header[37] * 2 == doctest::Approx(0.28 * 255 / 0.78).epsilon(0.15));
	}
}

TEST_CASE("sonix: an OV7630 takes a lamp's colour out only while it also sets its exposure")
{
	const auto redOverBlue = [](std::vector<std::string> faults, uint8_t automatics) {
		Host host("sn9c102+ov7630", std::move(faults), 0.5);
		setUpOv7630(*host.device);
		host.setSensor(0x21, { 0x13, automatics });
		const Bytes frame = lastFrame(host, 300ms);
		return double(frame[kBottomRight + kToRed]) / frame[kBottomRight];
	};
	CHECK(redOverBlue({ "lamp=4000" }, 0x00) > 1.5 * redOverBlue({}, 0x00));
	CHECK(redOverBlue({ "lamp=4000" }, 0x01) == redOverBlue({}, 0x01));
}

TEST_CASE("sonix: an inverted power-down pin")
{
	for (const bool inverted : { false, true }) {
		Host host(inverted ? "045e:00f7" : "sn9c105+ov7660");
		host.set(0x12, { 1, 1, 8, 40, 30, 0x22, 0xa7 });
		host.set(0x01, { 0x46 });
		host.setSensor(0x21, { 0x12, 0x05 });
		CHECK(host.capture(150ms, 62).empty() == !inverted);
	}
}

TEST_CASE("sonix: an ADCM-1700 gives raw frames once it is configured, and has its registers in blocks")
{
	Host host("sn9c120+adcm1700");
	host.set(0x05, { 0x20, 0x20, 0x20 });
	host.set(0x12, { 5, 1, 5, 22, 18, 0x24, 0xa6 });
	host.set(0x01, { 0x06 });
	host.setSensor(0x51, { 0x14, 0x0e, 0x0e });
	CHECK(host.capture(150ms, 62).empty());

	host.setSensor(0x51, { 0x04, 0x05, 0x00 });
	const int before = lastFrame(host, 150ms, 62).back();
	CHECK(before > 10);
	host.setSensor(0x51, { 0x26, 0xe0, 0x00 });
	CHECK(lastFrame(host, 150ms, 62).back() == before);
	host.setSensor(0x51, { 0xfe, 0x10 });
	host.setSensor(0x51, { 0x26, 0xe0, 0x00 });
	CHECK(lastFrame(host, 150ms, 62).back() == doctest::Approx(2 * before).epsilon(0.1));
}

TEST_CASE("sonix: a lamp is lit by its GPIO pins")
{
	for (const auto &[model, off, on] :
	     { std::tuple<const char *, uint8_t, uint8_t>{ "sn9c120+adcm1700", 0x60, 0x64 },
	       { "sn9c105+mt9v111", 0x74, 0x77 } }) {
		Host host(model);
		host.set(0x02, { off });
		CHECK(host.device->camera().registers().at("lamp") == 0);
		host.set(0x02, { on });
		CHECK(host.device->camera().registers().at("lamp") == 1);
	}
	CHECK(!Host("sn9c110+adcm1700").device->camera().registers().contains("lamp"));
}

TEST_CASE("sonix: the SN9C105's microphone needs its GPIO")
{
	Host host("sn9c105+ov7630");
	sim::Camera &camera = host.device->camera();
	REQUIRE(camera.setInterface({}, 2, 1));
	Bytes sound(16);
	CHECK(*camera.isochronous({}, 0x84, sound) == 16);
	CHECK(sound != Bytes(16));
	host.set(0x02, { 0x40 });
	CHECK(*camera.isochronous(1ms, 0x84, sound) == 16);
	CHECK(sound == Bytes(16));
}
