// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/jpeg_reader.h"

#include <cstring>
#include <utility>

#include <jerror.h>

#include "decode/aligned.h"

namespace sn9c::decode {

namespace {

constexpr int kBaselineMarker = 0xc0;
constexpr uint8_t kEndOfImage[] = { 0xff, JPEG_EOI };

/* Cameras pad with up to 63 bytes, and libjpeg reads a few ahead. */
constexpr size_t kMostPadding = 72;
/* With the standard tables a block of zero bits takes 24 bytes, so these finish the last MCU or two. */
constexpr uint8_t kFiller[192] = {};

} // namespace

JpegReader::JpegReader(int width)
{
	info_.err = jpeg_std_error(&errors_);
	info_.client_data = this;
	errors_.error_exit = onError;
	errors_.emit_message = onMessage;
	if (!width)
		return;

	const size_t stride = paddedStride(width);
	strip_.assign((kComponents * kMaxStripRows + 1) * stride, CENTERJSAMPLE);
	uint8_t *next = strip_.data();
	for (auto &component : rows_)
		for (JSAMPROW &row : component)
			row = std::exchange(next, next + stride);
	neutralChroma_ = next;
}

JpegReader::~JpegReader()
{
	jpeg_destroy_decompress(&info_);
}

void JpegReader::onError(j_common_ptr info)
{
	std::longjmp(static_cast<JpegReader *>(info->client_data)->escape_, 1);
}

void JpegReader::onMessage(j_common_ptr info, int)
{
	JpegReader &self = *static_cast<JpegReader *>(info->client_data);
	switch (info->err->msg_code) {
	case JTRC_SOF:
		/* No public field tells a lossless frame from a baseline one. */
		self.frameMarker_ = info->err->msg_parm.i[0];
		break;
	case JWRN_HIT_MARKER:
	case JWRN_HUFF_BAD_CODE:
	case JWRN_MUST_RESYNC:
		/* After these libjpeg makes up the picture. */
		if (!self.lastStripMissing_)
			onError(info);
		break;
	default:
		break;
	}
}

boolean JpegReader::onEndOfData(j_decompress_ptr info)
{
	const bool again = std::exchange(static_cast<JpegReader *>(info->client_data)->dataEnded_, true);
	const auto next = again ? std::span<const uint8_t>(kEndOfImage) : kFiller;
	info->src->next_input_byte = next.data();
	info->src->bytes_in_buffer = next.size();
	return TRUE;
}

/*
 * libjpeg does not say how much a short frame lacks. So it gets the filler, and
 * complains if that is too little.
 */
void JpegReader::limitToScan()
{
	jpeg_source_mgr &source = *info_.src;
	if (const void *end =
		    memmem(source.next_input_byte, source.bytes_in_buffer, kEndOfImage, sizeof kEndOfImage))
		source.bytes_in_buffer = static_cast<const uint8_t *>(end) - source.next_input_byte;
	source.fill_input_buffer = onEndOfData;
}

/* A bridge that lacks a line stops between two strips. Data that is lost on the way seldom ends there. */
void JpegReader::checkForMissingStrip()
{
	if (info_.input_iMCU_row + 1 == info_.total_iMCU_rows)
		lastStripMissing_ = dataEnded_ || info_.src->bytes_in_buffer <= kMostPadding;
}

/* libjpeg leaves by longjmp(), so the calls must own nothing that has a destructor. */
template<class Calls>
Status JpegReader::guarded(Calls calls)
{
	if (setjmp(escape_)) {
		char message[JMSG_LENGTH_MAX];
		errors_.format_message(reinterpret_cast<j_common_ptr>(&info_), message);
		return fail(EBADMSG, "bad JPEG frame: {}", message);
	}
	calls();
	return {};
}

/* Grey, or YCbCr with the chroma at full or half resolution each way. */
bool JpegReader::samplingIsSupported() const
{
	const jpeg_component_info *parts = info_.comp_info;
	if (info_.max_h_samp_factor > kMaxSampling || info_.max_v_samp_factor > kMaxSampling)
		return false;
	if (info_.jpeg_color_space == JCS_GRAYSCALE)
		return true;
	return info_.jpeg_color_space == JCS_YCbCr && parts[0].h_samp_factor == info_.max_h_samp_factor &&
	       parts[0].v_samp_factor == info_.max_v_samp_factor &&
	       parts[1].h_samp_factor == parts[2].h_samp_factor &&
	       parts[1].v_samp_factor == parts[2].v_samp_factor;
}

Status JpegReader::readHeader(std::span<const uint8_t> frame, Size size)
{
	frameMarker_ = 0;
	dataEnded_ = lastStripMissing_ = false;
	TRY(guarded([&] {
		/*
		 * Anew, because libjpeg keeps tables, and a damaged one would spoil every later frame that
		 * has none of its own. For missing Huffman tables libjpeg-turbo takes the standard ones.
		 */
		jpeg_destroy_decompress(&info_);
		jpeg_create_decompress(&info_);
		jpeg_mem_src(&info_, frame.data(), frame.size());
		jpeg_read_header(&info_, TRUE);
	}));

	if (Size{ int(info_.image_width), int(info_.image_height) } != size)
		return fail(EBADMSG, "the JPEG frame is {}x{}, not {}x{}", info_.image_width,
			    info_.image_height, size.width, size.height);
	if (frameMarker_ != kBaselineMarker || info_.data_precision != 8 ||
	    info_.comps_in_scan != info_.num_components)
		return fail(EBADMSG, "the JPEG frame is not a single 8-bit baseline scan");
	if (!samplingIsSupported())
		return fail(EBADMSG, "the JPEG frame has an unsupported colour space or subsampling");
	limitToScan();
	return {};
}

Status JpegReader::inspect(std::span<const uint8_t> frame, Size size)
{
	TRY(readHeader(frame, size));
	info_.out_color_space = JCS_GRAYSCALE;
	info_.scale_num = 1;
	info_.scale_denom = DCTSIZE;
	return guarded([this] {
		jpeg_start_decompress(&info_);
		JSAMPARRAY row = info_.mem->alloc_sarray(reinterpret_cast<j_common_ptr>(&info_), JPOOL_IMAGE,
							 info_.output_width, 1);
		while (info_.output_scanline < info_.output_height) {
			checkForMissingStrip();
			jpeg_read_scanlines(&info_, row, 1);
		}
	});
}

Status JpegReader::begin(std::span<const uint8_t> frame, Size size)
{
	TRY(readHeader(frame, size));
	info_.raw_data_out = TRUE;
	return guarded([this] { jpeg_start_decompress(&info_); });
}

void JpegReader::halveChroma()
{
	for (int component = 1; component < kComponents; component++) {
		for (int y = 0; y < info_.comp_info[component].v_samp_factor * DCTSIZE; y++) {
			uint8_t *row = rows_[component][y];
			for (size_t x = 0; x < info_.image_width / 2; x++)
				row[x] = (row[2 * x] + row[2 * x + 1] + 1) / 2;
		}
	}
}

Result<YcbcrRow> JpegReader::readRow(int y)
{
	const int stripRows = info_.max_v_samp_factor * DCTSIZE;
	const int row = y % stripRows;
	if (row == 0) {
		checkForMissingStrip();
		JSAMPARRAY planes[] = { rows_[0], rows_[1], rows_[2] };
		TRY(guarded([&] { jpeg_read_raw_data(&info_, planes, stripRows); }));
	}
	if (info_.num_components == 1)
		return YcbcrRow{ rows_[0][row], neutralChroma_, neutralChroma_ };

	const jpeg_component_info &chroma = info_.comp_info[1];
	if (row == 0 && chroma.h_samp_factor == info_.max_h_samp_factor)
		halveChroma();
	const int chromaRow = chroma.v_samp_factor == info_.max_v_samp_factor ? row : row / 2;
	return YcbcrRow{ rows_[0][row], rows_[1][chromaRow], rows_[2][chromaRow] };
}

} // namespace sn9c::decode
