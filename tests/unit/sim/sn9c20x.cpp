// SPDX-License-Identifier: GPL-2.0-or-later
/* What the kernel's driver cannot judge. Its pictures from each sensor are in tests/e2e/test_kernel.py. */
#include <numeric>

#include "tests/unit/sim/host.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

constexpr size_t kHeader = 64;
constexpr uint8_t kJpeg = 0x24, kRaw = 0x2d, kTiles = 0x2f;

/* An OV9650 at 160x120, set up much as gspca does it. */
class Sn9c201 : public Host
{
public:
	explicit Sn9c201(uint8_t format, std::vector<std::string> faults = {})
		: Host("sn9c201+ov9650", std::move(faults))
	{
		serial = 0x10c0;
		set(0x1188, { 0x87, 0xa0 });
		set(0x1180, { 1, 0, 7, 0, 40, 60 });
		set(0x118c, { 0x20, 0x20, 0x20, 0x20 });
		set(0x1190, { 0, 16, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240, 255 });
		set(0x10e0, { format, 16, 0, 32, 0, 16, 0, 0, 0, 0, 0, 32, 0 });
		set(0x10fb, { 0, 40, 0, 60, 0 });
		setSensor(0x30, { 0x10, 100, 0x80, 0x45, 0xc2 });
		set(0x1061, { 0x03 });
	}

	Chunk last(sim::Time duration = 150ms, int alternate = 8)
	{
		const auto all = capture(duration, kHeader, alternate);
		REQUIRE(!all.empty());
		return all.back();
	}
};

} // namespace

TEST_CASE("sn9c20x: descriptors are those of real cameras")
{
	for (const auto &[id, length] : { std::pair("0c45:624f", 279u), { "045e:00f4", 382u } }) {
		const Host host(id);
		const usb::Description &description = host.device->description();
		CHECK(description.descriptors.size() == 18 + length);
		CHECK(description.hasAudio == (length > 279));
		CHECK(description.product == "USB20 Camera    ");
		CHECK(description.packetSizes.at(7) == 2 * 900);
		CHECK(description.packetSizes.at(8) == 3 * 1024);
	}
}

TEST_CASE("sn9c20x: sensors tell their identity once they have a clock")
{
	const struct {
		const char *model;
		uint8_t address, number;
		int identity;
	} sensors[] = {
		{ "0c45:6240", 0x5d, 0x00, 0x8431 }, { "0c45:6280", 0x5d, 0x00, 0x8421 },
		{ "0c45:6242", 0x5d, 0x00, 0x143a }, { "0c45:624c", 0x5d, 0x00, 0x148c },
		{ "0c45:6270", 0x5d, 0xff, 0x8243 }, { "0c45:62b0", 0x48, 0x00, 0x1229 },
		{ "0c45:6260", 0x21, 0x0a, 0x7673 }, { "0c45:624f", 0x30, 0x1c, 0x7fa2 },
	};
	for (const auto &sensor : sensors) {
		Host host(sensor.model);
		host.serial = 0x10c0;
		CHECK(host.sensorWord(sensor.address, sensor.number) == 0xffff);
		host.set(0x1188, { 0x87 });
		CHECK(host.sensorWord(sensor.address, sensor.number) == sensor.identity);
	}
}

TEST_CASE("sn9c20x: each page of an MT9M111 has its own registers")
{
	Host host("sn9c201+mt9m111");
	host.serial = 0x10c0;
	host.set(0x1188, { 0x87 });
	host.setSensor(0x5d, { 0xf0, 0, 1 });
	host.setSensor(0x5d, { 0x06, 0x12, 0x34 });
	CHECK(host.sensorWord(0x5d, 0x06) == 0x1234);
	CHECK(host.device->camera().registers().at("sensor.106") == 0x1234);
	host.setSensor(0x5d, { 0xf0, 0, 0 });
	CHECK(host.sensorWord(0x5d, 0x06) == 42);
}

TEST_CASE("sn9c20x: a header begins a packet, and gives the luma that gspca reads from it")
{
	Sn9c201 host(kRaw);
	/* So narrow a setting keeps the FIFO from running empty before a header. */
	const auto [header, data] = host.last(150ms, 1);
	REQUIRE(data.size() == 160 * 120);

	int sums = 0;
	for (int i = 0; i < 8; i++)
		sums += header[19 + 2 * i] << 10 | header[20 + 2 * i] << 2;
	CHECK(sums / 512.0 ==
	      doctest::Approx(std::accumulate(data.begin(), data.end(), 0.0) / data.size()).epsilon(0.03));
	CHECK(std::count(host.sink.starts.begin(), host.sink.starts.end(), Bytes{ 0xff, 0xff, 0x00, 0xc4 }) ==
	      std::ssize(host.chunks(kHeader)) + 1);
}

TEST_CASE("sn9c20x: SXGA comes raw only, and overflows all but the widest setting")
{
	Sn9c201 host(kRaw, { "missing-rows=1" });
	host.set(0x1184, { 80, 128 });
	host.set(0x1189, { 0xc0 });
	host.setSensor(0x30, { 0x12, 0x05 });

	CHECK(host.last(220ms).data.size() == 1280 * 1023);
	const Chunk narrow = host.last(220ms, 7);
	CHECK((narrow.header[6] & 0x08));
	CHECK(narrow.data.size() < 1280 * 100);

	host.set(0x10e0, { kJpeg });
	CHECK(host.capture(220ms, kHeader).empty());
}

TEST_CASE("sn9c20x: tiles hold two blocks of Y, then U and V")
{
	Sn9c201 host(kTiles);
	const Bytes data = host.last().data;
	REQUIRE(data.size() == 160 * 120 * 3 / 2);

	/* The scene's dark quarter ends with the fifth tile. Here U follows blue, and V is flat. */
	const uint8_t *dark = &data[3 * 192], *bright = &data[6 * 192];
	CHECK(bright[0] > 4 * dark[0]);
	CHECK(bright[127] == bright[0]);
	CHECK(bright[128] > dark[128]);
	CHECK(bright[160] == 128);

	host.set(0x10fc, { 80 });
	CHECK(host.capture(150ms, kHeader).empty());
}

TEST_CASE("sn9c20x: quantisers act once their set is switched to")
{
	Sn9c201 host(kJpeg);
	const size_t fine = host.last().data.size();
	host.set(0x1100, Bytes(64, 80));
	CHECK(host.last().data.size() == fine);
	host.set(0x10e0, { kJpeg ^ 0x0c });
	CHECK(host.last().data.size() < fine);
}

TEST_CASE("sn9c20x: a camera that is mounted upside down is righted by its sensor's flips")
{
	const Bytes upright = Sn9c201(kRaw).last().data;
	Sn9c201 host(kRaw, { "upside-down" });
	CHECK(host.last().data != upright);
	host.setSensor(0x30, { 0x1e, 0x30 });
	CHECK(host.last().data != upright);
	host.setSensor(0x30, { 0x3a, 0x49 });
	CHECK(host.last().data == upright);
}

TEST_CASE("sn9c20x: the LED and the torch follow their pins")
{
	const auto lit = [](const char *model, const char *lamp, uint8_t levels, uint8_t driven) {
		Host host(model);
		host.set(0x1006, { levels, driven });
		return host.device->camera().registers().at(lamp);
	};
	CHECK(lit("0c45:6242", "led", 0x20, 0x20));
	CHECK(!lit("0c45:6242", "led", 0x20, 0x00));
	CHECK(lit("0c45:624e", "led", 0x00, 0x20));
	CHECK(!lit("0c45:624e", "led", 0x20, 0x20));
	CHECK(lit("0c45:6242", "torch", 0x40, 0x60));
	CHECK(!lit("0c45:6242", "torch", 0x40, 0x20));
}
