// SPDX-License-Identifier: GPL-2.0-or-later
/* What the camera and the bus can do wrong. */
#include "tests/unit/driver/support.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

/* Probe, start, stream and stop. Returns the first errno, and counts the transfers. */
int lifeCycle(const char *model, const Rig::Config &config, size_t *transfers = nullptr)
{
	auto rig = Rig::create(model, config);
	if (!rig)
		return rig.code();

	Client client(**rig);
	client.setFormat(V4L2_PIX_FMT_GREY, { 160, 120 });
	int code = client.start();
	for (int i = 0; i < 3 && !code; i++)
		code = client.next().code;
	if (!code)
		code = client.stop();
	if (transfers)
		*transfers = (*rig)->transfers().size();
	return code;
}

} // namespace

TEST_CASE("an unplug at any transfer ends in ENODEV")
{
	for (const char *model : kFamilies) {
		size_t transfers = 0;
		REQUIRE(lifeCycle(model, withFaults({}), &transfers) == 0);
		size_t noticed = 0;
		for (size_t n = 1; n <= transfers + 2; n++) {
			const int code = lifeCycle(model, withFaults({ fmt::format("unplug={}", n) }));
			/* A failed stop still counts as stopped. */
			CHECK_MESSAGE((code == ENODEV || code == 0), std::string(model), " at ", n, " gives ",
				      code);
			noticed += code == ENODEV;
		}
		CHECK(noticed + 12 > transfers);
	}
}

TEST_CASE("a stall or a time-out at any transfer after the probe costs no stream")
{
	for (const char *model : kFamilies) {
		size_t transfers = 0;
		REQUIRE(lifeCycle(model, withFaults({}), &transfers) == 0);
		const size_t probe = rigFor(model)->transfers().size();
		for (size_t n = 1; n <= transfers; n++) {
			const bool stall = n % 2;
			const int code = lifeCycle(
				model, withFaults({ fmt::format("{}={}", stall ? "stall" : "timeout", n) }));
			CHECK_MESSAGE((code == 0 || (n <= probe && code == (stall ? EPIPE : ETIMEDOUT))),
				      std::string(model), " at ", n, " gives ", code);
		}
	}
}

TEST_CASE("a bad packet costs one frame and no frame that is known to be broken is delivered")
{
	struct Case {
		const char *model;
		uint32_t fourcc;
		std::vector<const char *> faults;
	};
	/* Only the CPiA2 has a checksum, so on the others a frame of nearly the right length passes. */
	const Case cases[] = {
		{ "sn9c102+ov7630",
		  V4L2_PIX_FMT_GREY,
		  { "lost-packet", "short-packet", "repeat-packet", "false-header" } },
		{ "sn9c103+ov7630",
		  V4L2_PIX_FMT_SN9C10X,
		  { "lost-packet", "short-packet", "repeat-packet", "false-header" } },
		{ "sn9c103+ov7630",
		  V4L2_PIX_FMT_SBGGR8,
		  { "lost-packet", "short-packet", "repeat-packet", "false-header" } },
		{ "sn9c120+ov7630",
		  V4L2_PIX_FMT_MJPEG,
		  { "lost-packet", "short-packet", "repeat-packet", "false-header" } },
		{ "qx5",
		  V4L2_PIX_FMT_GREY,
		  { "lost-packet", "short-packet", "repeat-packet", "corrupt-packet" } },
	};

	for (const Case &one : cases) {
		for (const char *fault : one.faults) {
			INFO(std::string(one.model), " ", std::string(fault));
			const auto rig = rigFor(one.model, withFaults({ fmt::format("{}=967", fault) }));
			Client client(*rig);
			client.setControl(V4L2_CID_AUTOGAIN, 0);
			client.setFormat(one.fourcc, { 320, 240 });
			REQUIRE(client.start() == 0);

			uint32_t last = 0, delivered = 0, spoilt = 0;
			for (const Clock::time_point end = rig->now() + 4s; rig->now() < end; delivered++) {
				const Client::Frame frame = client.next();
				REQUIRE(frame.code == 0);
				last = frame.sequence;
				const Size array = rig->camera().caps().array;
				spoilt += likeness(toRgb(client.format(), frame.bytes), { 320, 240 }, array,
						   Rect::whole(array))
						  .luma < 0.97;
			}

			const camera::Statistics &counts = rig->camera().statistics();
			if (fault == std::string_view("lost-packet") ||
			    (one.model == std::string_view("qx5") &&
			     fault != std::string_view("repeat-packet"))) {
				CHECK(spoilt == 0);
				CHECK(last + 1 > delivered);
			}
			/* Nothing gives a repeat away, and it may spoil too little to show here. */
			if (fault != std::string_view("repeat-packet"))
				CHECK(counts.damaged + spoilt > 0);
			/* Four faults at most, and a header too many makes two pieces of one frame. */
			const bool splits = fault == std::string_view("false-header") ||
					    fault == std::string_view("repeat-packet");
			CHECK(counts.damaged + spoilt <= (splits ? 8 : 4));
		}
	}
}

TEST_CASE("a stream takes the lowest setting that carries it and leaves the top one to a microphone")
{
	const auto alternateFor = [](const char *model, Size size, Interval interval) {
		const auto rig = rigFor(model);
		Client client(*rig);
		client.setFormat(V4L2_PIX_FMT_YUYV, size);
		client.setInterval(interval);
		REQUIRE(client.start() == 0);
		const int alternate = rig->alternate();
		client.stop();
		CHECK(rig->alternate() == 0);
		return alternate;
	};
	CHECK(alternateFor("sn9c102+ov7630", { 640, 480 }, {}) == 8);
	CHECK(alternateFor("sn9c103+ov7630", { 640, 480 }, {}) == 7);
	CHECK(alternateFor("sn9c103+ov7630", { 160, 120 }, { 1, 30 }) == 3);
	CHECK(alternateFor("sn9c103+ov7630", { 160, 120 }, { 1, 10 }) == 1);
}

TEST_CASE("the microphone's pin stays set through probe and start and stop")
{
	const auto rig = rigFor("sn9c105+hv7131r");
	Client client(*rig);
	REQUIRE(client.start() == 0);
	client.stop();

	int writes = 0;
	for (const Transfer &transfer : rig->transfers()) {
		if (!transfer.setup.isRead() && transfer.setup.value <= 2 &&
		    transfer.setup.value + transfer.data.size() > 2) {
			CHECK((transfer.data[2 - transfer.setup.value] & 0x04) != 0);
			writes++;
		}
	}
	CHECK(writes > 2);
}

TEST_CASE("on ENOSPC the stream steps down and slows to fit")
{
	for (const char *model : kFamilies) {
		INFO(std::string(model));
		const auto rig = rigFor(model, withFaults({ "bandwidth=400" }));
		Client client(*rig);
		REQUIRE(client.start() == 0);
		CHECK(rig->camera().packetSize() == 384);
		checkPicture(*rig, client);
	}
}

TEST_CASE("if no setting fits STREAMON gives ENOSPC and a later try works")
{
	const auto rig = rigFor("sn9c102+ov7630", withFaults({ "bandwidth=0", "bandwidth-for=8" }));
	Client client(*rig);
	CHECK(client.start() == ENOSPC);
	int code = ENOSPC;
	for (int attempt = 0; attempt < 8 && code; attempt++)
		code = client.start();
	REQUIRE(code == 0);
	checkPicture(*rig, client);
}

TEST_CASE("an overflowing FIFO lowers the frame rate or the JPEG quality until frames are whole")
{
	/* Noise is as hard as a scene can be. */
	struct Noise : sim::Scene {
		std::shared_ptr<const sim::Picture> picture(Size size, sim::Time) const override
		{
			if (!made) {
				made = std::make_shared<sim::Picture>(
					sim::Picture{ size, std::vector<uint8_t>(3 * size.area()) });
				for (size_t i = 0; i < made->rgb.size(); i++)
					made->rgb[i] =
						(i / 12 + i / (12 * size.width) * 977) * 2654435761U >> 13;
			}
			return made;
		}
		mutable std::shared_ptr<sim::Picture> made;
	};

	for (const auto &[model, size] :
	     { std::pair{ "sn9c103+ov7630", Size{ 320, 240 } }, { "sn9c105+ov7630", Size{ 640, 480 } } }) {
		const std::string name = model;
		INFO(name);
		Rig::Config config = withFaults({ "bandwidth=700" });
		config.simulation.scene = std::make_shared<Noise>();
		config.nodes.frameTimeout = 0s;
		const auto rig = rigFor(model, config);
		Client client(*rig);
		client.setFormat(V4L2_PIX_FMT_GREY, size);
		REQUIRE(client.start() == 0);
		/* Past the first try of the higher rate, which costs frames. */
		rig->run(5s);
		CHECK(rig->camera().statistics().overflows > 0);

		client.next();
		const uint32_t first = client.next().sequence;
		for (uint32_t i = 1; i < 10; i++)
			CHECK(client.next().sequence == first + i);
	}
}

TEST_CASE("the stream carries on after a USB reset and after a stall without an EIO")
{
	for (const char *model : kFamilies) {
		for (const char *fault : { "reset-after=700", "freeze-after=700" }) {
			INFO(std::string(model), " ", std::string(fault));
			const auto rig = rigFor(model, withFaults({ fault }));
			Client client(*rig);
			REQUIRE(client.start() == 0);
			for (const Clock::time_point end = rig->now() + 3s; rig->now() < end;)
				REQUIRE(client.next().code == 0);
			CHECK(rig->camera().statistics().restarts == 1);
			checkPicture(*rig, client);
		}
	}
}

TEST_CASE("time in which the daemon stood still does not count towards the frame timeout")
{
	for (const char *fault : { "reset-after=700", "freeze-after=700" }) {
		INFO(std::string(fault));
		const auto rig = rigFor("sn9c102+ov7630", withFaults({ fault }));
		Client client(*rig);
		REQUIRE(client.start() == 0);
		rig->run(690ms);
		v4l2_buffer buffer{ .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_USERPTR };
		REQUIRE(client.call(VIDIOC_DQBUF, &buffer) == 0);
		REQUIRE(client.call(VIDIOC_QBUF, &buffer) == 0);

		rig->standStill(5s);
		int code = EAGAIN;
		for (int i = 0; i < 1000 && (code = client.call(VIDIOC_DQBUF, &buffer)) == EAGAIN; i++)
			rig->run(4ms);
		CHECK(code == 0);
	}
}

TEST_CASE("calls get their turn while frames come faster than they are decoded")
{
	struct SlowMachine : camera::Camera::Listener {
		Status deliver(uint32_t, Clock::time_point, const Fill &) override
		{
			if (++frames == 1)
				rig->camera().executor().post([this] { framesBeforeCall = frames; });
			if (frames < 20)
				rig->standStill(300ms);
			return {};
		}
		void frameStarted(uint32_t) override {}
		void controlChanged(camera::Entity, uint32_t) override {}
		void stateChanged() override {}

		std::unique_ptr<Rig> rig = rigFor("sn9c102+ov7630");
		int frames = 0, framesBeforeCall = 0;
	} machine;

	machine.rig->camera().setListener(&machine);
	REQUIRE(machine.rig->camera().start());
	machine.rig->run(1s);
	CHECK(machine.frames >= 20);
	CHECK(machine.framesBeforeCall == 1);
	machine.rig->camera().disconnect();
}

TEST_CASE("without frames DQBUF gives EIO after the timeout and with a timeout of 0 waits")
{
	for (const auto timeout : { 3s, 0s }) {
		Rig::Config config = withFaults({ "lost-packet=5" });
		config.nodes.frameTimeout = timeout;
		const auto rig = rigFor("sn9c102+ov7630", config);
		Client client(*rig);
		REQUIRE(client.start() == 0);
		const Clock::time_point start = rig->now();
		CHECK(client.next().code == (timeout == 0s ? ETIME : EIO));
		CHECK((rig->now() - start) / 1s == (timeout == 0s ? 10 : 3));
	}
}

TEST_CASE("an I2C bus that stays busy fails the probe with that reason")
{
	for (const char *model : { "sn9c103+ov7630", "sn9c201+ov7670" }) {
		const auto rig = Rig::create(model, withFaults({ "i2c-busy" }));
		REQUIRE(rig.code() == ETIMEDOUT);
		CHECK(rig.error().reason.find("busy") != std::string::npos);
	}
}

TEST_CASE("lying descriptors give a refusal or a stream")
{
	for (const char *model : kFamilies) {
		for (const char *lie : { "no-video", "huge", "tiny", "malformed" })
			CHECK_MESSAGE(lifeCycle(model, withFaults({ fmt::format("descriptors={}", lie) })) !=
					      0,
				      std::string(model), " ", std::string(lie));
		for (const char *lie : { "reversed", "one-setting" }) {
			const int code = lifeCycle(model, withFaults({ fmt::format("descriptors={}", lie) }));
			CHECK_MESSAGE((code == 0 || code == EIO || code == ENOTSUP), std::string(model), " ",
				      std::string(lie), " gives ", code);
		}
	}
}
