// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/processor.h"

#include <cstring>

namespace sn9c::camera {

namespace {

Status checkRoom(std::span<uint8_t> buffer, size_t bytes)
{
	if (bytes > buffer.size())
		return fail(EBADMSG, "{} bytes do not fit the buffer", bytes);
	return {};
}

/* A tiled picture has a fixed length. The row of tiles above stands in for what is missing at the end. */
Result<size_t> copyTiles(std::span<const uint8_t> frame, Size size, std::span<uint8_t> output)
{
	const size_t whole = decode::frameBytes(decode::Layout::Yuv420, size);
	const size_t strip =
		decode::frameBytes(decode::Layout::Yuv420, { size.width, decode::kI420Tile.height });
	const size_t arrived = std::min(frame.size(), whole);
	TRY(checkRoom(output, whole));
	std::memcpy(output.data(), frame.data(), arrived);
	std::memcpy(output.data() + arrived, frame.data() + arrived - strip, whole - arrived);
	return whole;
}

} // namespace

Status Processor::configure(const Pipeline &pipeline, decode::Encoding encoding)
{
	const Stage &stage = pipeline.stage(Entity::Scaler);
	const PixelFormat &format = pipeline.format();
	const bool jpeg = format.encoding == decode::Encoding::Jpeg;
	const decode::Plan plan{
		encoding,         stage.sink.size,
		stage.crop,       stage.compose,
		stage.sourceCrop, format.layout.value_or(jpeg ? decode::Layout::Rgb24 : decode::Layout::Grey)
	};

	converter_ = TRY(decode::Converter::create(plan));
	writer_ = jpeg ? std::make_unique<decode::JpegWriter>() : nullptr;
	plan_ = plan;
	passesOn_ = pipeline.passesOn();
	return {};
}

void Processor::release()
{
	converter_.reset();
	writer_.reset();
	rgb_ = std::vector<uint8_t>();
}

Result<const decode::Samples *> Processor::sample(std::span<const uint8_t> frame)
{
	TRY(converter_->sample(frame));
	return &converter_->samples();
}

Result<Processor::Output> Processor::process(std::span<const uint8_t> frame,
					     const decode::Corrections &corrections,
					     std::span<uint8_t> output)
{
	if (!writer_)
		return passesOn_ ? pass(frame, output) : convert(frame, corrections, output);

	/* The camera's own JPEG is made anew only for a correction that somebody has asked for. */
	const bool untouched = corrections.tone == decode::Tone() && corrections.flips == decode::Flips();
	return passesOn_ && untouched ? pass(frame, output) : encode(frame, corrections, output);
}

Result<Processor::Output> Processor::convert(std::span<const uint8_t> frame,
					     const decode::Corrections &corrections,
					     std::span<uint8_t> output)
{
	converter_->setCorrections(corrections);
	const decode::Report report = TRY(converter_->convert(frame, output));
	return Output{ decode::frameBytes(plan_.layout, plan_.outputCrop.size()), report,
		       &converter_->samples() };
}

Result<Processor::Output> Processor::encode(std::span<const uint8_t> frame,
					    const decode::Corrections &corrections, std::span<uint8_t> output)
{
	const Size size = plan_.outputCrop.size();
	rgb_.resize(decode::frameBytes(plan_.layout, size));
	Output result = TRY(convert(frame, corrections, rgb_));
	result.bytes = TRY(writer_->write({ rgb_.data(), size, plan_.layout }, output));
	return result;
}

Result<Processor::Output> Processor::pass(std::span<const uint8_t> frame, std::span<uint8_t> output) const
{
	const decode::Report report = TRY(decode::inspect(plan_.encoding, plan_.input, frame));

	if (plan_.encoding == decode::Encoding::I420)
		return Output{ TRY(copyTiles(frame, plan_.input, output)), report };
	if (plan_.encoding != decode::Encoding::Bayer) {
		TRY(checkRoom(output, frame.size()));
		std::memcpy(output.data(), frame.data(), frame.size());
		return Output{ frame.size(), report };
	}

	const Rect &part = plan_.outputCrop;
	TRY(checkRoom(output, part.size().area()));
	const int left = plan_.inputCrop.left + part.left, top = plan_.inputCrop.top + part.top;
	for (int row = 0; row < part.height; row++)
		std::memcpy(&output[row * part.width], decode::bayerRow(frame, plan_.input, top + row) + left,
			    part.width);
	return Output{ part.size().area(), report };
}

} // namespace sn9c::camera
