// SPDX-License-Identifier: GPL-2.0-or-later
/* The IDs and the laptops are those that gspca's sn9c20x knows. */
#include "bridge/sn9c20x/products.h"

#include "base/algorithm.h"

namespace sn9c::bridge::sn9c20x {

namespace {

constexpr Product kProducts[] = {
	{ { 0x0458, 0x7029 }, "HV7131R" },
	{ { 0x0458, 0x7045 }, "MT9M112", kInvertedLed },
	{ { 0x0458, 0x704a }, "MT9M112" },
	{ { 0x0458, 0x704c }, "MT9M112" },
	{ { 0x045e, 0x00f4 }, "OV9650" },
	{ { 0x0c45, 0x6240 }, "MT9M001" },
	{ { 0x0c45, 0x6242 }, "MT9M111", kTorch },
	{ { 0x0c45, 0x6248 }, "OV9655" },
	{ { 0x0c45, 0x624c }, "MT9M112" },
	{ { 0x0c45, 0x624e }, "SOI968", kInvertedLed },
	{ { 0x0c45, 0x624f }, "OV9650", kNoButton | kInLaptops },
	{ { 0x0c45, 0x6251 }, "OV9650" },
	{ { 0x0c45, 0x6253 }, "OV9650" },
	{ { 0x0c45, 0x6260 }, "OV7670" },
	{ { 0x0c45, 0x6270 }, "" },
	{ { 0x0c45, 0x627b }, "OV7660", kInLaptops },
	{ { 0x0c45, 0x627c }, "HV7131R" },
	{ { 0x0c45, 0x627f }, "OV9650" },
	{ { 0x0c45, 0x6280 }, "MT9M001" },
	{ { 0x0c45, 0x6282 }, "MT9M111" },
	{ { 0x0c45, 0x6288 }, "OV9655" },
	{ { 0x0c45, 0x628c }, "MT9M112" },
	{ { 0x0c45, 0x628e }, "SOI968" },
	{ { 0x0c45, 0x628f }, "OV9650" },
	{ { 0x0c45, 0x62a0 }, "OV7670" },
	{ { 0x0c45, 0x62b0 }, "" },
	{ { 0x0c45, 0x62b3 }, "OV9655", kInvertedLed },
	{ { 0x0c45, 0x62bb }, "OV7660", kInvertedLed },
	{ { 0x0c45, 0x62bc }, "HV7131R" },
	{ { 0x145f, 0x013d }, "OV7660" },
	{ { 0xa168, 0x0610 }, "HV7131R" },
	{ { 0xa168, 0x0611 }, "HV7131R" },
	{ { 0xa168, 0x0613 }, "HV7131R" },
	{ { 0xa168, 0x0614 }, "MT9M111" },
	{ { 0xa168, 0x0615 }, "MT9M111" },
	{ { 0xa168, 0x0617 }, "MT9M111" },
	{ { 0xa168, 0x0618 }, "HV7131R" },
};

/* Each text must occur in the machine's. */
struct Laptop {
	std::string_view vendor, product, version, boardVendor, board;
};

constexpr std::string_view kMicroStar = "MICRO-STAR INT'L CO.,LTD.";

constexpr Laptop kUpsideDown[] = {
	{ .vendor = kMicroStar, .product = "MS-1034", .version = "0341" },
	{ .vendor = kMicroStar, .product = "MS-1039" },
	{ .boardVendor = "MSI", .board = "MS-1632" },
	{ .boardVendor = "MSI", .board = "MS-1633X" },
	{ .boardVendor = "MSI", .board = "MS-1635X" },
	{ .boardVendor = "ASUSTeK Computer Inc.", .board = "W7J       " },
};

} // namespace

bool Product::isUpsideDownIn(const Machine &machine) const
{
	const auto has = [](std::string_view text, std::string_view part) {
		return text.find(part) != std::string_view::npos;
	};
	return (traits & kInLaptops) && findIf(kUpsideDown, [&](const Laptop &laptop) {
		       return has(machine.vendor, laptop.vendor) && has(machine.product, laptop.product) &&
			      has(machine.version, laptop.version) &&
			      has(machine.boardVendor, laptop.boardVendor) &&
			      has(machine.board, laptop.board);
	       });
}

std::span<const Product> products()
{
	return kProducts;
}

const Product *findProduct(usb::Id id)
{
	return findIf(kProducts, [id](const Product &product) { return product.id == id; });
}

} // namespace sn9c::bridge::sn9c20x
