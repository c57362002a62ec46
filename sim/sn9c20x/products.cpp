// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sn9c20x/products.h"

#include <linux/usb/audio.h>

#include "sim/sn9c20x/bridge.h"
#include "sim/sonix/sonix.h"

namespace sn9c::sim::sn9c20x {

namespace {

using enum sonix::SensorType;

constexpr uint16_t kSonixVendor = 0x0c45;
/* In SONiX's own product IDs. */
constexpr uint16_t kSn9c202Bit = 0x0080;
constexpr usb::Id kLifeCam{ 0x045e, 0x00f4 };

/*
 * gspca probes 6270 and 62b0 for three sensors, one of them at two addresses, and takes a colour MT9M001
 * as well as a monochrome one. Which ID has which is chosen here so that each can be had.
 */
constexpr Product kProducts[] = {
	{ { 0x0458, 0x7029 }, Hv7131r },
	{ { 0x0458, 0x7045 }, Mt9m112, true },
	{ { 0x0458, 0x704a }, Mt9m112 },
	{ { 0x0458, 0x704c }, Mt9m112 },
	{ kLifeCam, Ov9650 },
	{ { 0x0c45, 0x6240 }, Mt9m001 },
	{ { 0x0c45, 0x6242 }, Mt9m111, false, true },
	{ { 0x0c45, 0x6248 }, Ov9655 },
	{ { 0x0c45, 0x624c }, Mt9m112 },
	{ { 0x0c45, 0x624e }, Soi968, true },
	{ { 0x0c45, 0x624f }, Ov9650 },
	{ { 0x0c45, 0x6251 }, Ov9650 },
	{ { 0x0c45, 0x6253 }, Ov9650 },
	{ { 0x0c45, 0x6260 }, Ov7670 },
	{ { 0x0c45, 0x6270 }, Mt9v011 },
	{ { 0x0c45, 0x627b }, Ov7660 },
	{ { 0x0c45, 0x627c }, Hv7131r },
	{ { 0x0c45, 0x627f }, Ov9650 },
	{ { 0x0c45, 0x6280 }, Mt9m001Colour },
	{ { 0x0c45, 0x6282 }, Mt9m111 },
	{ { 0x0c45, 0x6288 }, Ov9655 },
	{ { 0x0c45, 0x628c }, Mt9m112 },
	{ { 0x0c45, 0x628e }, Soi968 },
	{ { 0x0c45, 0x628f }, Ov9650 },
	{ { 0x0c45, 0x62a0 }, Ov7670 },
	{ { 0x0c45, 0x62b0 }, Mt9v112At48 },
	{ { 0x0c45, 0x62b3 }, Ov9655, true },
	{ { 0x0c45, 0x62bb }, Ov7660, true },
	{ { 0x0c45, 0x62bc }, Hv7131r },
	{ { 0x145f, 0x013d }, Ov7660 },
	{ { 0xa168, 0x0610 }, Hv7131r },
	{ { 0xa168, 0x0611 }, Hv7131r },
	{ { 0xa168, 0x0613 }, Hv7131r },
	{ { 0xa168, 0x0614 }, Mt9m111 },
	{ { 0xa168, 0x0615 }, Mt9m111 },
	{ { 0xa168, 0x0617 }, Mt9m111 },
	{ { 0xa168, 0x0618 }, Hv7131r },
};

constexpr struct {
	std::string_view name;
	uint16_t product;
	sonix::SensorType sensor;
} kModels[] = {
	{ "sn9c201+hv7131r", 0x627c, Hv7131r }, { "sn9c201+mt9m001", 0x6240, Mt9m001 },
	{ "sn9c201+mt9m111", 0x6242, Mt9m111 }, { "sn9c201+mt9m112", 0x624c, Mt9m112 },
	{ "sn9c201+mt9v011", 0x6270, Mt9v011 }, { "sn9c201+mt9v111", 0x6270, Mt9v111 },
	{ "sn9c201+mt9v112", 0x6270, Mt9v112 }, { "sn9c201+ov7660", 0x627b, Ov7660 },
	{ "sn9c201+ov7670", 0x6260, Ov7670 },   { "sn9c201+ov9650", 0x6251, Ov9650 },
	{ "sn9c201+ov9655", 0x6248, Ov9655 },   { "sn9c201+soi968", 0x624e, Soi968 },
};

std::optional<Product> findProduct(std::optional<usb::Id> id)
{
	for (const Product &product : kProducts)
		if (product.id == id)
			return product;
	return std::nullopt;
}

std::optional<Product> findProduct(std::string_view name)
{
	/* An ID before the sensor's name puts the sensor into that camera. */
	const std::string_view board = name.substr(0, name.find('+')), sensor = name.substr(board.size());
	const std::optional<usb::Id> id = usb::parseId(board);
	for (const auto &model : kModels) {
		if (model.name == name || (id && !sensor.empty() && model.name.ends_with(sensor))) {
			std::optional<Product> product =
				findProduct(id.value_or(usb::Id{ kSonixVendor, model.product }));
			if (product)
				product->sensor = model.sensor;
			return product;
		}
	}
	return findProduct(usb::parseId(name));
}

/*
 * gspca has no exposure of its own for these cameras: it starts at a tenth of a frame and works its way up.
 * So the light is such that the scene's white fills the sensor in about a frame, at the gain that gspca
 * holds, and the sensor's output is grey with gspca's colour gains.
 */
sonix::Board boardOf(sonix::SensorType sensor)
{
	constexpr Size kVga{ 640, 480 }, kSxga{ 1280, 1024 };
	const auto board = [](Size array, int originX, int originY, const sonix::Rgb &gain = { 1, 1, 1 }) {
		constexpr double kSeconds = 0.03;
		return sonix::Board{ .array = array,
				     .originX = originX,
				     .originY = originY,
				     .fullExposure = { kSeconds * gain[0], kSeconds * gain[1],
						       kSeconds * gain[2] } };
	};

	switch (sensor) {
	case Hv7131r:
		return board(kVga, 0, 1, { 1, 0.6875, 1 });
	case Mt9m001:
	case Mt9m001Colour:
		return board(kSxga, 1, 1, { 5.75, 5.75, 5.75 });
	case Mt9m111:
	case Mt9m112:
		return board(kSxga, 0, 2);
	case Mt9v112:
	case Mt9v112At48:
		return board(kVga, 6, 2);
	case Ov7660:
		return board(kVga, 3, 3);
	case Ov7670:
		return board(kVga, 0, 1);
	case Ov9650:
		return board(kSxga, 1, 7);
	/* It has 1280x1024 pixels, but no source has it give more than VGA on this bridge. */
	case Ov9655:
		return board(kVga, 1, 2);
	case Soi968:
		return board(kSxga, 60, 11);
	/* The MT9V011 and the MT9V111. */
	default:
		return board(kVga, 2, 2);
	}
}

sonix::Layout layoutOf(usb::Id id)
{
	sonix::Layout layout{ .id = id,
			      .speed = usb::Speed::High,
			      .release = 0x0100,
			      .product = "USB20 Camera    ",
			      .packetSizes = { 0, 128, 256, 384, 512, 680, 800, 0x0b84, 0x1400 },
			      .buttonInterval = 10 };
	if (id == kLifeCam || (id.vendor == kSonixVendor && id.product & kSn9c202Bit))
		layout.audio = { .rates = { 8000, 16000 },
				 .controls = UAC_CONTROL_BIT(UAC_FU_MUTE) | UAC_CONTROL_BIT(UAC_FU_VOLUME),
				 .asynchronous = true,
				 .packetSize = 400 };
	return layout;
}

} // namespace

std::vector<Model> models()
{
	std::vector<Model> result;
	for (const auto &model : kModels)
		result.push_back({ std::string(model.name), { kSonixVendor, model.product } });
	return result;
}

std::unique_ptr<Camera> createCamera(std::string_view name, const Options &options, const Oddities &oddities)
{
	const std::optional<Product> product = findProduct(name);
	if (!product)
		return nullptr;
	const auto powerOn = [=] {
		return std::make_unique<Bridge>(*product, boardOf(product->sensor), oddities);
	};
	return sonix::createCamera(layoutOf(product->id), powerOn, options, oddities);
}

} // namespace sn9c::sim::sn9c20x
