// SPDX-License-Identifier: GPL-2.0-or-later
/* The input: packets, each after a byte that says how it arrives. */
#include <numeric>

#include "bridge/cpia2/framer.h"
#include "tests/fuzz/target.h"

namespace sn9c::fuzz {

namespace {

constexpr size_t kCapacity = 100;

/* The fuzzer would hardly ever hit on a right sum by itself. */
enum class Arrival : uint8_t { WithSum, AsItIs, Lost };
constexpr Arrival kArrivals[] = { Arrival::WithSum, Arrival::AsItIs, Arrival::Lost };

} // namespace

std::vector<Bytes> seeds()
{
	const std::vector<Bytes> streams[] = {
		{ { 0xff, 0xd8, 0xff, 0xdb }, Bytes(60, 7), { 0xff, 0x00, 0xff, 0xd9 } },
		{ { 0xff, 0xd8, 0xff, 0xdb, 0xff, 0xd9, 0xff }, { 0xd8, 0xff, 0xdb, 0xff }, {}, { 0xd9 } },
	};

	std::vector<Bytes> all;
	for (const std::vector<Bytes> &packets : streams) {
		Bytes &seed = all.emplace_back();
		for (const Bytes &packet : packets) {
			seed.push_back(uint8_t(Arrival::WithSum));
			appendChunk(seed, packet);
		}
	}
	return all;
}

void run(Input input)
{
	bridge::cpia2::Cpia2Framer framer(kCapacity, [](const bridge::Frame &frame) {
		const std::string_view bytes(reinterpret_cast<const char *>(frame.data.data()),
					     frame.data.size());
		require(bytes.size() <= kCapacity);
		require(frame.damage || (bytes.starts_with("\xff\xd8\xff") && bytes.ends_with("\xff\xd9")));
	});

	while (!input.empty()) {
		const Arrival arrival = input.choose(kArrivals);
		Bytes packet;
		append(packet, input.chunk());
		if (arrival == Arrival::WithSum) {
			const int sum = std::accumulate(packet.begin(), packet.end(), 0);
			packet.insert(packet.end(), { uint8_t(sum), uint8_t(sum >> 8) });
		}
		framer.feed({ packet, arrival != Arrival::Lost });
	}
}

} // namespace sn9c::fuzz
