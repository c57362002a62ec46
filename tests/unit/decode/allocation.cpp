// SPDX-License-Identifier: GPL-2.0-or-later
#include <cstdlib>

#include "tests/unit/decode/support.h"

using namespace sn9c;
using namespace sn9c::decode;
using namespace sn9c::test;

namespace {

thread_local int allocations = 0;

} // namespace

extern "C" void *__libc_malloc(size_t bytes);                     // NOLINT(bugprone-reserved-identifier)
extern "C" void *__libc_memalign(size_t alignment, size_t bytes); // NOLINT(bugprone-reserved-identifier)

/* Stands in for glibc's in the libraries too. */
extern "C" void *malloc(size_t bytes) noexcept
{
	allocations++;
	return __libc_malloc(bytes);
}

/* For the rows that are aligned to a vector. */
extern "C" void *aligned_alloc(size_t alignment, size_t bytes) noexcept
{
	allocations++;
	return __libc_memalign(alignment, bytes);
}

TEST_CASE("converting and inspecting good frames other than JPEG allocates nothing")
{
	constexpr Size kSize{ 160, 120 };
	const Bytes scene = waves(kSize);
	const std::pair<Encoding, Bytes> frames[] = {
		{ Encoding::Bayer, mosaicOf(scene, kSize) },
		{ Encoding::Huffman, encodeHuffman(mosaicOf(scene, kSize), kSize) },
		{ Encoding::I420, scene },
		{ Encoding::Grey, scene },
	};
	const Denoising denoising{ .frames = 16 };

	for (const auto &[encoding, frame] : frames) {
		for (const Layout layout : kLayouts) {
			for (const Size scaled : { kSize, Size{ 106, 74 }, Size{ 22, 18 } }) {
				const Plan plan{
					encoding, kSize, Rect::whole(kSize), scaled, Rect::whole(scaled),
					layout
				};
				Bytes output = outputFor(plan);
				allocations = 0;
				const auto converter = converterFor(plan);
				converter->setCorrections({ .denoising = denoising });
				REQUIRE(std::exchange(allocations, 0) > 0);

				converter->setCorrections({ { 1.5, 1.2, 2 }, denoising, { true, true } });
				/* The second frame is the first that is blended with another. */
				bool good = converter->sample(frame) && converter->convert(frame, output) &&
					    converter->convert(frame, output) &&
					    inspect(encoding, kSize, frame);
				converter->setCorrections({});
				good = good && converter->convert(frame, output);
				const int counted = allocations;
				CHECK(good);
				CHECK(counted == 0);
			}
		}
	}
}
