// SPDX-License-Identifier: GPL-2.0-or-later
#include <condition_variable>
#include <deque>

#include "sim/bus.h"
#include "tests/unit/sim/host.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

constexpr char kModel[] = "sn9c102+ov7630";

Recorder record(std::vector<std::string> faults)
{
	Host host(kModel, std::move(faults));
	setUpOv7630(*host.device);
	host.capture(100ms);
	return host.sink;
}

/* Keeps what the bus's thread reports, for the test's thread to wait on. */
struct Witness : usb::Bus::Listener, usb::PacketSink {
	template<class Change>
	void note(const Change &change)
	{
		const std::scoped_lock lock(mutex);
		change();
		changed.notify_all();
	}

	template<class Condition>
	bool await(const Condition &condition)
	{
		std::unique_lock lock(mutex);
		return changed.wait_for(lock, 60s, condition);
	}

	void arrived(std::unique_ptr<usb::Device> device) override
	{
		note([&] { devices.push_back(std::move(device)); });
	}
	void left(const std::string &port) override
	{
		note([&] { departures.push_back(port); });
	}
	void packet(const usb::Packet &packet) override
	{
		note([&] { recorder.packet(packet); });
	}
	void streamBroke(int code) override
	{
		note([&] { recorder.streamBroke(code); });
	}

	std::mutex mutex;
	std::condition_variable changed;
	Recorder recorder;
	std::vector<std::string> departures;
	std::deque<std::unique_ptr<usb::Device>> devices;
};

} // namespace

TEST_CASE("faults: a bad one is refused in one line")
{
	for (const char *text : { "nonsense\n", "stall", "stall=0", "stall=x", "i2c-busy=1", "3:stall=1",
				  "0:stall=1", "descriptors=x", "light=2", "light=nan@5", "light=@5", "" }) {
		const auto faults = sim::parseFaults({ text }, 2);
		REQUIRE(!faults);
		CHECK(faults.error().reason.find('\n') == std::string::npos);
	}
	CHECK(sim::parseFaults({ "x" }, 1).error().reason.find("lost-packet") != std::string::npos);

	const auto faults = sim::parseFaults({ "2:stall=7", "timeout=3" }, 2).take();
	CHECK(!faults[0].stall);
	CHECK(faults[1].stall == 7);
	CHECK(faults[0].timeout == 3);
}

TEST_CASE("faults: packets are damaged")
{
	const Recorder clean = record({});
	CHECK(clean.lost == 0);
	/* Packets in the blank lines hold no data. */
	CHECK(record({ "lost-packet=10" }).lost == 9);
	CHECK(record({ "short-packet=10" }).bytes.size() ==
	      doctest::Approx(clean.bytes.size() * 0.95).epsilon(0.01));
	for (const char *fault : { "corrupt-packet=10", "repeat-packet=10", "false-header=10" })
		CHECK(record({ fault }).bytes != clean.bytes);
	CHECK(clean.bytes.back() != 0);
	CHECK(record({ "light=0@0" }).bytes.back() == 0);
	CHECK(record({ "light=0@200" }).bytes == clean.bytes);
}

TEST_CASE("faults: the Nth transfer fails")
{
	Host host(kModel, { "stall=2", "timeout=3", "unplug=6" });
	for (const int code : { 0, EPIPE, ETIMEDOUT, 0 })
		CHECK(write(*host.device, 0x14, { 0 }).code() == code);
	host.start();
	CHECK(write(*host.device, 0x14, { 0 }).code() == ENODEV);
	host.device->run(1ms);
	CHECK(host.sink.broken == ENODEV);
	CHECK(host.device->selectAlternate(0).code() == ENODEV);
}

TEST_CASE("faults: the serial bus stays busy")
{
	CHECK((Host(kModel).get(0x08)[0] & 0x04));
	CHECK(!(Host(kModel, { "i2c-busy" }).get(0x08)[0] & 0x04));
}

TEST_CASE("faults: bandwidth is refused")
{
	Host host(kModel, { "bandwidth=512", "bandwidth-for=2" });
	CHECK(host.device->selectAlternate(5).code() == ENOSPC);
	CHECK(host.device->selectAlternate(4));
	CHECK(host.device->selectAlternate(8).code() == ENOSPC);
	CHECK(host.device->selectAlternate(8));
}

TEST_CASE("faults: descriptors lie")
{
	const auto sizes = [](const std::string &kind) {
		return Host(kModel, { "descriptors=" + kind }).device->description().packetSizes;
	};
	CHECK(sizes("no-video") == std::vector<uint16_t>(9));
	CHECK(sizes("huge") == std::vector<uint16_t>(9));
	CHECK(sizes("tiny") == std::vector<uint16_t>(9, 1));
	CHECK(sizes("reversed").at(1) == 1023);
	CHECK(sizes("one-setting").size() == 1);
	CHECK(!sim::ManualDevice::create(kModel, { .faults = { "descriptors=malformed" } }));
	CHECK(Host(kModel, { "hostile-product" }).device->description().product.find('\n') !=
	      std::string::npos);
}

TEST_CASE("faults: a reset and a freeze come once")
{
	Host reset(kModel, { "reset-after=50" });
	setUpOv7630(*reset.device);
	reset.capture();
	CHECK(reset.sink.broken == ECONNRESET);
	CHECK(reset.device->camera().registers().empty());
	setUpOv7630(*reset.device);
	CHECK(reset.capture().size() == 4);

	Host frozen(kModel, { "freeze-after=50" });
	setUpOv7630(*frozen.device);
	CHECK(frozen.capture().size() == 1);
	CHECK(frozen.sink.broken == 0);
	CHECK(frozen.capture().size() == 4);
}

TEST_CASE("faults: the button is pressed")
{
	Bytes reports;
	Host host(kModel, { "button=20" });
	REQUIRE(host.device->watchButton(
		[&](std::span<const uint8_t> report) { reports.push_back(report[0]); }));
	host.device->run(70ms);
	CHECK(reports == Bytes{ 1, 1, 1 });
}

TEST_CASE("faults: a press of an unplugged camera's button is lost")
{
	const auto ports =
		sim::createPorts({ kModel }, { .faults = { "unplug-after=10", "replug=5" } }).take();
	sim::Port &port = *ports[0];
	REQUIRE(port.poll(10ms) == sim::Port::Event::Unplugged);
	port.pressButton();
	REQUIRE(port.poll(15ms) == sim::Port::Event::Replugged);
	CHECK(!port.interrupt());
	port.pressButton();
	CHECK(port.interrupt());
}

TEST_CASE("faults: a camera comes back as often as it is told")
{
	using enum sim::Port::Event;
	const auto ports = sim::createPorts({ kModel },
					    { .faults = { "unplug-after=10", "replug=5", "replug-count=1" } })
				   .take();
	std::vector<sim::Port::Event> events;
	sim::Time now{};
	while (ports[0]->deadline() && events.size() < 10)
		events.push_back(ports[0]->poll(now = *ports[0]->deadline()).value());
	CHECK(events == std::vector{ Unplugged, Replugged, Unplugged });
	CHECK(now == 25ms);
}

TEST_CASE("bus: a manual device's present is on the clock of its packets")
{
	Host host(kModel);
	host.capture(1s);
	CHECK(host.device->busTime() == host.sink.times.back());
}

TEST_CASE("bus: one camera streams and is replugged while another stays")
{
	const auto bus =
		sim::createBus({ kModel, "qx5" },
			       { .prerecorded = true, .faults = { "1:unplug-streaming=50", "replug=1" } })
			.take();
	Witness witness;
	REQUIRE(bus->start(witness));
	usb::Device &device = *witness.devices.at(0);
	CHECK(witness.devices.at(1)->description().port == "sim-2");

	setUpOv7630(device);
	CHECK(device.selectAlternate(8));
	CHECK(device.startVideo(witness));
	const bool cameBack = witness.await([&] { return witness.devices.size() == 3; });
	bus->stop();
	REQUIRE(cameBack);

	CHECK(witness.departures == std::vector<std::string>{ "sim-1" });
	CHECK(witness.recorder.broken == ENODEV);
	CHECK(witness.recorder.times.back() - witness.recorder.times.front() == 50ms);
	CHECK(witness.recorder.bytes.size() > 160 * 120);
	CHECK(device.claim(false).code() == ENODEV);
	CHECK(witness.devices[1]->claim(false));
	CHECK(witness.devices[2]->claim(false));
}
