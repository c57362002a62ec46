// SPDX-License-Identifier: GPL-2.0-or-later
#include <fstream>
#include <numeric>

#include "base/file.h"
#include "base/text.h"
#include "bridge/cpia2/framer.h"
#include "bridge/sonix/framer.h"
#include "tests/unit/driver/support.h"

using namespace sn9c;
using namespace sn9c::bridge;

namespace {

using Bytes = std::vector<uint8_t>;

std::vector<Frame> cut(const sonix::SonixFramer::Shape &shape, std::span<const uint8_t> stream,
		       size_t packetSize)
{
	std::vector<Frame> frames;
	sonix::SonixFramer framer(shape, [&](Frame &frame) { frames.push_back(frame); });
	for (size_t at = 0; at < stream.size(); at += packetSize)
		framer.feed({ stream.subspan(at, std::min(packetSize, stream.size() - at)) });
	return frames;
}

Bytes withHeaders(size_t headerSize, const std::vector<Bytes> &frames)
{
	Bytes header{ 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 };
	header.resize(headerSize);
	Bytes stream = header;
	for (const Bytes &frame : frames) {
		stream.insert(stream.end(), frame.begin(), frame.end());
		stream.insert(stream.end(), header.begin(), header.end());
	}
	return stream;
}

Bytes summed(Bytes payload, int error = 0)
{
	const int sum = std::accumulate(payload.begin(), payload.end(), error);
	payload.insert(payload.end(), { uint8_t(sum), uint8_t(sum >> 8) });
	return payload;
}

} // namespace

TEST_CASE("the framer finds the 116 headers of a real camera's dump at every packet size")
{
	const auto dumpPath = test::referenceFile("captures/sn9c103-60b0-iso-dump.raw");
	const auto listPath = test::referenceFile("captures/sn9c103-60b0-headers.tsv");
	if (!dumpPath || !listPath)
		return;
	const std::string file = readFile(*dumpPath).take();
	const Bytes dump(file.begin(), file.end());

	std::vector<size_t> offsets;
	std::ifstream list(*listPath);
	for (std::string line; std::getline(list, line);) {
		if (const auto offset = parseNumber(split(line, '\t').front()))
			offsets.push_back(*offset);
	}
	REQUIRE(offsets.size() == 116);

	const sonix::SonixFramer::Shape shape{ sonix::kSn9c103.header, { dump.size() } };
	for (size_t packetSize = 1; packetSize <= 1023; packetSize++) {
		size_t found = 0, position = 0;
		sonix::SonixFramer framer(shape, [&](const Frame &frame) {
			position += frame.data.size();
			found += position == offsets.at(found) &&
				 std::equal(frame.header.begin(), frame.header.end(), &dump[position]);
			position += frame.header.size();
		});
		for (size_t at = 0; at < dump.size(); at += packetSize)
			framer.feed({ std::span(dump).subspan(at, std::min(packetSize, dump.size() - at)) });
		CHECK_MESSAGE(found == 116, "packets of ", packetSize);
	}
}

TEST_CASE("headers of each length are found wherever packets split them and near-markers stay data")
{
	const std::vector<Bytes> frames{ { 1, 2, 0xff },
					 { 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x95, 0xff, 0xff },
					 { 0xff, 0xff, 0x00, 0xff, 0x00, 0xc4 },
					 {} };
	for (const sonix::Chip *chip : { &sonix::kSn9c102, &sonix::kSn9c103, &sonix::kSn9c120 }) {
		const Bytes stream = withHeaders(chip->header.size, frames);
		for (size_t packetSize = 1; packetSize <= stream.size(); packetSize++) {
			const std::vector<Frame> found = cut({ chip->header, { 64 } }, stream, packetSize);
			REQUIRE(found.size() == 1 + frames.size());
			CHECK(found[0].partial);
			for (size_t i = 0; i < frames.size(); i++) {
				CHECK(found[i + 1].data == frames[i]);
				CHECK(!found[i + 1].damage);
			}
		}
	}
}

TEST_CASE("a frame that outgrows its buffer is damaged and the next is whole")
{
	const std::vector<Frame> found =
		cut({ sonix::kSn9c102.header, { 16 } }, withHeaders(12, { Bytes(17, 1), Bytes(16, 2) }), 5);
	REQUIRE(found.size() == 3);
	CHECK(found[1].damage);
	CHECK(!found[2].damage);
}

TEST_CASE("equal packets are data as they are in a picture of a regular pattern")
{
	Bytes pattern(640);
	for (size_t i = 0; i < pattern.size(); i++)
		pattern[i] = i % 64;
	const std::vector<Frame> found =
		cut({ sonix::kSn9c102.header, { 1024 } }, withHeaders(12, { pattern }), 128);
	CHECK(found.at(1).data == pattern);
	CHECK(!found[1].damage);
}

TEST_CASE("a raw frame may lack rows but not a piece from its middle")
{
	const std::vector<Frame> found =
		cut({ sonix::kSn9c102.header, { 1600, 0, 1600, 160 } },
		    withHeaders(12, { Bytes(1440), Bytes(1444), Bytes(1599), Bytes(1500) }), 128);
	REQUIRE(found.size() == 5);
	for (const int index : { 1, 2, 3 })
		CHECK(!found[index].damage);
	CHECK(found[4].damage);
}

TEST_CASE("a raw frame is cut at its size")
{
	const std::vector<Frame> found = cut({ sonix::kSn9c102.header, { 4, 0, 4 } },
					     withHeaders(12, { { 1, 2, 3, 4, 0x40, 0, 0, 0 } }), 7);
	CHECK(found.at(1).data == Bytes{ 1, 2, 3, 4 });
	CHECK(!found[1].damage);
}

TEST_CASE("CPiA2 markers may be split between packets and a bad sum costs one frame")
{
	const Bytes whole{ 0xff, 0xd8, 0xff, 0xdb, 7, 0xff, 0xd9 };
	std::vector<Frame> frames;
	cpia2::Cpia2Framer framer(64, [&](Frame &frame) { frames.push_back(frame); });
	for (const Bytes &packet :
	     { summed({ 0xff, 0xd8, 0xff, 0xdb, 7, 0xff, 0xd9, 0xff }), summed({ 0xd8, 0xff, 0xdb, 7, 0xff }),
	       Bytes{ 0, 0 }, summed({ 0xd9 }), summed({ 0xff, 0xd8, 0xff, 0xdb }), summed({ 7 }, 1),
	       summed({ 0xff, 0xd9 }), summed(whole) })
		framer.feed({ packet });

	REQUIRE(frames.size() == 4);
	for (const int index : { 0, 1, 3 }) {
		CHECK(frames[index].data == whole);
		CHECK(!frames[index].damage);
	}
	CHECK(frames[2].damage);
}
