// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/unit/decode/peers.h"

#include <cstdio>
#include <cstdlib>

#include <jpeglib.h>
#include <libv4l-plugin.h>
#include <libv4lconvert.h>

namespace sn9c::test {

namespace {

/* A device with a format that needs no conversion gets no software controls, nor shared memory for them. */
int fakeIoctl(void *, int, unsigned long request, void *argument)
{
	auto *format = static_cast<v4l2_fmtdesc *>(argument);
	if (request == VIDIOC_ENUM_FMT && format->index == 0) {
		format->pixelformat = V4L2_PIX_FMT_RGB24;
		return 0;
	}
	errno = EINVAL;
	return -1;
}

constexpr libv4l_dev_ops kFakeDevice{ .ioctl = fakeIoctl };

v4l2_format formatOf(uint32_t fourcc, Size size)
{
	v4l2_format format{ .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	format.fmt.pix.width = size.width;
	format.fmt.pix.height = size.height;
	format.fmt.pix.pixelformat = fourcc;
	format.fmt.pix.bytesperline = size.width * (fourcc == V4L2_PIX_FMT_YUYV ? 2 : 1);
	v4lconvert_fixup_fmt(&format);
	return format;
}

} // namespace

V4lConvert::V4lConvert()
	: data_(v4lconvert_create_with_dev_ops(-1, nullptr, &kFakeDevice), v4lconvert_destroy)
{}

bool V4lConvert::convert(uint32_t from, uint32_t to, Size size, std::span<uint8_t> frame,
			 std::span<uint8_t> output)
{
	const v4l2_format source = formatOf(from, size);
	const v4l2_format destination = formatOf(to, size);
	return data_ &&
	       v4lconvert_convert(data_.get(), &source, &destination, frame.data(), int(frame.size()),
				  output.data(), int(output.size())) == int(output.size());
}

Bytes encodeJpeg(const Bytes &rgb, Size size, const JpegOptions &options)
{
	jpeg_error_mgr errors;
	jpeg_compress_struct info{};
	info.err = jpeg_std_error(&errors);
	jpeg_create_compress(&info);
	unsigned char *data = nullptr;
	unsigned long length = 0;
	jpeg_mem_dest(&info, &data, &length);

	info.image_width = size.width;
	info.image_height = size.height;
	info.input_components = 3;
	info.in_color_space = JCS_RGB;
	jpeg_set_defaults(&info);
	if (options.grey)
		jpeg_set_colorspace(&info, JCS_GRAYSCALE);
	for (int i = 0; i < info.num_components; i++) {
		const Size sampling = i ? options.chromaSampling : options.lumaSampling;
		info.comp_info[i].h_samp_factor = sampling.width;
		info.comp_info[i].v_samp_factor = sampling.height;
	}
	jpeg_set_quality(&info, options.quality, TRUE);
	if (options.progressive)
		jpeg_simple_progression(&info);
	info.optimize_coding = options.ownHuffmanTables;
	info.restart_interval = options.restartInterval;
	info.write_JFIF_header = FALSE;

	jpeg_start_compress(&info, TRUE);
	for (int y = 0; y < size.height; y++) {
		auto *row = const_cast<uint8_t *>(&rgb[y * size.width * 3]);
		jpeg_write_scanlines(&info, &row, 1);
	}
	jpeg_finish_compress(&info);
	jpeg_destroy_compress(&info);

	Bytes frame(data, data + length);
	std::free(data);
	return frame;
}

Bytes decodeJpegLuma(const Bytes &frame)
{
	jpeg_error_mgr errors;
	jpeg_decompress_struct info{};
	info.err = jpeg_std_error(&errors);
	jpeg_create_decompress(&info);
	jpeg_mem_src(&info, frame.data(), frame.size());
	jpeg_read_header(&info, TRUE);
	info.out_color_space = JCS_GRAYSCALE;
	jpeg_start_decompress(&info);

	Bytes luma(size_t(info.output_width) * info.output_height);
	while (info.output_scanline < info.output_height) {
		uint8_t *row = &luma[size_t(info.output_scanline) * info.output_width];
		jpeg_read_scanlines(&info, &row, 1);
	}
	jpeg_destroy_decompress(&info);
	return luma;
}

} // namespace sn9c::test
