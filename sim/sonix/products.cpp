// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/products.h"

namespace sn9c::sim::sonix {

namespace {

using enum Chip;
using enum SensorType;

constexpr Product kProducts[] = {
	{ { 0x0458, 0x7025 }, Sn9c120, Mi0360b, true }, { { 0x0458, 0x702e }, Sn9c120, Ov7660 },
	{ { 0x045e, 0x00f5 }, Sn9c105, Ov7660, true },  { { 0x045e, 0x00f7 }, Sn9c105, Ov7660, true },
	{ { 0x0471, 0x0327 }, Sn9c105, Mi0360 },        { { 0x0471, 0x0328 }, Sn9c105, Mi0360 },
	{ { 0x0471, 0x0330 }, Sn9c105, Mi0360 },        { { 0x06f8, 0x3004 }, Sn9c105, Ov7660 },
	{ { 0x06f8, 0x3008 }, Sn9c105, Ov7660 },        { { 0x0c45, 0x6001 }, Sn9c102, Tas5110c1b },
	{ { 0x0c45, 0x6005 }, Sn9c102, Tas5110c1b },    { { 0x0c45, 0x6007 }, Sn9c102, Tas5110d },
	{ { 0x0c45, 0x6009 }, Sn9c102, Pas106b },       { { 0x0c45, 0x600d }, Sn9c102, Pas106b },
	{ { 0x0c45, 0x6011 }, Sn9c102, Ov6650 },        { { 0x0c45, 0x6019 }, Sn9c102, Ov7630 },
	{ { 0x0c45, 0x6024 }, Sn9c102, Tas5130d1b },    { { 0x0c45, 0x6025 }, Sn9c102, Tas5130d1b },
	{ { 0x0c45, 0x6027 }, Sn9c102, Ov7630 },        { { 0x0c45, 0x6028 }, Sn9c102, Pas202b },
	{ { 0x0c45, 0x6029 }, Sn9c102, Pas106b },       { { 0x0c45, 0x602a }, Sn9c102, Hv7131d },
	{ { 0x0c45, 0x602b }, Sn9c102, Mi0343 },        { { 0x0c45, 0x602c }, Sn9c102, Ov7630 },
	{ { 0x0c45, 0x602d }, Sn9c102, Hv7131r },       { { 0x0c45, 0x602e }, Sn9c102, Ov7630 },
	{ { 0x0c45, 0x6030 }, Sn9c102, Mi0343 },        { { 0x0c45, 0x603a }, Sn9c102p, Ov7648 },
	{ { 0x0c45, 0x603f }, Sn9c102, Unknown },       { { 0x0c45, 0x6040 }, Sn9c102p, Hv7131r },
	{ { 0x0c45, 0x607a }, Sn9c102p, Ov7648 },       { { 0x0c45, 0x607b }, Sn9c102p, Ov7660 },
	{ { 0x0c45, 0x607c }, Sn9c102p, Hv7131r },      { { 0x0c45, 0x607e }, Sn9c102p, Ov7630 },
	{ { 0x0c45, 0x6080 }, Sn9c103, Unknown },       { { 0x0c45, 0x6082 }, Sn9c103, Mi0360 },
	{ { 0x0c45, 0x6083 }, Sn9c103, Hv7131d },       { { 0x0c45, 0x6088 }, Sn9c103, Unknown },
	{ { 0x0c45, 0x608a }, Sn9c103, Unknown },       { { 0x0c45, 0x608b }, Sn9c103, Unknown },
	{ { 0x0c45, 0x608c }, Sn9c103, Hv7131r },       { { 0x0c45, 0x608e }, Sn9c103, Unknown },
	{ { 0x0c45, 0x608f }, Sn9c103, Ov7630 },        { { 0x0c45, 0x60a0 }, Sn9c103, Unknown },
	{ { 0x0c45, 0x60a2 }, Sn9c103, Unknown },       { { 0x0c45, 0x60a3 }, Sn9c103, Unknown },
	{ { 0x0c45, 0x60a8 }, Sn9c103, Pas106b },       { { 0x0c45, 0x60aa }, Sn9c103, Tas5130d1b },
	{ { 0x0c45, 0x60ab }, Sn9c103, Tas5110c1b },    { { 0x0c45, 0x60ac }, Sn9c103, Unknown },
	{ { 0x0c45, 0x60ae }, Sn9c103, Unknown },       { { 0x0c45, 0x60af }, Sn9c103, Pas202b },
	{ { 0x0c45, 0x60b0 }, Sn9c103, Ov7630 },        { { 0x0c45, 0x60b2 }, Sn9c103, Unknown },
	{ { 0x0c45, 0x60b3 }, Sn9c103, Unknown },       { { 0x0c45, 0x60b8 }, Sn9c103, Unknown },
	{ { 0x0c45, 0x60ba }, Sn9c103, Unknown },       { { 0x0c45, 0x60bb }, Sn9c103, Unknown },
	{ { 0x0c45, 0x60bc }, Sn9c103, Unknown },       { { 0x0c45, 0x60be }, Sn9c103, Unknown },
	{ { 0x0c45, 0x60c0 }, Sn9c105, Mi0360 },        { { 0x0c45, 0x60c2 }, Sn9c105, Po1030 },
	{ { 0x0c45, 0x60c8 }, Sn9c105, Om6802 },        { { 0x0c45, 0x60cc }, Sn9c105, Unknown },
	{ { 0x0c45, 0x60ce }, Sn9c105, Sp80708 },       { { 0x0c45, 0x60ea }, Sn9c105, Unknown },
	{ { 0x0c45, 0x60ec }, Sn9c105, Mo4000 },        { { 0x0c45, 0x60ef }, Sn9c105, Unknown },
	{ { 0x0c45, 0x60f2 }, Sn9c105, Ov7660 },        { { 0x0c45, 0x60fa }, Sn9c105, Ov7648 },
	{ { 0x0c45, 0x60fb }, Sn9c105, Ov7660 },        { { 0x0c45, 0x60fc }, Sn9c105, Hv7131r },
	{ { 0x0c45, 0x60fe }, Sn9c105, Ov7630 },        { { 0x0c45, 0x6100 }, Sn9c120, Mi0360 },
	{ { 0x0c45, 0x6102 }, Sn9c120, Po2030n },       { { 0x0c45, 0x6108 }, Sn9c120, Om6802 },
	{ { 0x0c45, 0x610a }, Sn9c120, Ov7648 },        { { 0x0c45, 0x610b }, Sn9c120, Ov7660 },
	{ { 0x0c45, 0x610c }, Sn9c120, Hv7131r },       { { 0x0c45, 0x610e }, Sn9c120, Ov7630 },
	{ { 0x0c45, 0x610f }, Sn9c120, Unknown },       { { 0x0c45, 0x6122 }, Sn9c110, Unknown },
	{ { 0x0c45, 0x6123 }, Sn9c110, Unknown },       { { 0x0c45, 0x6128 }, Sn9c120, Om6802 },
	{ { 0x0c45, 0x612a }, Sn9c120, Ov7648 },        { { 0x0c45, 0x612b }, Sn9c110, Adcm1700 },
	{ { 0x0c45, 0x612c }, Sn9c110, Mo4000 },        { { 0x0c45, 0x612e }, Sn9c110, Ov7630 },
	{ { 0x0c45, 0x612f }, Sn9c110, Unknown },       { { 0x0c45, 0x6130 }, Sn9c120, Mi0360 },
	{ { 0x0c45, 0x6132 }, Sn9c120, Ov7670 },        { { 0x0c45, 0x6138 }, Sn9c120, Mo4000 },
	{ { 0x0c45, 0x613a }, Sn9c120, Ov7648 },        { { 0x0c45, 0x613b }, Sn9c120, Ov7660 },
	{ { 0x0c45, 0x613c }, Sn9c120, Hv7131r },       { { 0x0c45, 0x613e }, Sn9c120, Ov7630 },
	{ { 0x0c45, 0x6142 }, Sn9c120, Po2030n },       { { 0x0c45, 0x6143 }, Sn9c120, Sp80708 },
	{ { 0x0c45, 0x6148 }, Sn9c120, Om6802 },        { { 0x0c45, 0x614a }, Sn9c120, Adcm1700 },
	{ { 0x0c45, 0x614c }, Sn9c120, Unknown },
};

constexpr std::pair<std::string_view, SensorType> kSensorNames[] = {
	{ "adcm1700", Adcm1700 },     { "gc0307", Gc0307 },     { "hv7131d", Hv7131d },
	{ "hv7131r", Hv7131r },       { "mi0343", Mi0343 },     { "mi0360", Mi0360 },
	{ "mi0360b", Mi0360b },       { "mo4000", Mo4000 },     { "mt9v111", Mt9v111 },
	{ "om6802", Om6802 },         { "ov6650", Ov6650 },     { "ov7630", Ov7630 },
	{ "ov7648", Ov7648 },         { "ov7660", Ov7660 },     { "ov7670", Ov7670 },
	{ "pas106b", Pas106b },       { "pas202b", Pas202b },   { "po1030", Po1030 },
	{ "po2030n", Po2030n },       { "soi768", Soi768 },     { "sp80708", Sp80708 },
	{ "tas5110c1b", Tas5110c1b }, { "tas5110d", Tas5110d }, { "tas5130d1b", Tas5130d1b },
};

/* Where the sensor is not the one above, it is one that gspca's probes find behind that ID. */
constexpr std::pair<std::string_view, usb::Id> kModels[] = {
	{ "sn9c102+hv7131d", { 0x0c45, 0x602a } },    { "sn9c102+hv7131r", { 0x0c45, 0x602d } },
	{ "sn9c102+mi0343", { 0x0c45, 0x602b } },     { "sn9c102+ov7630", { 0x0c45, 0x602c } },
	{ "sn9c102+pas106b", { 0x0c45, 0x6029 } },    { "sn9c102+pas202b", { 0x0c45, 0x6028 } },
	{ "sn9c102+tas5110c1b", { 0x0c45, 0x6001 } }, { "sn9c102+tas5110d", { 0x0c45, 0x6007 } },
	{ "sn9c102+tas5130d1b", { 0x0c45, 0x6025 } }, { "sn9c103+hv7131d", { 0x0c45, 0x6083 } },
	{ "sn9c103+hv7131r", { 0x0c45, 0x608c } },    { "sn9c103+mi0360", { 0x0c45, 0x6082 } },
	{ "sn9c103+ov7630", { 0x0c45, 0x608f } },     { "sn9c103+pas106b", { 0x0c45, 0x60a8 } },
	{ "sn9c103+pas202b", { 0x0c45, 0x60af } },    { "sn9c103+tas5130d1b", { 0x0c45, 0x60aa } },
	{ "sn9c102p+hv7131r", { 0x0c45, 0x607c } },   { "sn9c105+hv7131r", { 0x0c45, 0x60fc } },
	{ "sn9c105+mi0360", { 0x0c45, 0x60c0 } },     { "sn9c105+ov7630", { 0x0c45, 0x60fe } },
	{ "sn9c105+ov7660", { 0x0c45, 0x60fb } },     { "sn9c110+ov7630", { 0x0c45, 0x612e } },
	{ "sn9c120+hv7131r", { 0x0c45, 0x613c } },    { "sn9c120+mi0360", { 0x0c45, 0x6130 } },
	{ "sn9c120+ov7630", { 0x0c45, 0x613e } },     { "sn9c120+ov7660", { 0x0c45, 0x613b } },
	{ "sn9c105+mt9v111", { 0x0c45, 0x60c0 } },    { "sn9c120+mt9v111", { 0x0c45, 0x6130 } },
	{ "sn9c102+ov6650", { 0x0c45, 0x6011 } },     { "sn9c120+mi0360b", { 0x0458, 0x7025 } },
	{ "sn9c105+sp80708", { 0x0c45, 0x60ce } },    { "sn9c105+mo4000", { 0x0c45, 0x60ec } },
	{ "sn9c120+po2030n", { 0x0c45, 0x6142 } },    { "sn9c120+ov7648", { 0x0c45, 0x613a } },
	{ "sn9c120+om6802", { 0x0c45, 0x6128 } },     { "sn9c110+adcm1700", { 0x0c45, 0x612b } },
	{ "sn9c110+mo4000", { 0x0c45, 0x612c } },     { "sn9c120+mo4000", { 0x0c45, 0x6138 } },
	{ "sn9c120+sp80708", { 0x0c45, 0x6143 } },    { "sn9c120+adcm1700", { 0x0c45, 0x614a } },
	{ "sn9c120+soi768", { 0x0c45, 0x613e } },     { "sn9c120+po1030", { 0x0c45, 0x613a } },
	{ "sn9c120+gc0307", { 0x0c45, 0x6142 } },
};

constexpr usb::Id kMt9v111WithLamp{ 0x0c45, 0x60c0 };
constexpr usb::Id kAdcm1700WithLamp{ 0x0c45, 0x614a };

constexpr Size kVga{ 640, 480 };
constexpr Size kCif{ 352, 288 };

constexpr Rgb exposure(double seconds, double gain, double red = 1, double blue = 1)
{
	return { seconds * gain * red, seconds * gain, seconds * gain * blue };
}

/*
 * The exposures are those of gspca's default settings, or sn9c102's for the MI-0343. Where gspca clocks the
 * sensor differently from mode to mode, they lie between its two exposure times.
 */
Board usualBoard(Chip chip, SensorType sensor)
{
	const bool jpeg = makesJpeg(chip);
	const bool is103 = chip == Sn9c103;

	switch (sensor) {
	case Adcm1700:
		return { kCif, 5, 1, 5, true, exposure(0.0467, 4.1, 1.05, 1.46) };
	case Gc0307:
		return { kVga, 3, 1, 8, false, exposure(0.0967, 1.94, 1.25, 1.3) };
	case Hv7131d:
		return { kVga, 2, 2, 0, false, exposure(0.106, 2.94) };
	case Hv7131r:
		if (jpeg)
			return { kVga, 0, 1, 3, true, exposure(0.066, 0.94) };
		/* gspca runs it at 14 frames a second, which only a soft picture fits. */
		return { kVga, 2, 1, 0, true, exposure(0.0334, is103 ? 4.04 : 5.1, 1.24, 1.07), 3 };
	case Mi0343:
		return { kVga, 0, 2, 10, false, exposure(0.498, 1) };
	case Mi0360:
		return { kVga, 0, jpeg ? 2 : 1, 10, jpeg, exposure(0.152, 3.56, 0.83, 1.74) };
	case Mi0360b:
		return { kVga, 0, 2, 10, false, exposure(0.0326, 5.06, 1.35, 1.8) };
	case Mo4000:
		return { kVga, 11, 15, 20, true, exposure(0.13, 2) };
	case Mt9v111:
		return { kVga, 0, 2, 28, false, exposure(0.0327, 8) };
	case Om6802:
		return { kVga, 81, 1, 0, true, exposure(0.0667, 5) };
	case Ov6650:
		return { kCif, 1, 1, 10, false, exposure(0.0325, 1.94) };
	case Ov7630:
		if (jpeg)
			return { kVga, 4, 1, 10, false, exposure(0.04, 2, 1.2, 1.2) };
		return { kVga, is103 ? 2 : 1, 1, 10, false, exposure(0.0163, 5.81, 1.017, 1.158) };
	case Ov7648:
		return { kVga, 0, 1, 0, true, exposure(0.0153, 1.5, 1.2, 1.4) };
	case Ov7660:
		return { kVga, 1, 1, 8, false, exposure(0.0105, 3.88) };
	case Pas106b:
		return { kCif, 4, 1, 0, false, exposure(0.0196, 4.13) };
	case Pas202b:
		return { kVga, is103 ? 7 : 6, 3, 10, false, exposure(0.04, 4.13) };
	case Po1030:
		return { kVga, 0, 6, 6, false, exposure(0.0417, 1.25) };
	case Po2030n:
		return { kVga, 0, 1, 20, true, exposure(0.0751, 1.94) };
	case Soi768:
		return { kVga, 0, 1, 8, false, exposure(0.09, 1.44, 1.05) };
	case Sp80708:
		return { kVga, 0, 3, 4, true, exposure(0.0267, 4.94) };
	case Tas5110c1b:
		return { kCif, 69, 9, 10, false, exposure(0.0341, 4.97) };
	case Tas5110d:
		return { kCif, 65, 9, 10, false, exposure(0.0341, 9.94) };
	case Tas5130d1b:
		return { kVga, 104, 12, 10, false, exposure(0.12, 4.97) };
	default:
		return { kVga };
	}
}

const Product *findProduct(usb::Id id)
{
	for (const Product &product : kProducts)
		if (product.id == id)
			return &product;
	return nullptr;
}

} // namespace

std::optional<Product> productNamed(std::string_view name)
{
	const size_t plus = name.find('+');
	usb::Id id = usb::parseId(name.substr(0, plus)).value_or(usb::Id{});
	for (const auto &[model, itsId] : kModels)
		if (model == name)
			id = itsId;

	const Product *usual = findProduct(id);
	if (!usual)
		return std::nullopt;
	if (plus == std::string_view::npos)
		return *usual;
	for (const auto &[sensorName, sensor] : kSensorNames)
		if (sensorName == name.substr(plus + 1))
			return Product{ id, usual->chip, sensor, usual->invertedPowerDown };
	return std::nullopt;
}

std::vector<Model> models()
{
	std::vector<Model> result;
	for (const auto &[name, id] : kModels)
		result.push_back({ std::string(name), id });
	return result;
}

Board boardOf(const Product &product)
{
	Board board = usualBoard(product.chip, product.sensor);
	board.runsWithPinHigh ^= product.invertedPowerDown;
	/* gspca knows of MT9V111 cameras with the lamp on either of two pins, so a driver must set both. */
	if (product.id == kMt9v111WithLamp && product.sensor == Mt9v111)
		board.lampPins = 0x03;
	if (product.id == kAdcm1700WithLamp)
		board.lampPins = 0x04;
	return board;
}

} // namespace sn9c::sim::sonix
