// SPDX-License-Identifier: GPL-2.0-or-later
/* The input: width, height, layout, and an SN9C10X frame. */
#include "tests/fuzz/target.h"
#include "tests/unit/decode/frames.h"

namespace sn9c::fuzz {

namespace {

/* Small, so that short inputs reach the last pixel. */
Size sizeOf(uint8_t width, uint8_t height)
{
	return { 4 + width % 72 * 2, 4 + height % 16 * 2 };
}

} // namespace

std::vector<Bytes> seeds()
{
	std::vector<Bytes> all;
	for (uint8_t i = 0; i < 10; i++) {
		Bytes &seed = all.emplace_back(Bytes{ uint8_t(7 * i), i, i });
		const Size size = sizeOf(seed[0], seed[1]);
		append(seed, test::encodeHuffman(test::mosaicOf(test::waves(size), size), size));
	}
	return all;
}

void run(Input input)
{
	using namespace decode;
	const uint8_t width = input.byte();
	const Size size = sizeOf(width, input.byte());
	const Layout layout = input.choose(test::kLayouts);

	const auto converter = Converter::create(test::wholeFrame(Encoding::Huffman, size, layout)).take();
	Bytes output(frameBytes(layout, size));
	const Result<Report> converted = converter->convert(input.rest(), output);
	const Result<Report> inspected = inspect(Encoding::Huffman, size, input.rest());

	require(converted.code() == inspected.code());
	require(converted ? converted->strainCodes == inspected->strainCodes : converted.code() == EBADMSG);
}

} // namespace sn9c::fuzz
