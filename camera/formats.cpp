// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/formats.h"

#include <linux/media-bus-format.h>
#include <linux/videodev2.h>

#include "base/algorithm.h"

namespace sn9c::camera {

namespace {

using decode::Encoding;
using decode::Layout;

/* No code describes the SN9C20x's tiles. This one is 4:2:0 too, and no other format here has it. */
constexpr uint32_t kTilesCode = MEDIA_BUS_FMT_UYVY8_1_5X8;

constexpr PixelFormat kFormats[] = {
	{ V4L2_PIX_FMT_YUYV, "YUYV 4:2:2", MEDIA_BUS_FMT_YUYV8_1X16, 2, Layout::Yuyv, {} },
	{ V4L2_PIX_FMT_YUV420, "Planar YUV 4:2:0", MEDIA_BUS_FMT_YUYV8_1_5X8, 1, Layout::Yuv420, {} },
	{ V4L2_PIX_FMT_RGB24, "24-bit RGB 8-8-8", MEDIA_BUS_FMT_RGB888_1X24, 3, Layout::Rgb24, {} },
	{ V4L2_PIX_FMT_BGR24, "24-bit BGR 8-8-8", MEDIA_BUS_FMT_BGR888_1X24, 3, Layout::Bgr24, {} },
	{ V4L2_PIX_FMT_GREY, "8-bit Greyscale", MEDIA_BUS_FMT_Y8_1X8, 1, Layout::Grey, {} },
	{ V4L2_PIX_FMT_MJPEG, "Motion-JPEG", MEDIA_BUS_FMT_JPEG_1X8, 0, {}, Encoding::Jpeg },
	{ V4L2_PIX_FMT_JPEG, "JFIF JPEG", MEDIA_BUS_FMT_JPEG_1X8, 0, {}, Encoding::Jpeg },
	{ V4L2_PIX_FMT_SBGGR8, "8-bit Bayer BGBG/GRGR", MEDIA_BUS_FMT_SBGGR8_1X8, 1, {}, Encoding::Bayer },
	{ V4L2_PIX_FMT_SN9C10X, "GSPCA SN9C10X", MEDIA_BUS_FMT_SBGGR8_1X8, 0, {}, Encoding::Huffman },
	{ V4L2_PIX_FMT_SN9C20X_I420, "GSPCA SN9C20X I420", kTilesCode, 1, {}, Encoding::I420 },
};

bool offers(const bridge::Capabilities &caps, const PixelFormat &format)
{
	return format.layout || format.fourcc == V4L2_PIX_FMT_MJPEG ||
	       contains(caps.encodings, *format.encoding);
}

} // namespace

std::vector<const PixelFormat *> pixelFormats(const bridge::Capabilities &caps)
{
	std::vector<const PixelFormat *> offered;
	for (const PixelFormat &format : kFormats) {
		if (offers(caps, format))
			offered.push_back(&format);
	}
	return offered;
}

const PixelFormat *findPixelFormat(const bridge::Capabilities &caps, uint32_t fourcc)
{
	return findIf(kFormats, [&](const PixelFormat &format) {
		return format.fourcc == fourcc && offers(caps, format);
	});
}

std::vector<uint32_t> decodedCodes()
{
	std::vector<uint32_t> codes;
	for (const PixelFormat &format : kFormats) {
		if (format.layout)
			codes.push_back(format.code);
	}
	return codes;
}

uint32_t busCode(Encoding encoding)
{
	switch (encoding) {
	case Encoding::Jpeg:
		return MEDIA_BUS_FMT_JPEG_1X8;
	case Encoding::I420:
		return kTilesCode;
	case Encoding::Grey:
		return MEDIA_BUS_FMT_Y8_1X8;
	case Encoding::Bayer:
	case Encoding::Huffman:
		break;
	}
	return MEDIA_BUS_FMT_SBGGR8_1X8;
}

size_t imageBytes(const bridge::Capabilities &caps, const PixelFormat &format, Size size)
{
	if (format.layout)
		return decode::frameBytes(*format.layout, size);
	if (format.encoding == Encoding::I420)
		return decode::frameBytes(Layout::Yuv420, size);
	return format.compressed() ? caps.rules->largestFrame(size, *format.encoding) : size.area();
}

} // namespace sn9c::camera
