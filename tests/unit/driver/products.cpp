// SPDX-License-Identifier: GPL-2.0-or-later
/* Every USB ID, and how its sensor is found. */
#include <fstream>
#include <set>

#include "base/text.h"
#include "bridge/catalog.h"
#include "bridge/sonix/wiring.h"
#include "tests/unit/driver/viewer.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

constexpr Size kSmall{ 160, 120 };

} // namespace

TEST_CASE("all 69 USB IDs of the sn9c102 document are known and none twice")
{
	std::set<std::string> known;
	for (const bridge::KnownCamera &camera : bridge::knownCameras())
		CHECK(known.insert(usb::toString(camera.id)).second);

	const auto path = referenceFile("spec/sn9c102.txt");
	if (!path)
		return;
	std::ifstream document(*path);
	int ids = 0;
	for (std::string line; std::getline(document, line);) {
		if (line.size() == 13 && line.starts_with("0x") && line.substr(6, 3) == " 0x") {
			CHECK(known.contains(line.substr(2, 4) + ":" + line.substr(9)));
			ids++;
		}
	}
	CHECK(ids == 69);
}

TEST_CASE("each USB ID streams or is refused with the probe's answers")
{
	for (const bridge::KnownCamera &known : bridge::knownCameras()) {
		const std::string id = usb::toString(known.id);
		INFO(id);
		auto rig = Rig::create(id, { stillScene() });
		if (!rig) {
			CHECK((!known.driven || known.sensor.empty()));
			CHECK(rig.code() == ENOTSUP);
			CHECK(rig.error().reason.find("OV7630 at 21: ") != std::string::npos);
			continue;
		}

		CHECK(known.driven);
		Client client(**rig);
		client.setFormat(V4L2_PIX_FMT_RGB24, { 160, 120 });
		REQUIRE(client.start() == 0);
		checkPicture(**rig, client);
	}
}

TEST_CASE("every USB ID of gspca's SONiX drivers settles its exposure in dim and in bright light")
{
	int cameras = 0;
	for (const bridge::KnownCamera &known : bridge::knownCameras()) {
		if (!known.inKernel || !known.bridge.starts_with("SN9C"))
			continue;
		cameras++;
		for (const double light : { 0.3, 4.0 }) {
			INFO(usb::toString(known.id), " in light ", light);
			Rig::Config config = withFaults({});
			config.simulation.light = light;
			Viewer viewer(usb::toString(known.id), config, V4L2_PIX_FMT_GREY, kSmall);
			viewer.framesPerSecond(1s);
			const double level = mean(viewer.client.next().bytes);
			CHECK(level > 85);
			CHECK(level < 145);
			viewer.framesPerSecond(500ms);
			CHECK(std::abs(mean(viewer.client.next().bytes) - level) < 6);
		}
	}
	CHECK(cameras == 61 + 37);
}

TEST_CASE("each sensor that gspca probes for is found behind every USB ID at which it asks")
{
	const std::pair<std::string_view, std::string_view> standIns[] = {
		{ "MI0360", "MT9V111" }, { "MI0360", "MI0360B" }, { "OV7630", "SOI768" },
		{ "OV7648", "PO1030" },  { "PO2030N", "GC0307" },
	};
	int cameras = 0;
	for (const bridge::KnownCamera &known : bridge::knownCameras()) {
		const bool bayer = known.bridge == "SN9C102" || known.bridge == "SN9C103";
		for (const auto &[usual, found] : standIns) {
			if (bayer || !known.inKernel || known.sensor != usual)
				continue;
			const std::string model = usb::toString(known.id) + "+" + lowerCase(found);
			INFO(model);
			Viewer viewer(model, withFaults({}), V4L2_PIX_FMT_RGB24, kSmall);
			CHECK(viewer.rig->camera().caps().sensorName == found);
			checkPicture(*viewer.rig, viewer.client);
			cameras++;
		}
	}
	CHECK(cameras == 21);
}

TEST_CASE("a sensor that does not answer is taken on trust unless a kernel driver can have the camera back")
{
	/* Nobody asks at this sensor's address. */
	constexpr char kCamera[] = "0c45:613a+om6802";
	Rig::Config config{ stillScene() };
	CHECK(rigFor(kCamera, config)->camera().caps().sensorName == "OV7648");

	config.attach.takenFromKernel = true;
	const auto refused = Rig::create(kCamera, config);
	REQUIRE(refused.code() == ENOTSUP);
	CHECK(refused.error().reason.ends_with("--force-model 0c45:613a=sn9c120+ov7648"));
}

TEST_CASE("a forced model replaces the probe")
{
	Rig::Config config{ stillScene() };
	config.attach.model = "sn9c103+pas202b";
	CHECK(rigFor("sn9c102+ov7630", config)->device().cardName(ioctl::NodeKind::Video) ==
	      "SN9C103+PAS202B");
}

TEST_CASE("a host that cannot give a sensor its bus is refused")
{
	const sensor::Recipe &tas = bridge::sonix::findPair(bridge::sonix::kSn9c102, "tas5110c1b")->recipe();
	const auto refusal = [&](auto change) {
		sensor::HostBus host = bridge::sonix::kSn9c102.bus;
		change(host);
		const Status status = sensor::negotiate(tas, host);
		return status ? "" : status.error().reason;
	};

	CHECK(refusal([](auto &) {}).empty());
	CHECK(refusal([](auto &host) { host.clocksMHz = host.clocksMHz.first(1); }).find("clock") !=
	      std::string::npos);
	CHECK(refusal([](auto &host) { host.polarities = 0; }).find("polarity") != std::string::npos);
	CHECK(refusal([](auto &host) { host.timing = 0; }).find("sync signals") != std::string::npos);
	CHECK(refusal([](auto &host) { host.dataBits = 4; }).find("data lines") != std::string::npos);
	CHECK(refusal([](auto &host) { host.threeWire = false; }).find("three-wire") != std::string::npos);
	CHECK(!sensor::negotiate(tas, bridge::sonix::kSn9c120.bus));
}

TEST_CASE("a camera's lamp follows its control and goes out with the stream")
{
	for (const char *model : { "sn9c105+mt9v111", "sn9c120+adcm1700" }) {
		INFO(std::string(model));
		Viewer viewer(model, withFaults({}), V4L2_PIX_FMT_RGB24, kSmall);
		CHECK(viewer.rig->registers().at("lamp") == 0);
		REQUIRE(viewer.client.setControl(V4L2_CID_ILLUMINATORS_1, 1) == 0);
		CHECK(viewer.rig->registers().at("lamp") == 1);
		REQUIRE(viewer.client.stop() == 0);
		CHECK(viewer.rig->registers().at("lamp") == 0);
		REQUIRE(viewer.client.start() == 0);
		CHECK(viewer.rig->registers().at("lamp") == 1);
		checkPicture(*viewer.rig, viewer.client);
		REQUIRE(viewer.client.setControl(V4L2_CID_ILLUMINATORS_1, 0) == 0);
		CHECK(viewer.rig->registers().at("lamp") == 0);
	}
	for (const char *model : { "sn9c120+mt9v111", "sn9c110+adcm1700" })
		CHECK(Client(*rigFor(model)).setControl(V4L2_CID_ILLUMINATORS_1, 1) == EINVAL);
}
