// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <csetjmp>
#include <cstdio>
#include <span>
#include <vector>

#include <jpeglib.h>

#include "decode/converter.h"
#include "decode/jpeg_scan.h"
#include "decode/ycbcr.h"

namespace sn9c::decode {

/* libjpeg, made strict, silent and free of allocation. Every failure is EBADMSG. */
class JpegReader
{
public:
	JpegReader() = default;
	JpegReader(const JpegReader &) = delete;
	JpegReader &operator=(const JpegReader &) = delete;
	~JpegReader();

	/* Sets up libjpeg, and the memory for reading pictures up to this wide. inspect() needs none. */
	Status open(int width);

	/* Goes through all the entropy-coded data, without working out any pixel. */
	Status inspect(std::span<const uint8_t> frame, Size size);

	/* Call begin(), then readRow() for every row, then finish(). A failure ends the frame. */
	Status begin(std::span<const uint8_t> frame, Size size);
	/* An even row stays valid while the next one is read. */
	Result<YcbcrRow> readRow(int y);
	Status finish();

private:
	static constexpr int kComponents = 3;
	static constexpr int kMaxSampling = 2;
	static constexpr int kMaxStripRows = kMaxSampling * DCTSIZE;

	[[noreturn]] static void onError(j_common_ptr info);
	static void onMessage(j_common_ptr info, int level);
	static void *allocate(j_common_ptr info, int pool, size_t bytes);

	template<class Calls>
	Status guarded(Calls calls);
	Status readHeader(std::span<const uint8_t> frame, Size size);
	bool samplingIsSupported() const;
	Status startScan();
	Status readStrip(bool pixels);
	void halveChroma();
	int stripRows() const;
	/* The SONiX bridges send no restart markers. A scan that has them stays with libjpeg. */
	bool hasRestarts() const { return info_.restart_interval != 0; }

	jpeg_decompress_struct info_{};
	jpeg_error_mgr errors_{};
	std::jmp_buf escape_{};
	JpegScan scan_;

	/* All that libjpeg asks for during one frame: its tables and the state of its modules. */
	alignas(32) std::array<std::byte, 32768> arena_;
	size_t arenaUsed_ = 0;

	std::vector<uint8_t> strip_;
	JSAMPROW rows_[kComponents][kMaxStripRows] = {};
	const uint8_t *neutralChroma_ = nullptr;
};

} // namespace sn9c::decode
