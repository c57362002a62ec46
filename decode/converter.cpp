// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/converter.h"

#include <algorithm>
#include <optional>

#include "decode/demosaic.h"
#include "decode/flip.h"
#include "decode/hot_pixels.h"
#include "decode/huffman.h"
#include "decode/jpeg_reader.h"
#include "decode/sampler.h"
#include "decode/scaler.h"
#include "decode/temporal_filter.h"
#include "decode/tile_reader.h"

namespace sn9c::decode {

namespace {

/* By how much a hot pixel outshines its neighbours at least: so many levels, and so many times the noise. */
constexpr int kHotLevels = 24;
constexpr int kHotNoises = 2;

bool isValid(Size size)
{
	return size.covers({ 4, 4 }) && Size{ kMaxSide, kMaxSide }.covers(size) && size.width % 2 == 0 &&
	       size.height % 2 == 0;
}

bool isValid(const Rect &crop, Size within)
{
	return isValid(within) && isValid(crop.size()) && crop.left % 2 == 0 && crop.top % 2 == 0 &&
	       within.covers({ crop.left, crop.top }) && Rect::whole(within).contains(crop);
}

Result<Report> inspectSamples(Size size, std::span<const uint8_t> frame)
{
	if (frame.size() + kMostMissingRows * size_t(size.width) < size.area())
		return fail(EBADMSG, "the frame has {} of {} bytes", frame.size(), size.area());
	return Report{};
}

Result<Report> inspectJpeg(Size size, std::span<const uint8_t> frame)
{
	TRY(JpegReader().inspect(frame, size));
	return Report{};
}

Result<Report> inspectTiles(Size size, std::span<const uint8_t> frame)
{
	TRY(TileReader::inspect(frame, size));
	return Report{};
}

/* What comes after decoding, which is the same for every encoding. */
class Pipeline : public Converter
{
public:
	explicit Pipeline(const Plan &plan) : plan_(plan)
	{
		if (plan.outputCrop.size() != plan.input)
			scaler_.emplace(plan);
	}

	void setCorrections(const Corrections &corrections) final
	{
		tone_.set(corrections.tone);
		flips_ = corrections.flips;
		denoising_ = corrections.denoising;
		if (!denoising_.on()) {
			filters_.clear();
		} else if (filters_.empty()) {
			filters_.emplace_back(plan_.input);
			if (isYcbcr(plan_.encoding))
				filters_.resize(
					3, TemporalFilter({ plan_.input.width / 2, plan_.input.height }));
		}
	}

	const Samples &samples() const final { return samples_; }

	Status sample(std::span<const uint8_t> frame) final
	{
		TRY(decodeAndSample(frame, nullptr));
		return {};
	}

	Result<Report> convert(std::span<const uint8_t> frame, std::span<uint8_t> output) final
	{
		const Picture picture{ output.data(), plan_.outputCrop.size(), plan_.layout };
		if (const size_t needed = frameBytes(picture.layout, picture.size); output.size() < needed)
			return fail(EINVAL, "the picture needs {} bytes, but the buffer has {}", needed,
				    output.size());

		const Picture whole = scaler_ ? scaler_->input() : picture;
		const Report report = TRY(decodeAndSample(frame, &whole));
		if (scaler_)
			scaler_->run(picture);
		flip(picture, flips_);
		return report;
	}

protected:
	const Plan plan_;
	ToneTable tone_;
	Denoising denoising_;
	/* One for each plane, while denoising is on. */
	std::vector<TemporalFilter> filters_;

private:
	/* With no picture it only takes the samples. */
	virtual Result<Report> decode(std::span<const uint8_t> frame, const Picture *picture,
				      Samples &samples) = 0;

	/* A damaged frame must not steer exposure or white balance. */
	Result<Report> decodeAndSample(std::span<const uint8_t> frame, const Picture *picture)
	{
		Samples samples{};
		const Report report = TRY(decode(frame, picture, samples));
		samples_ = samples;
		return report;
	}

	Flips flips_;
	Samples samples_{};
	std::optional<Scaler> scaler_;
};

/* For frames with one sample to a pixel, straight from the sensor. */
class RawConverter : public Pipeline
{
public:
	explicit RawConverter(const Plan &plan) : Pipeline(plan), mended_(2 * size_t(plan.input.width))
	{
		if (plan.encoding == Encoding::Huffman)
			huffman_.emplace(plan.input);
		else
			completed_.reserve(plan.input.area());
	}

private:
	virtual void takeSamples(const Mosaic &mosaic, Samples &samples) const = 0;
	virtual void develop(const Mosaic &mosaic, const Picture &picture) = 0;

	Result<Report> decode(std::span<const uint8_t> frame, const Picture *picture, Samples &samples) final
	{
		const Size size = plan_.input;
		const Report report = TRY(huffman_ ? huffman_->decode(frame) : inspectSamples(size, frame));
		const Mosaic mosaic = huffman_ ? huffman_->mosaic() : complete(frame, size);
		takeSamples(mosaic, samples);
		if (picture)
			develop(denoising_.on() ? denoised(mosaic) : mosaic, *picture);
		return report;
	}

	Mosaic denoised(const Mosaic &mosaic)
	{
		const NoiseProfile &noise = denoising_.noise;
		const int margin =
			kHotLevels + int(kHotNoises * *std::max_element(noise.begin(), noise.end()));
		uint8_t *top = mended_.data(), *bottom = top + mosaic.size.width;

		TemporalFilter &filter = filters_.front();
		filter.begin(denoising_.frames, noise);
		for (int y = 0; y < mosaic.size.height; y += 2) {
			mendHotPixels(mosaic, y, margin, top);
			mendHotPixels(mosaic, y + 1, margin, bottom);
			filter.push(top, bottom);
		}
		return filter.average();
	}

	Mosaic complete(std::span<const uint8_t> frame, Size size)
	{
		if (frame.size() >= size.area())
			return { frame.data(), size_t(size.width), size };

		completed_.resize(size.area());
		for (int y = 0; y < size.height; y++)
			std::copy_n(bayerRow(frame, size, y), size.width,
				    &completed_[size_t(y) * size.width]);
		return { completed_.data(), size_t(size.width), size };
	}

	std::optional<HuffmanDecoder> huffman_;
	std::vector<uint8_t> completed_;
	std::vector<uint8_t> mended_;
};

class BayerConverter final : public RawConverter
{
public:
	explicit BayerConverter(const Plan &plan) : RawConverter(plan), demosaic_(plan.input.width) {}

private:
	void takeSamples(const Mosaic &mosaic, Samples &samples) const override
	{
		sampleMosaic(mosaic, samples);
	}
	void develop(const Mosaic &mosaic, const Picture &picture) override
	{
		demosaic_.run(mosaic, tone_, picture);
	}

	Demosaic demosaic_;
};

/* Grey is luma without chroma. */
class GreyConverter final : public RawConverter
{
public:
	explicit GreyConverter(const Plan &plan)
		: RawConverter(plan), stride_(paddedStride(plan.input.width)), rows_(2 * stride_),
		  noChroma_(stride_, kNeutralChroma)
	{}

private:
	static constexpr uint8_t kNeutralChroma = 128;

	void takeSamples(const Mosaic &mosaic, Samples &samples) const override
	{
		sampleGrey(mosaic, samples);
	}

	void develop(const Mosaic &mosaic, const Picture &picture) override
	{
		for (int y = 0; y < mosaic.size.height; y += 2)
			storeYcbcr(padded(mosaic, y), padded(mosaic, y + 1), tone_, picture, y);
	}

	/* A copy, because the pixel loops read beyond the end of a row, and a frame has nothing there. */
	YcbcrRow padded(const Mosaic &mosaic, int y)
	{
		uint8_t *row = &rows_[y % 2 * stride_];
		std::copy_n(mosaic.row(y), mosaic.size.width, row);
		return { row, noChroma_.data(), noChroma_.data() };
	}

	size_t stride_;
	AlignedVector<uint8_t> rows_, noChroma_;
};

/* The reader is a JpegReader or a TileReader. */
template<class Reader>
class YcbcrConverter final : public Pipeline
{
public:
	explicit YcbcrConverter(const Plan &plan) : Pipeline(plan), reader_(plan.input.width) {}

private:
	Result<Report> decode(std::span<const uint8_t> frame, const Picture *picture,
			      Samples &samples) override
	{
		const Size size = plan_.input;
		TRY(reader_.begin(frame, size));

		const bool denoise = picture && denoising_.on();
		for (size_t plane = 0; denoise && plane < filters_.size(); plane++)
			filters_[plane].begin(denoising_.frames,
					      plane ? denoising_.chromaNoise : denoising_.noise);

		for (int y = 0; y < size.height; y += 2) {
			const YcbcrRow top = TRY(reader_.readRow(y));
			const YcbcrRow bottom = TRY(reader_.readRow(y + 1));
			sampleYcbcr(top, bottom, size, y, samples);
			if (denoise) {
				filters_[0].push(top.luma, bottom.luma);
				filters_[1].push(top.cb, bottom.cb);
				filters_[2].push(top.cr, bottom.cr);
			} else if (picture) {
				storeYcbcr(top, bottom, tone_, *picture, y);
			}
		}

		for (int y = 0; denoise && y < size.height; y += 2)
			storeYcbcr(averageRow(y), averageRow(y + 1), tone_, *picture, y);
		return Report{};
	}

	YcbcrRow averageRow(int y) const
	{
		return { filters_[0].average().row(y), filters_[1].average().row(y),
			 filters_[2].average().row(y) };
	}

	Reader reader_;
};

} // namespace

size_t frameBytes(Layout layout, Size size)
{
	return layout == Layout::Yuv420 ? size.area() * 3 / 2 : size.area() * bytesPerPixel(layout);
}

const uint8_t *bayerRow(std::span<const uint8_t> frame, Size size, int y)
{
	const bool arrived = size_t(y + 1) * size.width <= frame.size();
	return &frame[size_t(arrived ? y : y - kMostMissingRows) * size.width];
}

Result<Report> inspect(Encoding encoding, Size size, std::span<const uint8_t> frame)
{
	if (!isValid(size))
		return fail(EINVAL, "cannot decode a frame of {}x{}", size.width, size.height);
	switch (encoding) {
	case Encoding::Huffman:
		return HuffmanDecoder::inspect(size, frame);
	case Encoding::Jpeg:
		return inspectJpeg(size, frame);
	case Encoding::I420:
		return inspectTiles(size, frame);
	case Encoding::Bayer:
	case Encoding::Grey:
		break;
	}
	return inspectSamples(size, frame);
}

Result<std::unique_ptr<Converter>> Converter::create(const Plan &plan)
{
	if (!isValid(plan.inputCrop, plan.input) || !isValid(plan.outputCrop, plan.scaled) ||
	    !plan.inputCrop.size().covers(plan.scaled))
		return fail(EINVAL, "cannot crop and shrink {}x{} to {}x{} as planned", plan.input.width,
			    plan.input.height, plan.outputCrop.width, plan.outputCrop.height);
	switch (plan.encoding) {
	case Encoding::Jpeg:
		return std::make_unique<YcbcrConverter<JpegReader>>(plan);
	case Encoding::I420:
		return std::make_unique<YcbcrConverter<TileReader>>(plan);
	case Encoding::Grey:
		return std::make_unique<GreyConverter>(plan);
	case Encoding::Bayer:
	case Encoding::Huffman:
		break;
	}
	return std::make_unique<BayerConverter>(plan);
}

} // namespace sn9c::decode
