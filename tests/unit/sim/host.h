// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <doctest/doctest.h>

#include "sim/manual_device.h"

/* The least of a SONiX driver. Registers are spelled as numbers, to check the simulator's names for them. */
namespace sn9c::test {

using Bytes = std::vector<uint8_t>;

/* Each colour has its own level, and the top left quarter is darker. */
class Quarters : public sim::Scene
{
public:
	static constexpr uint8_t kBright[] = { 200, 150, 100 };

	std::shared_ptr<const sim::Picture> picture(Size size, sim::Time) const override
	{
		if (!picture_ || picture_->size != size) {
			picture_ =
				std::make_shared<sim::Picture>(sim::Picture{ size, Bytes(size.area() * 3) });
			uint8_t *out = picture_->rgb.data();
			for (int y = 0; y < size.height; y++)
				for (int x = 0; x < size.width; x++)
					for (const uint8_t level : kBright)
						*out++ = x < size.width / 2 && y < size.height / 2 ? level / 4
												   : level;
		}
		return picture_;
	}

private:
	mutable std::shared_ptr<sim::Picture> picture_;
};

struct Recorder : usb::PacketSink {
	void packet(const usb::Packet &packet) override
	{
		bytes.insert(bytes.end(), packet.data.begin(), packet.data.end());
		if (packet.data.size() >= 4)
			starts.emplace_back(packet.data.begin(), packet.data.begin() + 4);
		times.push_back(packet.time);
		largest = std::max(largest, packet.data.size());
		lost += !packet.intact;
	}
	void streamBroke(int code) override { broken = code; }

	Bytes bytes;
	/* The first four bytes of each packet that has so many. */
	std::vector<Bytes> starts;
	std::vector<Clock::time_point> times;
	size_t largest = 0;
	int lost = 0;
	int broken = 0;
};

inline Status write(usb::Device &device, uint16_t number, Bytes values)
{
	TRY(device.control({ 0x41, 0x08, number, 0 }, values));
	return {};
}

/* gspca's settings for an SN9C102 with an OV7630, at 160x120 raw. */
inline void setUpOv7630(usb::Device &device)
{
	REQUIRE(write(device, 0x12, { 1, 1, 0x0a, 40, 30, 0x68, 0x2f, 0x20, 0, 0, 5, 3, 15, 12 }));
	for (const auto &pair : std::initializer_list<std::array<uint8_t, 2>>{ { 0x12, 0x5c },
									       { 0x13, 0x00 },
									       { 0x60, 0xa9 },
									       { 0x01, 0x77 },
									       { 0x02, 0x3a },
									       { 0x75, 0x8e },
									       { 0x00, 31 },
									       { 0x10, 64 } }) {
		REQUIRE(write(device, 0x08, { 0xa0, 0x21, pair[0], pair[1], 0, 0, 0, 0x10 }));
		device.wait(1ms);
	}
	REQUIRE(write(device, 0x01, { 0x04 }));
}

/* What lies between two markers. */
struct Chunk {
	Bytes header;
	Bytes data;
};

class Host
{
public:
	explicit Host(std::string_view model, std::vector<std::string> faults = {}, double light = 1)
		: device(sim::ManualDevice::create(
				 model, { std::make_shared<Quarters>(), light, false, std::move(faults) })
				 .take())
	{}

	void set(uint16_t number, Bytes values) { REQUIRE(write(*device, number, std::move(values))); }

	Bytes get(uint16_t number, size_t count = 1)
	{
		Bytes values(count);
		REQUIRE(device->control({ 0xc1, 0x00, number, 0 }, values));
		return values;
	}

	void setSensor(uint8_t address, const Bytes &bytes)
	{
		Bytes command{ uint8_t(0x80 | bytes.size() << 4), address };
		for (const uint8_t byte : bytes)
			command.push_back(byte);
		command.resize(8);
		set(serial, command);
	}

	int sensorWord(uint8_t address, uint8_t number)
	{
		setSensor(address, { number });
		set(serial, { 0xa2, address, 0, 0, 0, 0, 0, 0x10 });
		const Bytes answer = get(serial + 2, 5);
		return answer[3] << 8 | answer[4];
	}

	void start(int alternate = 8)
	{
		device->stopVideo();
		sink = {};
		REQUIRE(device->selectAlternate(alternate));
		REQUIRE(device->startVideo(sink));
	}

	std::vector<Chunk> chunks(size_t headerSize = 12) const
	{
		constexpr uint8_t kMarker[] = { 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 };
		const auto find = [&](Bytes::const_iterator from) {
			return std::search(from, sink.bytes.end(), std::begin(kMarker), std::end(kMarker));
		};
		std::vector<Chunk> result;
		for (auto at = find(sink.bytes.begin()); sink.bytes.end() - at > ptrdiff_t(headerSize);) {
			const auto next = find(at + headerSize);
			if (next != sink.bytes.end())
				result.push_back({ { at, at + headerSize }, { at + headerSize, next } });
			at = next;
		}
		return result;
	}

	std::vector<Chunk> capture(sim::Time duration = 150ms, size_t headerSize = 12, int alternate = 8)
	{
		start(alternate);
		device->run(duration);
		return chunks(headerSize);
	}

	/* The first register of the sensor's bus. */
	uint16_t serial = 0x08;
	Recorder sink;
	std::unique_ptr<sim::ManualDevice> device;
};

} // namespace sn9c::test
