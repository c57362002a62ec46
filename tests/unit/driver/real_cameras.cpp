// SPDX-License-Identifier: GPL-2.0-or-later
/* Ways in which a real camera may differ from a tidy one. Linux's drivers show a picture in each. */
#include <numeric>

#include <libusb.h>

#include "tests/unit/driver/viewer.h"
#include "usb/libusb_ring.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

constexpr Size kVga{ 640, 480 }, kQvga{ 320, 240 }, kSmall{ 160, 120 };

doctest::Approx about(double rate)
{
	return doctest::Approx(rate).scale(0).epsilon(0.05);
}

/* The usual scene, but for the times at which it is too rough for any compression. */
class RoughAtTimes : public sim::Scene
{
public:
	explicit RoughAtTimes(std::function<bool(sim::Time)> rough) : rough_(std::move(rough)) {}

	std::shared_ptr<const sim::Picture> picture(Size size, sim::Time time) const override
	{
		if (!noise_) {
			noise_ = std::make_shared<sim::Picture>(
				sim::Picture{ size, std::vector<uint8_t>(3 * size.area()) });
			for (size_t i = 0; i < noise_->rgb.size(); i++)
				noise_->rgb[i] =
					(i / 12 + i / (12 * size.width) * 977) * 2654435761U & 1 << 20 ? 255
												       : 0;
		}
		return rough_(time) ? noise_ : stillScene().scene->picture(size, {});
	}

private:
	std::function<bool(sim::Time)> rough_;
	mutable std::shared_ptr<sim::Picture> noise_;
};

Rig::Config roughWhen(std::function<bool(sim::Time)> rough)
{
	Rig::Config config = withFaults({ "bandwidth=700" });
	config.simulation.scene = std::make_shared<RoughAtTimes>(std::move(rough));
	config.simulation.prerecorded = false;
	return config;
}

size_t writesIn(const std::vector<Transfer> &transfers)
{
	return std::count_if(transfers.begin(), transfers.end(),
			     [](const Transfer &transfer) { return !transfer.setup.isRead(); });
}

} // namespace

TEST_CASE("the overflow that starting causes costs no frame rate")
{
	for (const char *model : { "sn9c102+ov7630", "sn9c103+ov7630", "sn9c102+tas5110c1b" }) {
		for (const uint32_t fourcc : { V4L2_PIX_FMT_SN9C10X, V4L2_PIX_FMT_SBGGR8 }) {
			INFO(std::string(model));
			Viewer viewer(model, withFaults({}), fourcc,
				      fourcc == V4L2_PIX_FMT_SBGGR8 ? kSmall : kQvga);
			CHECK(viewer.framesPerSecond(1s) == about(30));
			CHECK(viewer.counts().damaged == 0);
		}
	}
}

TEST_CASE("strain codes cost no frame rate and auto-exposure goes on")
{
	for (const char *codes : { "strain-codes=1", "strain-codes=100" }) {
		INFO(std::string(codes));
		Viewer viewer("sn9c103+ov7630", withFaults({ codes, "light=0.4@1500" }));
		viewer.framesPerSecond(500ms);
		const double before = mean(viewer.client.next().bytes);
		CHECK(viewer.framesPerSecond(4s) == about(30));
		CHECK(mean(viewer.client.next().bytes) == doctest::Approx(before).epsilon(0.2));
		CHECK(viewer.counts().strainCodes > 100);
		checkPicture(*viewer.rig, viewer.client);
	}
}

TEST_CASE("a camera that is strained in frame after frame gets more of the bus")
{
	const auto packetSize = [](const char *codes) {
		Viewer viewer("sn9c103+ov7630", withFaults({ codes }), V4L2_PIX_FMT_GREY, kSmall);
		viewer.framesPerSecond(2s);
		return viewer.rig->camera().packetSize();
	};
	CHECK(packetSize("strain-codes=20") > packetSize("strain-codes=1"));
}

TEST_CASE("padded and slightly short frames are delivered in every kind of format")
{
	const std::pair<const char *, uint32_t> cases[] = {
		{ "sn9c103+ov7630", V4L2_PIX_FMT_GREY },   { "sn9c103+ov7630", V4L2_PIX_FMT_SN9C10X },
		{ "sn9c102+ov7630", V4L2_PIX_FMT_SBGGR8 }, { "sn9c120+ov7660", V4L2_PIX_FMT_GREY },
		{ "sn9c105+hv7131r", V4L2_PIX_FMT_MJPEG }, { "qx5", V4L2_PIX_FMT_GREY },
		{ "stv0672+vv6500", V4L2_PIX_FMT_MJPEG },
	};
	for (const auto &one : cases) {
		for (const char *oddity :
		     { "padding=9", "padding=63", "missing-bytes=1", "missing-rows=1" }) {
			INFO(std::string(one.first), " ", one.second, " ", std::string(oddity));
			Viewer viewer(one.first, withFaults({ oddity }), one.second);
			checkPicture(*viewer.rig, viewer.client);
			CHECK(viewer.counts().damaged == 0);
		}
	}
}

TEST_CASE("frames that are far too short are refused and counted by their reason")
{
	for (const char *model : kFamilies) {
		INFO(std::string(model));
		const auto rig = rigFor(model, withFaults({ "missing-bytes=1500" }));
		Client client(*rig);
		client.setFormat(V4L2_PIX_FMT_GREY, rig->camera().caps().sizes.back());
		REQUIRE(client.start() == 0);
		CHECK(client.next().code == EIO);

		const camera::Statistics &counts = rig->camera().statistics();
		CHECK(counts.refused.size() <= 2);
		CHECK(std::accumulate(counts.refused.begin(), counts.refused.end(), uint64_t(),
				      [](uint64_t sum, const auto &entry) { return sum + entry.second; }) ==
		      counts.damaged);
		CHECK(counts.damaged > 10);
	}
}

TEST_CASE("the JPEG quality allows for a sensor that is read in half of the frame interval")
{
	for (const char *model : { "sn9c120+ov7660", "sn9c105+ov7660" }) {
		Viewer viewer(model, withFaults({}), V4L2_PIX_FMT_MJPEG, kVga);
		CHECK(viewer.framesPerSecond(6s) == about(12));
		CHECK(viewer.counts().overflows == 0);
	}
}

TEST_CASE("each JPEG frame gets the quantisers that it was made with")
{
	for (const char *model : { "sn9c120+ov7660", "sn9c120+ov7630", "sn9c120+mi0360" }) {
		INFO(std::string(model));
		const auto rig = rigFor(model, withFaults({}));
		Client client(*rig);
		client.setControl(V4L2_CID_AUTOGAIN, 0);
		client.setFormat(V4L2_PIX_FMT_JPEG, kSmall);
		REQUIRE(client.start() == 0);

		/* The wrong tables would change the contrast by an eighth or more. */
		const auto darkest = [&](std::span<const uint8_t> frame) {
			std::vector<uint8_t> rgb = toRgb(client.format(), frame);
			std::sort(rgb.begin(), rgb.end());
			return mean(std::span(rgb).first(rgb.size() / 4));
		};
		const std::span<const uint8_t> first = client.next().bytes;
		const double expected = darkest(first);
		for (int i = 0; i < 30; i++)
			CHECK(std::abs(darkest(client.next().bytes) - expected) < 3);
		CHECK(client.next().bytes.size() > first.size() * 5 / 4);
	}
}

TEST_CASE("a frame with hidden damage does not move the exposure")
{
	int spoilt = 0;
	for (const char *fault :
	     { "short-packet=211", "short-packet=307", "corrupt-packet=211", "corrupt-packet=307" }) {
		INFO(std::string(fault));
		Viewer viewer("sn9c105+ov7660", withFaults({ fault }));
		viewer.framesPerSecond(1s);
		const auto settings = [&] {
			return std::pair(viewer.client.control(V4L2_CID_EXPOSURE),
					 viewer.client.control(V4L2_CID_GAIN));
		};
		const std::pair<int, int> settled = settings();

		std::vector<double> means;
		for (int i = 0; i < 50; i++) {
			means.push_back(mean(viewer.client.next().bytes));
			REQUIRE((settings() == settled));
		}
		std::sort(means.begin(), means.end());
		spoilt += means.back() - means.front() > 20;
	}
	CHECK(spoilt > 0);
}

TEST_CASE("raw frames get a setting that allows for the blank lines")
{
	Viewer viewer("sn9c103+ov7630", withFaults({}), V4L2_PIX_FMT_SBGGR8, kQvga);
	CHECK(viewer.rig->alternate() == 7);
	CHECK(viewer.framesPerSecond(1s) == about(10));
	CHECK(viewer.counts().overflows == 0);
}

/* As an owner saw it. We keep to gspca's 7.5 fps, so the test sets the sensor's clock itself. */
TEST_CASE("an SN9C103 carries VGA at 10 fps on setting 7 in normal light")
{
	Viewer viewer("sn9c103+ov7630", withFaults({}), V4L2_PIX_FMT_SN9C10X, kVga);
	viewer.client.setControl(V4L2_CID_AUTOGAIN, 0);
	REQUIRE(viewer.rig->camera().writeRegister(bridge::Chip::Sensor, 0x11, 2));
	viewer.framesPerSecond(300ms);
	CHECK(viewer.rig->alternate() == 7);
	CHECK(viewer.framesPerSecond(1s) == about(10));
	CHECK(viewer.counts().overflows == 0);
}

TEST_CASE("the large frames of a dark and noisy scene get through")
{
	Rig::Config config = withFaults({ "noise=4" });
	config.simulation.light = 0.1;
	Viewer viewer("sn9c103+ov7630", config, V4L2_PIX_FMT_SN9C10X, kVga);
	REQUIRE(viewer.client.setControl(V4L2_CID_EXPOSURE_AUTO_PRIORITY, 0) == 0);
	viewer.framesPerSecond(2s);
	CHECK(viewer.framesPerSecond(2s) == about(7.5));
	CHECK(viewer.client.next().bytes.size() > 90'000);
}

TEST_CASE("an HV7131R gives VGA at gspca's rate")
{
	for (const char *model : { "sn9c102+hv7131r", "sn9c103+hv7131r" })
		CHECK(Viewer(model, withFaults({}), V4L2_PIX_FMT_SN9C10X, kVga).framesPerSecond(1s) ==
		      about(14.4));
}

/* It has no gain to give, and gspca's default exposure for it is four frames long. */
TEST_CASE("an MO4000 gives up frame rate for brightness only while it may")
{
	Viewer viewer("sn9c120+mo4000", withFaults({}), V4L2_PIX_FMT_GREY, kSmall);
	CHECK(viewer.brightnessAfter(1s) > 85);
	CHECK(viewer.framesPerSecond(1s) < 25);

	REQUIRE(viewer.client.setControl(V4L2_CID_EXPOSURE_AUTO_PRIORITY, 0) == 0);
	CHECK(viewer.brightnessAfter(1s) > 85);
	CHECK(viewer.framesPerSecond(1s) == about(30));
}

TEST_CASE("a rate that was lowered for a rough scene comes back")
{
	Viewer viewer("sn9c103+ov7630", roughWhen([](sim::Time time) { return time > 2s && time < 4s; }));
	viewer.framesPerSecond(2500ms);
	CHECK(viewer.mode().interval > Interval{ 1, 30 });
	viewer.framesPerSecond(12s);
	CHECK(viewer.framesPerSecond(1s) == about(30));
}

TEST_CASE("a higher rate that does not hold is tried ever less often")
{
	Viewer viewer("sn9c103+ov7630", roughWhen([](sim::Time time) { return time > 1s; }));
	viewer.framesPerSecond(3s);
	const uint64_t before = viewer.counts().overflows;
	const double rate = 1 / viewer.mode().interval.seconds();
	CHECK(viewer.framesPerSecond(25s) > 0.95 * rate);
	CHECK(viewer.counts().overflows > before);
	CHECK(viewer.counts().overflows <= before + 3 * 3);
}

TEST_CASE("an overflow now and then costs only those frames")
{
	Viewer viewer("sn9c103+ov7630",
		      roughWhen([](sim::Time time) { return time > 1s && time % 500ms < 60ms; }));
	CHECK(viewer.framesPerSecond(4s) > 25);
	CHECK(viewer.counts().overflows >= 5);
	CHECK(viewer.mode().interval == Interval{ 1, 30 });
}

TEST_CASE("the button works again after a reset while idle")
{
	for (const char *model : { "sn9c103+ov7630", "sn9c120+ov7660" }) {
		const auto rig = rigFor(model, withFaults({ "reset-idle=500", "button=100" }));
		int presses = 0;
		REQUIRE(rig->hardware().watchButton([&](std::span<const uint8_t>) { presses++; }));
		rig->run(1s);
		const int before = presses;
		rig->run(1s);
		CHECK(presses - before >= 9);
		/* The reset has lit the LED and powered the sensor. */
		CHECK((rig->registers().at("bridge.01") & 0x09) == 0x09);
	}
}

TEST_CASE("a full bus that is reported as ENOMEM makes the stream step down")
{
	for (const char *model : kFamilies) {
		Viewer viewer(model, withFaults({ "bandwidth=400", "bandwidth-enomem" }));
		CHECK(viewer.rig->camera().packetSize() == 384);
	}

	errno = ENOMEM;
	CHECK(usb::check(LIBUSB_ERROR_OTHER, "selecting").code() == ENOMEM);
}

TEST_CASE("red and blue balance move red and blue whichever way the SN9C103 lays out its gains")
{
	for (const std::vector<std::string> &faults : { std::vector<std::string>{}, { "gains-by-colour" } }) {
		for (const sim::Model &model : sim::models()) {
			if (!model.name.starts_with("sn9c103"))
				continue;
			Viewer viewer(model.name, withFaults(faults), V4L2_PIX_FMT_RGB24, kSmall);
			viewer.client.setControl(V4L2_CID_AUTOGAIN, 0);
			viewer.client.setControl(V4L2_CID_AUTO_WHITE_BALANCE, 0);
			const auto colours = [&] {
				for (int i = 0; i < 3; i++)
					viewer.client.next();
				const std::span<const uint8_t> rgb = viewer.client.next().bytes;
				std::array<double, 3> sums{};
				for (size_t i = 0; i < rgb.size(); i++)
					sums[i % 3] += rgb[i];
				return sums;
			};

			for (const int moved : { 0, 2 }) {
				INFO(model.name, " colour ", moved, " with ", faults.size(), " faults");
				const uint32_t id = moved ? V4L2_CID_BLUE_BALANCE : V4L2_CID_RED_BALANCE;
				const int neutral = viewer.client.control(id);
				const std::array<double, 3> before = colours();
				REQUIRE(viewer.client.setControl(id, neutral * 3 / 2) == 0);
				const std::array<double, 3> after = colours();
				viewer.client.setControl(id, neutral);

				CHECK(after[moved] > 1.06 * before[moved]);
				for (const int other : { 1, 2 - moved })
					CHECK(after[other] == doctest::Approx(before[other]).epsilon(0.03));
			}
		}
	}
}

TEST_CASE("the MI sensors stay within what sn9c102 did")
{
	Viewer mi0343("sn9c102+mi0343", withFaults({}));
	mi0343.client.setControl(V4L2_CID_AUTOGAIN, 0);
	REQUIRE(mi0343.client.setControl(V4L2_CID_GAIN, 0) == 0);
	for (const char *gain : { "sensor.2b", "sensor.2c", "sensor.2d", "sensor.2e" })
		CHECK(mi0343.rig->registers().at(gain) == 0x10);

	CHECK(Viewer("sn9c103+mi0360", withFaults({})).rig->registers().at("bridge.02") == 0x44);
}

TEST_CASE("a slow first frame is waited for with the default frame timeout")
{
	for (const char *model : kFamilies) {
		for (const char *delay : { "slow-start=1200", "slow-start=4000" }) {
			INFO(std::string(model), " ", std::string(delay));
			Viewer viewer(model, withFaults({ delay }));
			CHECK(viewer.counts().restarts == 0);
			checkPicture(*viewer.rig, viewer.client);
		}
	}
}

TEST_CASE("a camera that stays silent gives EIO and is waited for ever longer")
{
	const auto rig = rigFor("qx5", withFaults({ "slow-start=8000" }));
	Client client(*rig);
	REQUIRE(client.start() == 0);
	const Clock::time_point start = rig->now();
	CHECK(client.next().code == EIO);
	CHECK((rig->now() - start) / 1s == 7);

	rig->run(8s);
	CHECK(client.next().code == 0);
	CHECK(rig->camera().statistics().restarts == 1);
}

TEST_CASE("a CPiA2 streams although it refuses requests or wakes slowly")
{
	for (const char *model : { "stv0672+vv6410", "qx5" }) {
		for (const char *oddity : { "refuse-mask", "refuse-call", "deaf-asleep", "slow-wake=800" }) {
			INFO(std::string(model), " ", std::string(oddity));
			Viewer viewer(model, withFaults({ oddity }));
			checkPicture(*viewer.rig, viewer.client);
			CHECK(viewer.counts().restarts == 0);
		}
	}
}

TEST_CASE("an idle QX5 is woken to switch a lamp")
{
	const auto rig = rigFor("qx5", withFaults({ "deaf-asleep" }));
	REQUIRE(Client(*rig).setControl(V4L2_CID_ILLUMINATORS_2, 1) == 0);
	CHECK(rig->registers().at("vc.91") == 0x80);
	CHECK(rig->registers().at("system.02") == 0);

	rig->camera().disconnect();
	CHECK(rig->registers().at("vc.91") == 0);
}

TEST_CASE("an idle CPiA2 is woken for a debugger's write to its compressor")
{
	const auto rig = rigFor("qx5", withFaults({ "deaf-asleep" }));
	REQUIRE(rig->camera().writeRegister(bridge::Chip::Bridge, 0x191, 0x40));
	CHECK(rig->registers().at("vc.91") == 0x40);
}

TEST_CASE("a QX5 is asked for what Linux asks and is left as Linux leaves it")
{
	Viewer viewer("qx5", withFaults({}), V4L2_PIX_FMT_MJPEG, kVga);
	CHECK(viewer.rig->registers().at("vc.d9") == 37);
	CHECK(viewer.rig->registers().at("vp.15") == 0x10);

	viewer.rig->transfers().clear();
	REQUIRE(viewer.client.setControl(V4L2_CID_ILLUMINATORS_1, 1) == 0);
	CHECK(writesIn(viewer.rig->transfers()) == 2);

	REQUIRE(viewer.client.stop() == 0);
	for (const char *name : { "vc.a9", "vc.b0", "vc.b1", "vc.b2", "vc.b3" })
		CHECK(viewer.rig->registers().at(name) == 0);
}
