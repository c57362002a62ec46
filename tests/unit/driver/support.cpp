// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/unit/driver/support.h"

#include <cmath>
#include <numeric>
#include <set>

#include "base/log.h"
#include "base/text.h"
#include "tests/unit/decode/peers.h"

namespace sn9c::test {

namespace {

constexpr Size kGrid{ 16, 12 };

/* Brightness, red minus green, and blue minus green, of each cell. */
std::array<std::vector<double>, 3> cells(std::span<const uint8_t> rgb, int stride, const Rect &part)
{
	std::array<std::vector<double>, 3> planes;
	planes.fill(std::vector<double>(kGrid.area()));
	std::vector<int> counts(kGrid.area());
	for (int y = 0; y < part.height; y++) {
		for (int x = 0; x < part.width; x++) {
			const uint8_t *pixel = &rgb[3 * ((part.top + y) * stride + part.left + x)];
			const int cell =
				y * kGrid.height / part.height * kGrid.width + x * kGrid.width / part.width;
			planes[0][cell] += pixel[0] + 2 * pixel[1] + pixel[2];
			planes[1][cell] += pixel[0] - pixel[1];
			planes[2][cell] += pixel[2] - pixel[1];
			counts[cell]++;
		}
	}
	for (std::vector<double> &plane : planes)
		std::transform(plane.begin(), plane.end(), counts.begin(), plane.begin(), std::divides());
	return planes;
}

double correlation(const std::vector<double> &a, const std::vector<double> &b)
{
	const auto covariance = [](const std::vector<double> &x, const std::vector<double> &y) {
		return std::inner_product(x.begin(), x.end(), y.begin(), 0.0) -
		       std::reduce(x.begin(), x.end()) * std::reduce(y.begin(), y.end()) / x.size();
	};
	return covariance(a, b) / std::sqrt(covariance(a, a) * covariance(b, b) + 1e-9);
}

} // namespace

sim::Options stillScene()
{
	static const std::shared_ptr<sim::Scene> kScene = [] {
		auto photograph = sim::Scene::load(referencePath("scenes/kodim23.ppm"));
		return photograph ? photograph.take() : sim::Scene::testChart();
	}();
	return { .scene = kScene, .prerecorded = true };
}

std::vector<sim::Model> modelsToTry()
{
	std::vector<sim::Model> chosen;
	std::set<std::string> chips;
	for (const sim::Model &model : sim::models()) {
		const size_t known = chips.size();
		for (const std::string_view chip : split(model.name, '+'))
			chips.emplace(chip);
		if (chips.size() > known || !sanitized())
			chosen.push_back(model);
	}
	return chosen;
}

Rig::Config withFaults(std::vector<std::string> faults)
{
	log::setLevel(log::Level::None);
	Rig::Config config{ stillScene() };
	config.simulation.faults = std::move(faults);
	return config;
}

std::unique_ptr<Rig> rigFor(std::string_view model, const Rig::Config &config)
{
	auto rig = Rig::create(model, config);
	REQUIRE_MESSAGE(rig, (rig ? "" : rig.error().reason));
	return rig.take();
}

std::vector<uint8_t> toRgb(const v4l2_pix_format &format, std::span<const uint8_t> frame)
{
	static V4lConvert converter;

	/* It reads beyond the end of what it is given. */
	std::vector<uint8_t> padded(frame.begin(), frame.end());
	padded.resize(format.sizeimage + 4096);
	std::vector<uint8_t> rgb(3 * format.width * format.height);
	REQUIRE(converter.convert(format.pixelformat, V4L2_PIX_FMT_RGB24,
				  { int(format.width), int(format.height) },
				  std::span(padded).first(frame.size()), rgb));
	return rgb;
}

Likeness likeness(std::span<const uint8_t> rgb, Size size, Size array, const Rect &part)
{
	const auto seen = cells(rgb, size.width, Rect::whole(size));
	const auto real = cells(stillScene().scene->picture(array, {})->rgb, array.width, part);
	return { correlation(seen[0], real[0]),
		 std::min(correlation(seen[1], real[1]), correlation(seen[2], real[2])) };
}

double mean(std::span<const uint8_t> bytes)
{
	return std::accumulate(bytes.begin(), bytes.end(), 0.0) / bytes.size();
}

void checkPicture(Rig &rig, Client &client, int frames)
{
	Client::Frame frame{};
	for (int i = 0; i < frames; i++) {
		frame = client.next();
		REQUIRE(frame.code == 0);
	}

	const v4l2_pix_format format = client.format();
	const Likeness found = likeness(toRgb(format, frame.bytes), { int(format.width), int(format.height) },
					rig.camera().caps().array, client.crop());
	CHECK(found.luma > 0.9);
	if (format.pixelformat != V4L2_PIX_FMT_GREY && !rig.camera().caps().monochrome())
		CHECK(found.colour > 0.8);
}

} // namespace sn9c::test
