// SPDX-License-Identifier: GPL-2.0-or-later
/* What only the SN9C201 and SN9C202 have. models.cpp runs them beside the others. */
#include <cmath>
#include <fstream>

#include "base/text.h"
#include "bridge/sn9c20x/framer.h"
#include "tests/unit/driver/viewer.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

using Bytes = std::vector<uint8_t>;

constexpr Size kSxga{ 1280, 1024 }, kVga{ 640, 480 }, kSmall{ 160, 120 };

/* The video node's gamma is the software's. */
void setOnBridge(Rig &rig, uint32_t id, int value)
{
	const camera::ControlChange change{ camera::Entity::Bridge, id, value };
	REQUIRE(rig.camera().setControls({ &change, 1 }));
}

Bytes header(uint8_t flags = 0)
{
	Bytes bytes{ 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96, flags };
	bytes.resize(64);
	return bytes;
}

/* The frames after the first header. */
std::vector<bridge::Frame> cut(const bridge::sonix::Payload &payload, const std::vector<Bytes> &packets)
{
	std::vector<bridge::Frame> frames;
	bridge::sn9c20x::PacketFramer framer(payload, [&](bridge::Frame &frame) { frames.push_back(frame); });
	framer.feed({ header() });
	frames.clear();
	for (const Bytes &packet : packets)
		framer.feed({ packet });
	return frames;
}

} // namespace

TEST_CASE("sn9c20x: a header counts only at the start of a packet and data may follow it")
{
	Bytes lookalike = header(), followed = header();
	lookalike.insert(lookalike.begin(), 1);
	followed.push_back(7);
	const auto frames =
		cut({ 100 }, { lookalike, followed, { 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 }, header() });
	REQUIRE(frames.size() == 2);
	CHECK(frames[0].data == lookalike);
	CHECK(frames[1].data == Bytes{ 7, 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 });
}

TEST_CASE("sn9c20x: the overflow flag spoils a JPEG frame and a raw one only if data is missing")
{
	CHECK(cut({ 100 }, { Bytes(10), header(8) })[0].overflowed);
	const auto raw = cut({ 400, 0, 400, 100 }, { Bytes(300), header(8), Bytes(200), header(8) });
	CHECK(!raw[0].damage);
	CHECK(raw[1].overflowed);
}

TEST_CASE("sn9c20x: all 37 USB IDs are known with their sensors and buttons and torches")
{
	const auto path = referenceFile("usb-ids-sn9c20x.tsv");
	if (!path)
		return;
	std::ifstream table(*path);
	int ids = 0;
	for (std::string line; std::getline(table, line);) {
		const std::vector<std::string_view> fields = split(line, '\t');
		if (!usb::parseId(fields[0]))
			continue;
		ids++;
		INFO(line);
		Session session(fields[0]);
		const bridge::Capabilities &caps = session.rig->camera().caps();
		CHECK(fields[1].find(caps.sensorName) != std::string::npos);
		CHECK(caps.hasButton == !fields[3].ends_with("no button"));
		CHECK(bool(caps.defaults.bridge.find(V4L2_CID_FLASH_LED_MODE)) == (fields[3] == "torch"));
	}
	CHECK(ids == 37);
}

TEST_CASE("sn9c20x: the LED shines during a stream only however it is wired")
{
	for (const char *id : { "0c45:627b", "0c45:62bb" }) {
		Session session(id);
		CHECK(session.rig->registers().at("led") == 0);
		session.start(V4L2_PIX_FMT_GREY, kSmall);
		CHECK(session.rig->registers().at("led") == 1);
		REQUIRE(session.client.stop() == 0);
		CHECK(session.rig->registers().at("led") == 0);
	}
}

TEST_CASE("sn9c20x: the torch burns while its control is on and the camera streams")
{
	Session session("0c45:6242");
	const auto torch = [&] { return session.rig->registers().at("torch"); };
	CHECK(session.client.setControl(V4L2_CID_FLASH_LED_MODE, V4L2_FLASH_LED_MODE_FLASH) == EINVAL);
	REQUIRE(session.client.setControl(V4L2_CID_FLASH_LED_MODE, V4L2_FLASH_LED_MODE_TORCH) == 0);
	for (int stream = 0; stream < 2; stream++) {
		CHECK(torch() == 0);
		session.start(V4L2_PIX_FMT_GREY, kSmall);
		CHECK(torch() == 1);
		REQUIRE(session.client.stop() == 0);
	}

	session.start(V4L2_PIX_FMT_GREY, kSmall);
	REQUIRE(session.client.setControl(V4L2_CID_FLASH_LED_MODE, V4L2_FLASH_LED_MODE_NONE) == 0);
	CHECK(torch() == 0);
}

TEST_CASE("sn9c20x: the sensor turns the picture in the laptops that have it upside down")
{
	const bridge::Machine laptop{ .boardVendor = "MSI\n", .board = "MS-1632\n" };
	const auto luma = [](const char *id, const bridge::Machine &machine, uint32_t fourcc) {
		Rig::Config config = withFaults({ "upside-down" });
		config.attach.machine = machine;
		Session session(id, config);
		CHECK(session.client.control(V4L2_CID_VFLIP) == 0);
		session.start(fourcc, kSmall);
		const Likeness found = session.likenessAfter(3);
		return std::min(found.luma, found.colour);
	};

	for (const char *id : { "0c45:624f", "0c45:627b" }) {
		for (const uint32_t fourcc : { V4L2_PIX_FMT_JPEG, V4L2_PIX_FMT_SBGGR8 })
			CHECK(luma(id, laptop, fourcc) > 0.8);
		CHECK(luma(id, { .boardVendor = "MSI\n", .board = "MS-1631\n" }, V4L2_PIX_FMT_JPEG) < 0.7);
	}
	/* Another camera that is plugged into such a laptop. */
	CHECK(luma("0c45:6251", laptop, V4L2_PIX_FMT_JPEG) < 0.7);
}

TEST_CASE("sn9c20x: a sensor that is not the expected one is driven if gspca would and nobody else can")
{
	/* gspca does not ask an MT9M111 who it is. */
	Rig::Config config = withFaults({});
	Session trusted("0c45:6242+mt9m112", config);
	trusted.start(V4L2_PIX_FMT_RGB24, kSmall);
	checkPicture(*trusted.rig, trusted.client);

	config.attach.takenFromKernel = true;
	const auto givenBack = Rig::create("0c45:6242+mt9m112", config);
	REQUIRE(givenBack.code() == ENOTSUP);
	CHECK(givenBack.error().reason.ends_with("--force-model 0c45:6242=sn9c201+mt9m111"));

	/*
	 * It refuses these three too: at another address, with another identity, and
	 * none that it probes for.
	 */
	config.attach.takenFromKernel = false;
	for (const char *camera : { "0c45:6248+ov7660", "0c45:6240+mt9m111", "0c45:6270+mt9m111" }) {
		const auto refused = Rig::create(camera, config);
		REQUIRE(refused.code() == ENOTSUP);
		CHECK(refused.error().reason.find("asked for") != std::string::npos);
	}
}

TEST_CASE("sn9c20x: a forced model replaces the probe unless it is another family's")
{
	Rig::Config config = withFaults({});
	config.attach.model = "sn9c202+ov7660";
	Session forced("0c45:6248+ov7660", config);
	forced.start(V4L2_PIX_FMT_RGB24, kSmall);
	checkPicture(*forced.rig, forced.client);
	CHECK(rigFor("sn9c102+ov7630", config)->camera().caps().sensorName == "OV7630");

	config.attach.model = "sn9c103+pas202b";
	CHECK(rigFor("sn9c201+ov9650", config)->camera().caps().sensorName == "OV9650");
	CHECK(bridge::checkModel("sn9c201+mt9v112"));
	CHECK(bridge::checkModel("sn9c201+pas202b").code() == EINVAL);
}

TEST_CASE("sn9c20x: a crop shows its part of the scene in either readout and can be panned")
{
	for (const char *model : { "sn9c201+soi968", "sn9c201+mt9m111", "sn9c201+mt9m001" }) {
		for (const Size size : { kVga, kSmall }) {
			INFO(std::string(model), " ", size.width);
			Session session(model);
			REQUIRE(session.client.setCrop({ 100, 62, 640, 480 }) == 0);
			session.start(V4L2_PIX_FMT_RGB24, size);
			checkPicture(*session.rig, session.client);

			const bridge::Mode before = session.mode();
			REQUIRE(session.client.setCrop({ 602, 440, 640, 480 }) == 0);
			CHECK(session.client.crop() == Rect{ 602, 440, 640, 480 });
			CHECK(session.mode().size == before.size);
			checkPicture(*session.rig, session.client);
		}
	}
}

TEST_CASE("sn9c20x: 1280x1024 is delivered from frames of 1023 rows")
{
	Session session("sn9c201+ov9650", withFaults({ "missing-rows=1" }));
	for (const uint32_t fourcc : { V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_RGB24 }) {
		session.start(fourcc, kSxga);
		checkPicture(*session.rig, session.client, 2);
		REQUIRE(session.client.stop() == 0);
	}
	CHECK(session.counts().damaged == 0);
}

TEST_CASE("sn9c20x: the hue turns the colours and leaves the brightness")
{
	Session session("sn9c201+ov7670");
	session.client.setControl(V4L2_CID_AUTO_WHITE_BALANCE, 0);
	session.start(V4L2_PIX_FMT_RGB24, kSmall);
	CHECK(session.likenessAfter(3).colour > 0.8);
	REQUIRE(session.client.setControl(V4L2_CID_HUE, 180) == 0);
	const Likeness turned = session.likenessAfter(3);
	CHECK(turned.colour < -0.8);
	CHECK(turned.luma > 0.9);
}

TEST_CASE("sn9c20x: the picture controls also act on 1280x1024 which bypasses the bridge's")
{
	Session session("sn9c201+ov9650");
	session.start(V4L2_PIX_FMT_GREY, kSxga);
	const double usual = mean(session.after(3));
	CHECK(usual > 85);
	CHECK(usual < 145);
	for (const uint32_t id : { V4L2_CID_BRIGHTNESS, V4L2_CID_CONTRAST, V4L2_CID_GAMMA }) {
		INFO(id);
		const int initial = session.rig->camera().controls(camera::Entity::Bridge)[id];
		setOnBridge(*session.rig, id, initial + 64);
		CHECK(mean(session.after(1)) > usual + 8);
		setOnBridge(*session.rig, id, initial);
	}
}

TEST_CASE("sn9c20x: automatic exposure holds still at the ends of the picture controls")
{
	for (const uint32_t id : { V4L2_CID_BRIGHTNESS, V4L2_CID_CONTRAST, V4L2_CID_GAMMA }) {
		for (const int value : { 0, 255 }) {
			INFO(id, " at ", value);
			Session session("sn9c201+ov7660");
			setOnBridge(*session.rig, id, value);
			session.start(V4L2_PIX_FMT_GREY, kSmall);
			const double level = mean(session.after(30));
			CHECK(level > 20);
			CHECK(level < 245);
			for (int frame = 0; frame < 10; frame++)
				CHECK(std::abs(mean(session.after(1)) - level) < 6);
		}
	}
}

TEST_CASE("sn9c20x: the quality control sets the size of JPEG frames during a stream")
{
	Session session("sn9c201+ov7660");
	session.start(V4L2_PIX_FMT_JPEG, kVga);
	const size_t usual = session.after(4).size();
	for (const int quality : { 50, 90, 50 }) {
		REQUIRE(session.client.setControl(V4L2_CID_JPEG_COMPRESSION_QUALITY, quality) == 0);
		CHECK(session.likenessAfter(3).luma > 0.9);
		const double change = double(session.after(1).size()) / double(usual);
		CHECK((quality < 80 ? change < 0.8 : change > 1.2));
	}
}

TEST_CASE("sn9c20x: a stream has the quality that was set since the last one")
{
	const auto contrastAt50 = [](bool afterAStream) {
		Session session("sn9c201+ov7660");
		if (afterAStream) {
			session.start(V4L2_PIX_FMT_JPEG, kSmall);
			session.after(3);
			REQUIRE(session.client.stop() == 0);
		}
		REQUIRE(session.client.setControl(V4L2_CID_JPEG_COMPRESSION_QUALITY, 50) == 0);
		session.start(V4L2_PIX_FMT_JPEG, kSmall);
		const Bytes rgb = toRgb(session.client.format(), session.after(10));
		double sum = 0;
		for (const uint8_t level : rgb)
			sum += std::abs(level - 128);
		return sum / double(rgb.size());
	};
	/* Data that were quantised with other tables than the header's come out with another contrast. */
	CHECK(contrastAt50(true) == doctest::Approx(contrastAt50(false)).epsilon(0.1));
}

TEST_CASE("sn9c20x: a manual exposure is the same time at every frame rate")
{
	for (const char *model : { "sn9c201+ov7670", "sn9c201+mt9v011" }) {
		Session session(model);
		REQUIRE(session.client.setControl(V4L2_CID_AUTOGAIN, 0) == 0);
		REQUIRE(session.client.setControl(V4L2_CID_EXPOSURE, 200) == 0);
		const auto levelAt = [&](Interval interval) {
			session.client.setFormat(V4L2_PIX_FMT_SBGGR8, kSmall);
			REQUIRE(session.client.setInterval(interval) == 0);
			REQUIRE(session.client.start() == 0);
			const double level = mean(session.after(2));
			REQUIRE(session.client.stop() == 0);
			return level;
		};
		CHECK(levelAt({ 1, 10 }) == doctest::Approx(levelAt({ 1, 30 })).epsilon(0.03));
	}
}

TEST_CASE("sn9c20x: a camera without a button that has lost its set-up while idle starts at once")
{
	Session session("0c45:624f", withFaults({ "reset-idle=1000" }));
	session.rig->run(2s);
	const Clock::time_point start = session.rig->now();
	session.start(V4L2_PIX_FMT_RGB24, kSmall);
	checkPicture(*session.rig, session.client);
	CHECK(session.rig->now() - start < 2s);
}

TEST_CASE("sn9c20x: on a full-speed port every sensor shows the scene in the sizes that are listed")
{
	for (const sim::Model &model : modelsToTry()) {
		if (!model.name.starts_with("sn9c201"))
			continue;
		Session session(model.name, withFaults({ "full-speed" }));
		const bridge::Capabilities &caps = session.rig->camera().caps();
		const std::vector<Size> sizes =
			camera::listedSizes(caps, *camera::findPixelFormat(caps, V4L2_PIX_FMT_RGB24));
		REQUIRE(!sizes.empty());
		for (const Size size : sizes) {
			INFO(model.name, " ", size.width);
			session.start(V4L2_PIX_FMT_RGB24, size);
			checkPicture(*session.rig, session.client, 3);
			REQUIRE(session.client.stop() == 0);
		}
	}
}

TEST_CASE("sn9c20x: both chips' registers can be read and written for debugging")
{
	Session session("sn9c201+mt9m111");
	camera::Camera &camera = session.rig->camera();
	CHECK(*camera.readRegister(bridge::Chip::Sensor, 0x00) == 0x143a);
	REQUIRE(camera.writeRegister(bridge::Chip::Bridge, 0x11ff, 0x5a));
	CHECK(*camera.readRegister(bridge::Chip::Bridge, 0x11ff) == 0x5a);
	for (const uint32_t outside : { 0x0fff, 0x1200 })
		CHECK(camera.readRegister(bridge::Chip::Bridge, outside).code() == EINVAL);

	/* A page that was left selected does not take the next exposure. */
	session.start(V4L2_PIX_FMT_GREY, kSmall);
	REQUIRE(session.client.setControl(V4L2_CID_AUTOGAIN, 0) == 0);
	const double before = mean(session.after(3));
	REQUIRE(camera.writeRegister(bridge::Chip::Sensor, 0xf0, 1));
	REQUIRE(session.client.setControl(V4L2_CID_EXPOSURE, 20) == 0);
	CHECK(mean(session.after(3)) < before / 2);
}
