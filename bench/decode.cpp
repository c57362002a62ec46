// SPDX-License-Identifier: GPL-2.0-or-later
/* Races the decoders against Debian's libv4lconvert and OpenCV. Results go to stdout, times to stderr. */

#include <algorithm>
#include <numeric>

#include <linux/videodev2.h>

#ifdef SN9C_HAVE_OPENCV
#include <opencv2/imgproc.hpp>
#endif

#include "base/text.h"
#include "bench/picture.h"
#include "decode/huffman.h"
#include "tests/unit/decode/peers.h"

/* The shared library hides this step, so the benchmark links the static one from the same package. */
extern "C" void v4lconvert_decode_sn9c10x(const unsigned char *frame, unsigned char *mosaic, int width,
					  int height);

using namespace sn9c;
using namespace sn9c::bench;
using namespace sn9c::decode;
using namespace sn9c::test;

namespace {

constexpr Tone kWhiteBalanceAndGamma{ 1.25, 1.4, 1.8 };

Result<double> raceConverter(const Work &theirs, const Plan &plan, const Tone &tone, const Bytes &frame)
{
	const auto converter = TRY(Converter::create(plan));
	Bytes output(frameBytes(plan.layout, plan.input));
	return race(theirs, [&] {
		converter->setCorrections({ tone });
		return bool(converter->convert(frame, output));
	});
}

Result<double> raceV4lConvert(uint32_t from, const Plan &plan, const Tone &tone, Bytes &frame)
{
	const uint32_t to = plan.layout == Layout::Rgb24 ? V4L2_PIX_FMT_RGB24 : V4L2_PIX_FMT_YUV420;
	V4lConvert peer;
	Bytes output(frameBytes(plan.layout, plan.input));
	return raceConverter([&] { return peer.convert(from, to, plan.input, frame, output); }, plan, tone,
			     frame);
}

Result<double> huffmanSpeedup(Scene &scene)
{
	Bytes mosaic(scene.size.area());
	HuffmanDecoder decoder(scene.size);
	return race(
		[&] {
			v4lconvert_decode_sn9c10x(scene.huffman.data(), mosaic.data(), scene.size.width,
						  scene.size.height);
			return true;
		},
		[&] { return bool(decoder.decode(scene.huffman)); });
}

template<Layout To>
Result<double> s910Speedup(Scene &scene)
{
	return raceV4lConvert(V4L2_PIX_FMT_SN9C10X, wholeFrame(Encoding::Huffman, scene.size, To),
			      kWhiteBalanceAndGamma, scene.huffman);
}

/* The scene is repeated, not enlarged, so that the frame has as much detail as a smaller one. */
Result<double> sxgaSpeedup(Scene &scene)
{
	constexpr Size kSxga{ 1280, 1024 };
	Bytes mosaic;
	for (int y = 0; y < kSxga.height; y++) {
		for (int x = 0; x < kSxga.width; x++)
			mosaic.push_back(scene.mosaic[y % scene.size.height * scene.size.width +
						      x % scene.size.width]);
	}
	return raceV4lConvert(V4L2_PIX_FMT_SBGGR8, wholeFrame(Encoding::Bayer, kSxga, Layout::Rgb24),
			      kWhiteBalanceAndGamma, mosaic);
}

Result<double> jpegSpeedup(Scene &scene)
{
	return raceV4lConvert(V4L2_PIX_FMT_JPEG, wholeFrame(Encoding::Jpeg, scene.size, Layout::Yuv420), {},
			      scene.jpeg);
}

#ifdef SN9C_HAVE_OPENCV
Result<double> demosaicVsOpencv(Scene &scene)
{
	cv::setNumThreads(0);
	const cv::Mat mosaic(scene.size.height, scene.size.width, CV_8UC1, scene.mosaic.data());
	cv::Mat rgb(mosaic.size(), CV_8UC3);
	return raceConverter(
		[&] {
			cv::cvtColor(mosaic, rgb, cv::COLOR_BayerBGGR2RGB);
			return true;
		},
		wholeFrame(Encoding::Bayer, scene.size, Layout::Rgb24), {}, scene.mosaic);
}
#endif

Result<double> demosaicGain(Scene &scene)
{
	Bytes theirs(scene.rgb.size());
	if (!V4lConvert().convert(V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_RGB24, scene.size, scene.mosaic, theirs))
		return fail(EIO, "the peer's conversion failed");
	Bytes ours(scene.rgb.size());
	const auto converter = TRY(Converter::create(wholeFrame(Encoding::Bayer, scene.size, Layout::Rgb24)));
	TRY(converter->convert(scene.mosaic, ours));

	const double peer = psnr(theirs, scene.rgb);
	const double own = psnr(ours, scene.rgb);
	fmt::print(stderr, "peer {:.2f} dB, ours {:.2f} dB\n", peer, own);
	return own - peer;
}

constexpr struct {
	const char *name;
	Result<double> (*measure)(Scene &);
	/* The result is the mean of the scenes, and not the worst. */
	bool mean = false;
} kBenchmarks[] = {
	{ "huffman_speedup", huffmanSpeedup },
	{ "s910_rgb24_speedup", s910Speedup<Layout::Rgb24> },
	{ "s910_yuv420_speedup", s910Speedup<Layout::Yuv420> },
	{ "s910_full_speedup", fullSpeedup },
	{ "sxga_rgb24_speedup", sxgaSpeedup },
#ifdef SN9C_HAVE_OPENCV
	{ "demosaic_vs_opencv", demosaicVsOpencv },
#endif
	{ "demosaic_gain_db", demosaicGain },
	{ "jpeg_yuv420_speedup", jpegSpeedup },
	{ "picture_gain_db_noise0", [](Scene &scene) { return pictureGain(scene, 0, 0); }, true },
	{ "picture_gain_db_noise8", [](Scene &scene) { return pictureGain(scene, 8, 0); }, true },
	{ "picture_gain_db_noise14", [](Scene &scene) { return pictureGain(scene, 14, 0); }, true },
	{ "picture_gain_db_moving", [](Scene &scene) { return pictureGain(scene, 8, 4); }, true },
};

Status run(const std::vector<std::string> &paths)
{
	if (paths.empty())
		return fail(EINVAL, "usage: bench-decode SCENE.ppm ...");
	std::vector<Scene> scenes;
	scenes.reserve(paths.size());
	for (const std::string &path : paths)
		scenes.push_back(TRY(loadScene(path)));

#ifndef SN9C_HAVE_OPENCV
	fmt::print(stderr, "no demosaic_vs_opencv: install libopencv-imgproc-dev and configure again\n");
#endif
	for (const auto &benchmark : kBenchmarks) {
		std::vector<double> values;
		for (size_t i = 0; i < scenes.size(); i++) {
			fmt::print(stderr, "# {}, {}: ", benchmark.name, printable(paths[i]));
			values.push_back(TRY(benchmark.measure(scenes[i])));
		}
		fmt::print("{} {:.2f}\n", benchmark.name,
			   benchmark.mean ? std::reduce(values.begin(), values.end()) / double(values.size())
					  : *std::min_element(values.begin(), values.end()));
	}
	return {};
}

} // namespace

int main(int argc, char **argv)
{
	const Status status = run({ argv + 1, argv + argc });
	if (!status)
		fmt::print(stderr, "{}\n", printable(status.error().reason));
	return status ? 0 : 1;
}
