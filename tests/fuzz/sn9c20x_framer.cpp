// SPDX-License-Identifier: GPL-2.0-or-later
/* The input: the kind of frame, and packets. An empty one stands for a lost one. */
#include "bridge/sn9c20x/framer.h"
#include "tests/fuzz/target.h"

namespace sn9c::fuzz {

namespace {

using bridge::sn9c20x::PacketFramer;

/* JPEG behind its header, rows of samples, and tiles. */
constexpr bridge::sonix::Payload kPayloads[] = {
	{ .capacity = 200, .headroom = 20 },
	{ .capacity = 160, .rawBytes = 160, .rawWidth = 80 },
	{ .capacity = 192, .rawBytes = 192 },
};

Bytes packetHeader(uint8_t filling)
{
	Bytes header{ 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 };
	header.resize(PacketFramer::kHeaderSize, filling);
	return header;
}

} // namespace

std::vector<Bytes> seeds()
{
	std::vector<Bytes> all;
	for (size_t payload = 0; payload < std::size(kPayloads); payload++) {
		Bytes &seed = all.emplace_back(Bytes{ uint8_t(payload) });
		for (const uint8_t filling : { 0x00, 0x08, 0xf7 }) {
			Bytes first = packetHeader(filling);
			first.resize(first.size() + filling % 16, 1);
			appendChunk(seed, first);
			appendChunk(seed, Bytes(80, filling));
			appendChunk(seed, Bytes(80, 0xff));
		}
	}
	return all;
}

void run(Input input)
{
	const bridge::sonix::Payload payload = input.choose(kPayloads);
	std::vector<bridge::Frame> frames;
	PacketFramer framer(payload, [&](const bridge::Frame &frame) { frames.push_back(frame); });

	/* What the next frame has to be. */
	Bytes expected(payload.headroom);
	bool lost = false;
	while (!input.empty()) {
		std::span<const uint8_t> packet = input.chunk();
		frames.clear();
		framer.feed({ packet, !packet.empty() });
		lost |= packet.empty();

		const bool header = packet.size() >= PacketFramer::kHeaderSize &&
				    std::equal(packet.begin(), packet.begin() + 6, packetHeader(0).begin());
		require(frames.size() == (header ? 1 : 0));
		if (header) {
			const bridge::Frame &frame = frames.front();
			const bool tooLong = expected.size() > payload.capacity;
			require(frame.damage ||
				!(lost || frame.overflowed || (tooLong && !payload.rawBytes)));
			expected.resize(std::min(expected.size(), payload.capacity));
			require(frame.data == expected);
			require(*frame.luma >= 0 && *frame.luma <= UINT8_MAX);
			require(std::equal(frame.header.begin(), frame.header.end(), packet.begin()));

			expected.assign(payload.headroom, 0);
			lost = false;
			packet = packet.subspan(PacketFramer::kHeaderSize);
		}
		append(expected, packet);
	}
}

} // namespace sn9c::fuzz
