// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/jpeg_reader.h"

#include <algorithm>
#include <utility>

#include <jerror.h>

#include "decode/simd.h"

namespace sn9c::decode {

namespace {

constexpr size_t roundUp(size_t value, size_t unit)
{
	return (value + unit - 1) / unit * unit;
}

} // namespace

JpegReader::~JpegReader()
{
	jpeg_destroy_decompress(&info_);
}

void JpegReader::onError(j_common_ptr info)
{
	std::longjmp(static_cast<JpegReader *>(info->client_data)->escape_, 1);
}

/* After a warning libjpeg would make up the rest of the picture. Two are only about idle header fields. */
void JpegReader::onMessage(j_common_ptr info, int level)
{
	const int code = info->err->msg_code;
	if (level < 0 && code != JWRN_JFIF_MAJOR && code != JWRN_NOT_SEQUENTIAL)
		onError(info);
}

void *JpegReader::allocate(j_common_ptr info, int, size_t bytes)
{
	JpegReader &self = *static_cast<JpegReader *>(info->client_data);
	if (bytes > self.arena_.size() - self.arenaUsed_)
		ERREXIT1(info, JERR_OUT_OF_MEMORY, 0);
	/* libjpeg's vector code expects this alignment. */
	return self.arena_.data() + std::exchange(self.arenaUsed_, roundUp(self.arenaUsed_ + bytes, 32));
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

Status JpegReader::open(int width)
{
	info_.err = jpeg_std_error(&errors_);
	info_.client_data = this;
	errors_.error_exit = onError;
	errors_.emit_message = onMessage;
	TRY(guarded([this] {
		jpeg_create_decompress(&info_);
		/* The first call allocates the source, which has to outlast the arena's frames. */
		static constexpr uint8_t kNothing = 0;
		jpeg_mem_src(&info_, &kNothing, 1);
	}));
	info_.mem->alloc_small = allocate;
	info_.mem->alloc_large = allocate;

	const size_t stride = roundUp(width, kMaxBlock) + kMaxBlock;
	strip_.assign((kComponents * kMaxStripRows + 1) * stride, CENTERJSAMPLE);
	uint8_t *next = strip_.data();
	for (auto &component : rows_)
		for (JSAMPROW &row : component)
			row = std::exchange(next, next + stride);
	neutralChroma_ = next;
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
	/*
	 * Forget the tables too, or a damaged one would spoil every later frame that has none of its own.
	 * For missing Huffman tables libjpeg-turbo takes the standard ones.
	 */
	jpeg_abort_decompress(&info_);
	std::fill_n(info_.quant_tbl_ptrs, NUM_QUANT_TBLS, nullptr);
	std::fill_n(info_.dc_huff_tbl_ptrs, NUM_HUFF_TBLS, nullptr);
	std::fill_n(info_.ac_huff_tbl_ptrs, NUM_HUFF_TBLS, nullptr);
	arenaUsed_ = 0;

	TRY(guarded([&] {
		jpeg_mem_src(&info_, frame.data(), frame.size());
		jpeg_read_header(&info_, TRUE);
	}));

	if (Size{ int(info_.image_width), int(info_.image_height) } != size)
		return fail(EBADMSG, "the JPEG frame is {}x{}, not {}x{}", info_.image_width,
			    info_.image_height, size.width, size.height);
	if (info_.progressive_mode || info_.arith_code || info_.comps_in_scan != info_.num_components)
		return fail(EBADMSG, "the JPEG frame is not a single baseline scan");
	if (!samplingIsSupported())
		return fail(EBADMSG, "the JPEG frame has an unsupported colour space or subsampling");

	info_.raw_data_out = TRUE;
	return {};
}

Status JpegReader::startScan()
{
	TRY(guarded([this] { jpeg_start_decompress(&info_); }));
	if (!hasRestarts())
		scan_.start(info_);
	return {};
}

Status JpegReader::inspect(std::span<const uint8_t> frame, Size size)
{
	TRY(readHeader(frame, size));
	for (int i = 0; i < info_.num_components; i++)
		info_.comp_info[i].component_needed = FALSE;
	TRY(startScan());
	for (int y = 0; y < size.height; y += stripRows())
		TRY(readStrip(false));
	return finish();
}

Status JpegReader::begin(std::span<const uint8_t> frame, Size size)
{
	TRY(readHeader(frame, size));
	return startScan();
}

/* A grey MCU is one block whatever its sampling factor, but libjpeg goes by the factor. */
int JpegReader::stripRows() const
{
	return info_.num_components == 1 && !hasRestarts() ? DCTSIZE : info_.max_v_samp_factor * DCTSIZE;
}

Status JpegReader::readStrip(bool pixels)
{
	JSAMPARRAY planes[] = { rows_[0], rows_[1], rows_[2] };
	if (hasRestarts())
		return guarded([&] { jpeg_read_raw_data(&info_, planes, stripRows()); });
	if (!scan_.readStrip(pixels ? planes : nullptr))
		return fail(EBADMSG, "the data of the JPEG frame is damaged or incomplete");
	return {};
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
	const int row = y % stripRows();
	if (row == 0)
		TRY(readStrip(true));
	if (info_.num_components == 1)
		return YcbcrRow{ rows_[0][row], neutralChroma_, neutralChroma_ };

	const jpeg_component_info &chroma = info_.comp_info[1];
	if (row == 0 && chroma.h_samp_factor == info_.max_h_samp_factor)
		halveChroma();
	const int chromaRow = chroma.v_samp_factor == info_.max_v_samp_factor ? row : row / 2;
	return YcbcrRow{ rows_[0][row], rows_[1][chromaRow], rows_[2][chromaRow] };
}

Status JpegReader::finish()
{
	if (hasRestarts())
		return guarded([this] { jpeg_finish_decompress(&info_); });
	if (!scan_.finish())
		return fail(EBADMSG, "the JPEG frame does not end after its last pixel");
	return {};
}

} // namespace sn9c::decode
