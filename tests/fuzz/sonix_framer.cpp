// SPDX-License-Identifier: GPL-2.0-or-later
/* The input: the bridge, the kind of frame, and packets. An empty one stands for a lost one. */
#include "bridge/sonix/framer.h"
#include "tests/fuzz/target.h"

namespace sn9c::fuzz {

namespace {

using namespace bridge::sonix;

constexpr const Chip *kChips[] = { &kSn9c102, &kSn9c103, &kSn9c120 };
constexpr uint8_t kMarker[] = { 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 };

/* Compressed, compressed behind a JPEG header, and raw. */
constexpr Payload kShapes[] = {
	{ .capacity = 100 },
	{ .capacity = 100, .headroom = 20 },
	{ .capacity = 40, .rawBytes = 40 },
};

/* What the framer has to find, wherever the packets end. */
void checkAgainstSearch(const SonixFramer::Shape &shape, std::span<const uint8_t> stream,
			const std::vector<bridge::Frame> &frames)
{
	const auto nextHeader = [&]() -> size_t {
		return std::search(stream.begin(), stream.end(), std::begin(kMarker), std::end(kMarker)) -
		       stream.begin();
	};

	const size_t room = shape.payload.capacity - shape.payload.headroom;
	for (const bridge::Frame &frame : frames) {
		const size_t length = nextHeader();
		require(length + shape.header.size <= stream.size());
		require(shape.payload.rawBytes || length <= room || frame.damage);

		Bytes expected(shape.payload.headroom);
		append(expected, stream.first(std::min(length, room)));
		require(frame.data == expected);
		require(std::equal(&stream[length],
				   &stream[length] + std::min(shape.header.size, frame.header.size()),
				   frame.header.begin()));
		stream = stream.subspan(length + shape.header.size);
	}
	require(nextHeader() + shape.header.size > stream.size());
}

} // namespace

std::vector<Bytes> seeds()
{
	std::vector<Bytes> all;
	for (size_t chip = 0; chip < std::size(kChips); chip++) {
		Bytes stream;
		for (int frame = 0; frame < 3; frame++) {
			append(stream, kMarker);
			stream.resize(stream.size() + kChips[chip]->header.size - sizeof kMarker + 40, frame);
		}
		for (size_t shape = 0; shape < std::size(kShapes); shape++) {
			Bytes &seed = all.emplace_back(Bytes{ uint8_t(chip), uint8_t(shape) });
			constexpr size_t kPacket = 11;
			for (size_t at = 0; at + kPacket <= stream.size(); at += kPacket)
				appendChunk(seed, std::span(stream).subspan(at, kPacket));
		}
	}
	return all;
}

void run(Input input)
{
	const HeaderLayout header = input.choose(kChips)->header;
	const SonixFramer::Shape shape{ header, input.choose(kShapes) };

	std::vector<bridge::Frame> frames;
	bool anyLost = false, lostInFrame = false;
	SonixFramer framer(shape, [&](const bridge::Frame &frame) {
		require(frame.data.size() <= shape.payload.capacity);
		require(!std::exchange(lostInFrame, false) || frame.damage);
		frames.push_back(frame);
	});

	Bytes stream;
	while (!input.empty()) {
		const auto packet = input.chunk();
		anyLost |= packet.empty();
		lostInFrame |= packet.empty();
		append(stream, packet);
		framer.feed({ packet, !packet.empty() });
	}
	if (!anyLost)
		checkAgainstSearch(shape, stream, frames);
}

} // namespace sn9c::fuzz
