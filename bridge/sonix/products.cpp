// SPDX-License-Identifier: GPL-2.0-or-later
/* The IDs that the sn9c102 driver documented, and all that gspca's sonixb and sonixj bind. */
#include "base/algorithm.h"
#include "bridge/sonix/chips.h"

namespace sn9c::bridge::sonix {

namespace {

constexpr bool kGspca = true;
constexpr bool kNoDriver = false;

constexpr Product kProducts[] = {
	{ { 0x0458, 0x7025 }, &kSn9c120, "MI0360B", kGspca, Extra::InvertedPowerDown },
	{ { 0x0458, 0x702e }, &kSn9c120, "OV7660", kGspca },
	{ { 0x045e, 0x00f5 }, &kSn9c105, "OV7660", kGspca, Extra::InvertedPowerDown },
	{ { 0x045e, 0x00f7 }, &kSn9c105, "OV7660", kGspca, Extra::InvertedPowerDown },
	{ { 0x0471, 0x0327 }, &kSn9c105, "MI0360", kGspca },
	{ { 0x0471, 0x0328 }, &kSn9c105, "MI0360", kGspca },
	{ { 0x0471, 0x0330 }, &kSn9c105, "MI0360", kGspca },
	{ { 0x06f8, 0x3004 }, &kSn9c105, "OV7660", kGspca },
	{ { 0x06f8, 0x3008 }, &kSn9c105, "OV7660", kGspca },
	{ { 0x0c45, 0x6001 }, &kSn9c102, "TAS5110C1B", kGspca },
	{ { 0x0c45, 0x6005 }, &kSn9c102, "TAS5110C1B", kGspca },
	{ { 0x0c45, 0x6007 }, &kSn9c102, "TAS5110D", kGspca },
	{ { 0x0c45, 0x6009 }, &kSn9c102, "PAS106B", kGspca },
	{ { 0x0c45, 0x600d }, &kSn9c102, "PAS106B", kGspca },
	{ { 0x0c45, 0x6011 }, &kSn9c102, "OV6650", kGspca },
	{ { 0x0c45, 0x6019 }, &kSn9c102, "OV7630", kGspca },
	{ { 0x0c45, 0x6024 }, &kSn9c102, "TAS5130D1B", kGspca },
	{ { 0x0c45, 0x6025 }, &kSn9c102, "TAS5130D1B", kGspca },
	{ { 0x0c45, 0x6027 }, &kSn9c102, "OV7630", kGspca },
	{ { 0x0c45, 0x6028 }, &kSn9c102, "PAS202B", kGspca },
	{ { 0x0c45, 0x6029 }, &kSn9c102, "PAS106B", kGspca },
	{ { 0x0c45, 0x602a }, &kSn9c102, "HV7131D", kGspca },
	{ { 0x0c45, 0x602b }, &kSn9c102, "MI0343", kNoDriver },
	{ { 0x0c45, 0x602c }, &kSn9c102, "OV7630", kGspca },
	{ { 0x0c45, 0x602d }, &kSn9c102, "HV7131R", kGspca },
	{ { 0x0c45, 0x602e }, &kSn9c102, "OV7630", kGspca },
	{ { 0x0c45, 0x6030 }, &kSn9c102, "", kNoDriver },
	{ { 0x0c45, 0x603f }, &kSn9c102, "", kNoDriver },
	{ { 0x0c45, 0x6040 }, &kSn9c102p, "HV7131R", kGspca },
	{ { 0x0c45, 0x607c }, &kSn9c102p, "HV7131R", kGspca },
	{ { 0x0c45, 0x6080 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x6082 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x6083 }, &kSn9c103, "HV7131D", kGspca },
	{ { 0x0c45, 0x6088 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x608a }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x608b }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x608c }, &kSn9c103, "HV7131R", kGspca },
	{ { 0x0c45, 0x608e }, &kSn9c103, "CISVF10", kNoDriver },
	{ { 0x0c45, 0x608f }, &kSn9c103, "OV7630", kGspca },
	{ { 0x0c45, 0x60a0 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60a2 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60a3 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60a8 }, &kSn9c103, "PAS106B", kGspca },
	{ { 0x0c45, 0x60aa }, &kSn9c103, "TAS5130D1B", kGspca },
	{ { 0x0c45, 0x60ab }, &kSn9c103, "TAS5110C1B", kNoDriver },
	{ { 0x0c45, 0x60ac }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60ae }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60af }, &kSn9c103, "PAS202B", kGspca },
	{ { 0x0c45, 0x60b0 }, &kSn9c103, "OV7630", kGspca },
	{ { 0x0c45, 0x60b2 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60b3 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60b8 }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60ba }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60bb }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60bc }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60be }, &kSn9c103, "", kNoDriver },
	{ { 0x0c45, 0x60c0 }, &kSn9c105, "MI0360", kGspca, Extra::Lamp },
	{ { 0x0c45, 0x60c2 }, &kSn9c105, "PO1030", kNoDriver },
	{ { 0x0c45, 0x60c8 }, &kSn9c105, "OM6802", kNoDriver },
	{ { 0x0c45, 0x60cc }, &kSn9c105, "HV7131GP", kNoDriver },
	{ { 0x0c45, 0x60ce }, &kSn9c105, "SP80708", kGspca },
	{ { 0x0c45, 0x60ea }, &kSn9c105, "", kNoDriver },
	{ { 0x0c45, 0x60ec }, &kSn9c105, "MO4000", kGspca },
	{ { 0x0c45, 0x60ef }, &kSn9c105, "ICM105C", kNoDriver },
	{ { 0x0c45, 0x60fa }, &kSn9c105, "OV7648", kNoDriver },
	{ { 0x0c45, 0x60fb }, &kSn9c105, "OV7660", kGspca },
	{ { 0x0c45, 0x60fc }, &kSn9c105, "HV7131R", kGspca },
	{ { 0x0c45, 0x60fe }, &kSn9c105, "OV7630", kGspca },
	{ { 0x0c45, 0x6100 }, &kSn9c120, "MI0360", kGspca },
	{ { 0x0c45, 0x6102 }, &kSn9c120, "PO2030N", kGspca },
	{ { 0x0c45, 0x6108 }, &kSn9c120, "OM6802", kNoDriver },
	{ { 0x0c45, 0x610a }, &kSn9c120, "OV7648", kGspca },
	{ { 0x0c45, 0x610b }, &kSn9c120, "OV7660", kGspca },
	{ { 0x0c45, 0x610c }, &kSn9c120, "HV7131R", kGspca },
	{ { 0x0c45, 0x610e }, &kSn9c120, "OV7630", kGspca },
	{ { 0x0c45, 0x610f }, &kSn9c120, "S5K53BEB", kNoDriver },
	{ { 0x0c45, 0x6128 }, &kSn9c120, "OM6802", kGspca },
	{ { 0x0c45, 0x612a }, &kSn9c120, "OV7648", kGspca },
	{ { 0x0c45, 0x612b }, &kSn9c110, "ADCM1700", kGspca },
	{ { 0x0c45, 0x612c }, &kSn9c110, "MO4000", kGspca },
	{ { 0x0c45, 0x612e }, &kSn9c110, "OV7630", kGspca },
	{ { 0x0c45, 0x6130 }, &kSn9c120, "MI0360", kGspca },
	{ { 0x0c45, 0x6138 }, &kSn9c120, "MO4000", kGspca },
	{ { 0x0c45, 0x613a }, &kSn9c120, "OV7648", kGspca },
	{ { 0x0c45, 0x613b }, &kSn9c120, "OV7660", kGspca },
	{ { 0x0c45, 0x613c }, &kSn9c120, "HV7131R", kGspca },
	{ { 0x0c45, 0x613e }, &kSn9c120, "OV7630", kGspca },
	{ { 0x0c45, 0x6142 }, &kSn9c120, "PO2030N", kGspca },
	{ { 0x0c45, 0x6143 }, &kSn9c120, "SP80708", kGspca },
	{ { 0x0c45, 0x6148 }, &kSn9c120, "OM6802", kGspca },
	{ { 0x0c45, 0x614a }, &kSn9c120, "ADCM1700", kGspca, Extra::Lamp },
};

} // namespace

std::span<const Product> products()
{
	return kProducts;
}

const Product *findProduct(usb::Id id)
{
	return findIf(kProducts, [id](const Product &product) { return product.id == id; });
}

} // namespace sn9c::bridge::sonix
