// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "camera/pipeline.h"
#include "decode/jpeg_writer.h"

namespace sn9c::camera {

/* The work behind the scaler entity: from the bridge's frame to the picture in the client's format. */
class Processor
{
public:
	/*
	 * Takes a pipeline that validates, and its own encoding or its lighter one. A failure leaves the old
	 * configuration.
	 */
	Status configure(const Pipeline &pipeline, decode::Encoding encoding);
	decode::Encoding encoding() const { return plan_.encoding; }
	/* Frees the memory that only a running stream needs. */
	void release();

	/* Looks at a frame without making a picture. The samples last until the next frame. */
	Result<const decode::Samples *> sample(std::span<const uint8_t> frame);

	struct Output {
		size_t bytes = 0;
		decode::Report report;
		/* Null if the frame was passed on undecoded. */
		const decode::Samples *samples = nullptr;
	};

	/* The output holds Pipeline::imageBytes(). EBADMSG for a damaged frame. */
	Result<Output> process(std::span<const uint8_t> frame, const decode::Corrections &corrections,
			       std::span<uint8_t> output);

private:
	Result<Output> convert(std::span<const uint8_t> frame, const decode::Corrections &corrections,
			       std::span<uint8_t> output);
	Result<Output> encode(std::span<const uint8_t> frame, const decode::Corrections &corrections,
			      std::span<uint8_t> output);
	Result<Output> pass(std::span<const uint8_t> frame, std::span<uint8_t> output) const;

	decode::Plan plan_{};
	bool passesOn_ = false;
	std::unique_ptr<decode::Converter> converter_;
	/* For the JPEG formats: the writer, and the picture on its way there. */
	std::unique_ptr<decode::JpegWriter> writer_;
	std::vector<uint8_t> rgb_;
};

} // namespace sn9c::camera
