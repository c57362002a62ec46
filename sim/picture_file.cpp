// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/picture_file.h"

#include <algorithm>
#include <charconv>
#include <csetjmp>
#include <cstdio>

#include <jpeglib.h>

namespace sn9c::sim {

namespace {

constexpr unsigned kLongestSide = 8192;
constexpr unsigned kLargestSample = 65535;
constexpr std::string_view kWhiteSpace = " \t\r\n\v\f";

Result<Picture> allocate(unsigned width, unsigned height)
{
	if (width == 0 || height == 0 || width > kLongestSide || height > kLongestSide)
		return fail(EINVAL, "it is {}x{}, and a side must be 1 to {} pixels", width, height,
			    kLongestSide);
	const Size size{ int(width), int(height) };
	return Picture{ size, std::vector<uint8_t>(size.area() * 3) };
}

Result<unsigned> takeDecimal(std::string_view &rest)
{
	for (;;) {
		rest.remove_prefix(std::min(rest.find_first_not_of(kWhiteSpace), rest.size()));
		if (!rest.starts_with('#'))
			break;
		rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
	}
	if (rest.empty())
		return fail(EINVAL, "it is cut short");

	unsigned value = 0;
	const auto parsed = std::from_chars(rest.data(), rest.data() + rest.size(), value);
	if (parsed.ec != std::errc())
		return fail(EINVAL, "it has something else where a number belongs");
	rest.remove_prefix(parsed.ptr - rest.data());
	return value;
}

Result<Picture> decodePpm(std::string_view file)
{
	const bool binary = file.starts_with("P6");
	std::string_view rest = file.substr(2);
	const unsigned width = TRY(takeDecimal(rest));
	const unsigned height = TRY(takeDecimal(rest));
	const unsigned white = TRY(takeDecimal(rest));
	if (white == 0 || white > kLargestSample)
		return fail(EINVAL, "its largest sample value is {}, not 1 to {}", white, kLargestSample);

	/* One byte of white space follows the header. A sample in text is no shorter than a binary one. */
	const size_t sampleSize = binary && white > UINT8_MAX ? 2 : 1;
	if (rest.empty() || (rest.size() - 1) / (3 * sampleSize) < uint64_t(width) * height)
		return fail(EINVAL, "it is cut short");

	Picture picture = TRY(allocate(width, height));
	size_t next = 1;
	for (uint8_t &sample : picture.rgb) {
		unsigned value = 0;
		if (binary) {
			for (size_t i = 0; i < sampleSize; i++)
				value = value << 8 | uint8_t(rest[next++]);
		} else {
			value = TRY(takeDecimal(rest));
		}
		sample = (std::min(value, white) * UINT8_MAX + white / 2) / white;
	}
	return picture;
}

class JpegReader
{
public:
	JpegReader()
	{
		jpeg_.err = jpeg_std_error(&errors_);
		jpeg_.client_data = &escape_;
		errors_.error_exit = [](j_common_ptr jpeg) {
			std::longjmp(*static_cast<std::jmp_buf *>(jpeg->client_data), 1);
		};
		/* A warning means damaged data, which libjpeg would replace with grey. */
		errors_.emit_message = [](j_common_ptr jpeg, int level) {
			if (level < 0)
				jpeg->err->error_exit(jpeg);
		};
		jpeg_create_decompress(&jpeg_);
	}
	JpegReader(const JpegReader &) = delete;
	~JpegReader() { jpeg_destroy_decompress(&jpeg_); }

	Result<Picture> decode(std::string_view file)
	{
		TRY(guarded([&] {
			jpeg_mem_src(&jpeg_, reinterpret_cast<const uint8_t *>(file.data()), file.size());
			jpeg_read_header(&jpeg_, TRUE);
		}));
		Picture picture = TRY(allocate(jpeg_.image_width, jpeg_.image_height));
		TRY(guarded([&] {
			jpeg_.out_color_space = JCS_RGB;
			jpeg_start_decompress(&jpeg_);
			while (jpeg_.output_scanline < jpeg_.output_height) {
				JSAMPROW row =
					&picture.rgb[size_t(jpeg_.output_scanline) * jpeg_.output_width * 3];
				jpeg_read_scanlines(&jpeg_, &row, 1);
			}
		}));
		return picture;
	}

private:
	/* libjpeg leaves by longjmp, so the calls must own nothing that has a destructor. */
	template<class Calls>
	Status guarded(const Calls &calls)
	{
		if (setjmp(escape_)) {
			char message[JMSG_LENGTH_MAX];
			errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), message);
			return fail(EINVAL, "it is not a usable JPEG ({})", message);
		}
		calls();
		return {};
	}

	jpeg_decompress_struct jpeg_{};
	jpeg_error_mgr errors_{};
	std::jmp_buf escape_{};
};

} // namespace

Result<Picture> decodePicture(std::string_view file)
{
	if (file.starts_with("P6") || file.starts_with("P3"))
		return decodePpm(file);
	if (file.starts_with("\xff\xd8"))
		return JpegReader().decode(file);
	return fail(EINVAL, "it is neither PPM nor JPEG");
}

} // namespace sn9c::sim
