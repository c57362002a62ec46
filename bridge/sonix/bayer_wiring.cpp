// SPDX-License-Identifier: GPL-2.0-or-later
/* The sensors of the SN9C101, 102 and 103. The values are gspca's, and for the Micron sensors sn9c102's. */
#include "bridge/sonix/wiring.h"
#include "sensor/hv7131d.h"
#include "sensor/hv7131r.h"
#include "sensor/mi0343.h"
#include "sensor/mi0360.h"
#include "sensor/ov6650.h"
#include "sensor/ov7630.h"
#include "sensor/pas106b.h"
#include "sensor/pas202b.h"
#include "sensor/tas5110c1b.h"
#include "sensor/tas5110d.h"
#include "sensor/tas5130d1b.h"

namespace sn9c::bridge::sonix {

namespace {

using namespace sensor;

constexpr Framing kHv7131rFramings[] = { { hv7131r::kExposure, 3, false, 0x16 },
					 { hv7131r::kPreamplifier, 1, false, 0x15 } };
constexpr Framing kPas106bFramings[] = { { pas106b::kVariant.offset, 2, false, 0x16 },
					 { pas106b::kVariant.colourGains, 4, false, 0x15 },
					 { pas106b::kVariant.gain, 1, false, 0x15 } };
constexpr Framing kPas202bFramings[] = { { pas202b::kVariant.frameLength, 2, false, 0x16 },
					 { pas202b::kVariant.colourGains, 3, false, 0x15 },
					 { pas202b::kVariant.offset, 2, false, 0x16 },
					 { pas202b::kVariant.shutter, 1, false, 0x16 },
					 { pas202b::kVariant.gain, 1, false, 0x15 } };

/* gspca starts all three TAS sensors with this, also the one that has I2C. */
constexpr std::array<uint8_t, 2> kTasIdleSerial{ 0x20, 0x11 };

constexpr BayerWiring ov7630Row(const Recipe &recipe, Family only, int bridgeMHz, int left)
{
	return { .common = { .recipe = recipe,
			     .left = left,
			     .top = 1,
			     .blackLevel = 0x0a,
			     .invertClock = true,
			     .pins = 0x44,
			     /* Any faster, and the bridge falls into a compression that nobody has
				deciphered. */
			     .leastWideDivider = 4 },
		 .only = only,
		 .bridgeMHz = bridgeMHz,
		 .unusedDivider = 2 };
}

constexpr BayerWiring pas202bRow(Family only, int left)
{
	return { .common = { .recipe = pas202b::kOnSn9c102,
			     .left = left,
			     .top = 3,
			     .blackLevel = 0x0a,
			     .pins = 0x44,
			     .serial = { .others = kPas202bFramings },
			     .leastWideDivider = 4 },
		 .only = only,
		 .bridgeMHz = 24,
		 .undocumented = { 0x21, 0x30 } };
}

constexpr BayerWiring tas5110Row(const Recipe &recipe, int left, uint8_t trailer)
{
	return { .common = { .recipe = recipe,
			     .left = left,
			     .top = 9,
			     .blackLevel = 0x0a,
			     .invertClock = true,
			     .pins = 0x03,
			     .serial = { .trailer = trailer } },
		 .bridgeMHz = 24,
		 .idleSerial = kTasIdleSerial };
}

constexpr BayerWiring kRows[] = {
	{ .common = { .recipe = hv7131d::kOnSn9c102,
		      .left = 2,
		      .top = 2,
		      .invertClock = true,
		      .pins = 0x03,
		      .serial = { .trailer = 0x17 } },
	  .bridgeMHz = 12,
	  .undocumented = { 0x00, 0x04 } },
	{ .common = { .recipe = hv7131r::kOnSn9c102,
		      .left = 2,
		      .top = 1,
		      .invertClock = true,
		      .invertPowerDown = true,
		      .pins = 0x77,
		      .serial = { .others = kHv7131rFramings } },
	  .bridgeMHz = 24,
	  .undocumented = { 0x00, 0x04 } },
	{ .common = { .recipe = mi0343::kOnSn9c102, .top = 2, .blackLevel = 0x0a }, .bridgeMHz = 24 },
	{ .common = { .recipe = mi0360::kOnSn9c102, .top = 1, .blackLevel = 0x0a, .pins = 0x44 },
	  .bridgeMHz = 24 },
	{ .common = { .recipe = ov6650::kOnSn9c102,
		      .left = 1,
		      .top = 1,
		      .blackLevel = 0x0a,
		      .invertClock = true,
		      .pins = 0x44 },
	  .only = Family::Sn9c102,
	  .bridgeMHz = 24,
	  .unusedDivider = 1 },
	ov7630Row(ov7630::kOnSn9c102, Family::Sn9c102, 12, 1),
	ov7630Row(ov7630::kOnSn9c103, Family::Sn9c103, 24, 2),
	{ .common = { .recipe = pas106b::kOnSn9c102,
		      .left = 4,
		      .top = 1,
		      .pins = 0x03,
		      .serial = { .fast = true, .trailer = 0x14, .others = kPas106bFramings } },
	  .bridgeMHz = 12,
	  .unusedDivider = 2,
	  .companded = true },
	pas202bRow(Family::Sn9c102, 6),
	pas202bRow(Family::Sn9c103, 7),
	tas5110Row(tas5110c1b::kOnSn9c102, 69, 0x10),
	tas5110Row(tas5110d::kOnSn9c102, 65, 0x17),
	{ .common = { .recipe = tas5130d1b::kOnSn9c102,
		      .left = 104,
		      .top = 12,
		      .blackLevel = 0x0a,
		      .invertClock = true,
		      .pins = 0x03,
		      .leastWideDivider = 4 },
	  .bridgeMHz = 12,
	  .companded = true,
	  .idleSerial = kTasIdleSerial },
};

} // namespace

std::span<const BayerWiring> bayerWirings()
{
	return kRows;
}

} // namespace sn9c::bridge::sonix
