// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/renderer.h"

#include <algorithm>
#include <cmath>

#include "sim/sonix/encoders.h"

namespace sn9c::sim::sonix {

namespace {

constexpr size_t kSharedFrames = 128;

/* The gamma that libv4l applies to these cameras, and about what the JPEG bridges' tables hold. */
constexpr double kSceneGamma = 1.5;

/* Luma is sampled once in each square of this many pixels a side. */
constexpr int kMeterStep = 8;
/* With these, a well-exposed picture gives the sums that gspca aims for. */
constexpr int kSumDivisor = 512;
constexpr int kCellDivisor = 256;
constexpr int kMeanFactor = 64;

/* The colour (0 red, 1 green, 2 blue) at the four sites of a BGGR square. */
constexpr int kSiteColour[] = { 2, 1, 1, 0 };

double linear(uint8_t sample)
{
	static const auto table = [] {
		std::array<double, 256> light{};
		for (size_t i = 0; i < light.size(); i++)
			light[i] = std::pow(i / 255.0, kSceneGamma);
		return light;
	}();
	return table[sample];
}

Sensitivity sensitivityOf(const FrameSettings &settings)
{
	Sensitivity levels;
	for (size_t colour = 0; colour < levels.size(); colour++)
		for (int sample = 0; sample < 256; sample++)
			levels[colour][sample] = float(255 * linear(sample) * settings.exposure[colour]);
	return levels;
}

/* What a picture holds. */
enum class Input { Scene, SensorLevels };

/* From a pixel of a picture to what the bridge has for it, at each site of a Bayer square. */
class Response
{
public:
	Response(const FrameSettings &settings, Input input, bool withGamma)
		: matrix_(settings.matrix), offset_(settings.yuvOffset)
	{
		/* A window that starts on an odd pixel brings other colours than the bridge expects. */
		const int phase = (settings.view.window.top & 1) << 1 | (settings.view.window.left & 1);
		for (int site = 0; site < 4; site++) {
			const int colour = colours_[site] = kSiteColour[site ^ phase];
			for (int sample = 0; sample < 256; sample++) {
				const double sensed =
					input == Input::SensorLevels
						? sample
						: std::min(255 * linear(sample) * settings.exposure[colour],
							   255.0);
				const double gained = (sensed + settings.black) * settings.bridgeGain[site];
				const int value = std::lround(std::clamp(gained, 0.0, 255.0));
				tables_[site][sample] = withGamma ? curve(settings.gamma, value) : value;
			}
		}
	}

	uint8_t at(int site, const uint8_t *pixel) const { return tables_[site][pixel[colours_[site]]]; }
	int mean(const uint8_t *pixel) const
	{
		return (at(0, pixel) + at(1, pixel) + at(2, pixel) + at(3, pixel)) / 4;
	}

	std::array<uint8_t, 3> yuv(const uint8_t *pixel) const
	{
		const int red = at(3, pixel);
		const int green = (at(1, pixel) + at(2, pixel)) >> 1;
		const int blue = at(0, pixel);
		const auto row = [&](int i, int shift, int zero) {
			const int sum =
				matrix_[3 * i] * red + matrix_[3 * i + 1] * green + matrix_[3 * i + 2] * blue;
			return uint8_t(std::clamp((sum >> shift) + zero + offset_[i], 0, 255));
		};
		return { row(0, 6, 0), row(1, 7, 128), row(2, 7, 128) };
	}

private:
	static int curve(const std::array<uint8_t, 17> &points, int value)
	{
		const int part = value % 16;
		return (points[value / 16] * (16 - part) + points[value / 16 + 1] * part + 8) / 16;
	}

	std::array<int, 4> colours_{};
	std::array<std::array<uint8_t, 256>, 4> tables_{};
	std::array<int, 9> matrix_;
	std::array<int, 3> offset_;
};

std::vector<uint8_t> mosaic(const Picture &image, const Response &response)
{
	const Size size = image.size;
	std::vector<uint8_t> bayer(size.area());
	const uint8_t *in = image.rgb.data();
	uint8_t *out = bayer.data();
	for (int y = 0; y < size.height; y++) {
		const int site = (y & 1) << 1;
		for (int x = 0; x < size.width; x += 2, in += 6) {
			*out++ = response.at(site, in);
			*out++ = response.at(site + 1, in + 3);
		}
	}
	return bayer;
}

/* The bridge meters the window before it scales it. */
void meter(const Picture &image, const FrameSettings &settings, const Response &response, Frame &frame)
{
	const View &view = settings.view;
	const Rect &area = settings.meter;
	std::array<int, 9> sums{}, counts{};
	double light = 0;
	int samples = 0;
	for (int y = kMeterStep / 2; y < view.window.height; y += kMeterStep) {
		for (int x = kMeterStep / 2; x < view.window.width; x += kMeterStep, samples++) {
			const uint8_t *pixel =
				&image.rgb[(y / view.scale * image.size.width + x / view.scale) * 3];
			light += linear(pixel[1]);
			if (settings.metering == Metering::InsideOutside) {
				sums[area.contains({ x, y, 1, 1 }) ? 0 : 1] += response.mean(pixel);
			} else if (settings.metering == Metering::Eighths) {
				const int cell = y * 2 / view.window.height * 4 + x * 4 / view.window.width;
				sums[cell] += response.yuv(pixel)[0];
				counts[cell]++;
			} else if (x < 3 * area.width && y < 3 * area.height) {
				sums[y / area.height * 3 + x / area.width] += response.yuv(pixel)[0];
			}
		}
	}

	const int divisor = (settings.metering == Metering::Grid ? kCellDivisor : kSumDivisor) /
			    (kMeterStep * kMeterStep);
	for (size_t i = 0; i < sums.size(); i++)
		frame.luma[i] = counts[i] ? sums[i] * kMeanFactor / counts[i]
					  : std::min(sums[i] / divisor, UINT16_MAX);
	frame.sensorLevel = light / samples * settings.exposure[1];
}

Frame develop(const Picture &projected, Size array, const FrameSettings &settings)
{
	Frame frame;
	meter(projected, settings, Response(settings, Input::Scene, true), frame);

	/* A clean frame goes through one table, which is several times as fast. */
	std::optional<Picture> levels;
	if (const Imperfections &flaws = settings.imperfections; flaws.any()) {
		levels = readOut(projected, sensitivityOf(settings), flaws);
		addHotPixels(*levels, flaws.hotPixels, array, settings.view.window);
	}
	const Picture &image = levels ? *levels : projected;
	const Input input = levels ? Input::SensorLevels : Input::Scene;
	const Response response(settings, input, true);

	const int missing = std::min<unsigned>(settings.missingRows, image.size.height - 1);
	const Size sent{ image.size.width, image.size.height - missing };
	const auto fillRow = [&](int y, uint8_t *__restrict out) {
		const uint8_t *in = &image.rgb[y * image.size.width * 3];
		for (int x = 0; x < image.size.width; x++, in += 3)
			for (const uint8_t component : response.yuv(in))
				*out++ = component;
	};

	switch (settings.encoding) {
	case Encoding::Raw:
		frame.bytes =
			mosaic(image, settings.rawSkipsGamma ? Response(settings, input, false) : response);
		frame.bytes.resize(sent.area());
		break;
	case Encoding::Huffman:
		encodeHuffman(mosaic(image, response), sent, settings, frame);
		break;
	case Encoding::Jpeg:
		frame.bytes = encodeJpeg(sent, settings.quantisers, fillRow);
		break;
	case Encoding::Tiles:
		frame.bytes = encodeTiles(image.size, fillRow);
		frame.bytes.resize(sent.area() * 3 / 2);
		break;
	}
	return frame;
}

} // namespace

std::shared_ptr<Renderer> Renderer::shared()
{
	static std::mutex mutex;
	static std::weak_ptr<Renderer> current;

	const std::scoped_lock lock(mutex);
	auto renderer = current.lock();
	if (!renderer)
		current = renderer = std::make_shared<Renderer>(kSharedFrames);
	return renderer;
}

std::shared_ptr<const Frame> Renderer::render(const std::shared_ptr<const Picture> &scene,
					      const FrameSettings &settings)
{
	const std::scoped_lock lock(mutex_);
	const auto known = std::find_if(entries_.begin(), entries_.end(), [&](const Entry &entry) {
		return entry.scene == scene && entry.settings == settings;
	});
	if (known != entries_.end()) {
		entries_.splice(entries_.begin(), entries_, known);
	} else {
		const Picture &image = lens_.project(scene, settings.view);
		entries_.push_front(
			{ scene, settings, std::make_shared<Frame>(develop(image, scene->size, settings)) });
		if (entries_.size() > remembered_)
			entries_.pop_back();
	}
	return entries_.front().frame;
}

} // namespace sn9c::sim::sonix
