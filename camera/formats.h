// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "bridge/bridge.h"

namespace sn9c::camera {

struct PixelFormat {
	uint32_t fourcc;
	/* Word for word the kernel's, because v4l2-compliance compares them. */
	std::string_view description;
	/* The media bus code at the scaler's source pad. */
	uint32_t code;
	/* Bytes per pixel of the first plane; 0 for a compressed format. */
	int pixelBytes;
	/* Exactly one of these is set: the format is a layout of pixels, or one of the cameras' encodings. */
	std::optional<decode::Layout> layout;
	std::optional<decode::Encoding> encoding;

	bool compressed() const { return pixelBytes == 0; }
	/* We can make it from any frame, so it comes in any size. The others are only ever passed on. */
	bool scalable() const { return layout || encoding == decode::Encoding::Jpeg; }
	/* No part can be cut out of its frames without decoding them. */
	bool opaque() const { return encoding && encoding != decode::Encoding::Bayer; }
};

/* What a camera offers, the default first. */
std::vector<const PixelFormat *> pixelFormats(const bridge::Capabilities &caps);
const PixelFormat *findPixelFormat(const bridge::Capabilities &caps, uint32_t fourcc);

/* The media bus codes of decoded pictures. */
std::vector<uint32_t> decodedCodes();
/* The Huffman code has no bus code of its own: it is how Bayer samples cross the USB. */
uint32_t busCode(decode::Encoding encoding);

size_t imageBytes(const bridge::Capabilities &caps, const PixelFormat &format, Size size);

} // namespace sn9c::camera
