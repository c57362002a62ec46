// SPDX-License-Identifier: GPL-2.0-or-later
/* Two bytes choose the size, and the rest is the frame. */

#include <cstdlib>
#include <vector>

#include "decode/converter.h"

using namespace sn9c;
using namespace sn9c::decode;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length)
{
	if (length < 2)
		return 0;
	/* Small, so that short inputs reach the last pixel. */
	const Size size{ 4 + data[0] % 72 * 2, 4 + data[1] % 16 * 2 };
	const auto layout = Layout(data[1] / 16 % (int(Layout::Grey) + 1));
	const std::span frame(data + 2, length - 2);

	const auto converter = Converter::create({ Encoding::Huffman, size, Rect::whole(size), size,
						   Rect::whole(size), layout })
				       .take();
	std::vector<uint8_t> output(frameBytes(layout, size));
	const Result<Report> converted = converter->convert(frame, output);
	const Result<Report> inspected = inspect(Encoding::Huffman, size, frame);

	if (converted.code() != inspected.code())
		std::abort();
	if (converted ? converted->strainCodes != inspected->strainCodes : converted.code() != EBADMSG)
		std::abort();
	return 0;
}
