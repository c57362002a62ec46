// SPDX-License-Identifier: GPL-2.0-or-later
/* The sensors of the SN9C102P, 105, 110 and 120. The values are gspca's. */
#include "bridge/sonix/wiring.h"
#include "sensor/hv7131r.h"
#include "sensor/mi0360.h"
#include "sensor/mt9v111.h"
#include "sensor/ov7630.h"
#include "sensor/ov7660.h"

namespace sn9c::bridge::sonix {

namespace {

using namespace sensor;
using namespace step;

constexpr SerialManner kFast{ .fast = true };
constexpr uint8_t kFastOpenDrain = kSystemFastClock | kSystemOpenDrain;
constexpr std::array<uint8_t, 3> kUnityGains{ 0x20, 0x20, 0x20 };

constexpr Curve kSteepCurve{
	8, 58, 82, 101, 117, 131, 145, 157, 169, 180, 190, 200, 210, 219, 228, 237, 245
};
constexpr BalanceLimits kOmniVisionLimits{ 0x28, 0xd8, 0x14, 0xec, 0x32, 0xdd, 0x32, 0xdd };

constexpr Step kHv7131rAwake[] = { pins(0x66), pause(10ms) };

constexpr JpegWiring kRows[] = {
	/* This one comes first, because it is found behind the MI-0360's USB IDs. */
	{ .common = { .recipe = mt9v111::kOnSn9c120,
		      .top = 2,
		      .blackLevel = 0x1c,
		      .invertClock = true,
		      .pins = 0x40,
		      .serial = kFast },
	  .early = { kFastOpenDrain, 0, kUnityGains },
	  .tuning = { .gamma = kSteepCurve, .edgeThreshold = 7 } },
	{ .common = { .recipe = hv7131r::kOnSn9c120,
		      .top = 1,
		      .blackLevel = 0x03,
		      .invertClock = true,
		      .invertPowerDown = true,
		      .pins = 0x60,
		      .serial = kFast,
		      .leastWideDivider = 2 },
	  .early = { 0, 1, kUnityGains },
	  .awake = kHv7131rAwake,
	  .slowBridge = SlowBridge::WhenItCan,
	  .tuning = { .gamma = kSteepCurve } },
	{ .common = { .recipe = mi0360::kOnSn9c120,
		      .top = 2,
		      .blackLevel = 0x0a,
		      .invertClock = true,
		      .invertPowerDown = true,
		      .pins = 0x40,
		      .serial = kFast,
		      .leastWideDivider = 2 },
	  .early = { kFastOpenDrain, kSensorClockOn | 1, kUnityGains },
	  .slowBridge = SlowBridge::WhenItCan },
	{ .common = { .recipe = ov7630::kOnSn9c120,
		      .left = 4,
		      .top = 1,
		      .blackLevel = 0x0a,
		      .invertClock = true,
		      .pins = 0x40,
		      .serial = kFast },
	  .early = { kSystemOpenDrain, kSensorClockDefectFilter | 2 },
	  .tuning = { .edgeThreshold = 10, .balanceLimits = kOmniVisionLimits } },
	{ .common = { .recipe = ov7660::kOnSn9c120,
		      .left = 1,
		      .top = 1,
		      .blackLevel = 0x08,
		      .pins = 0x40,
		      .serial = kFast },
	  .early = { kFastOpenDrain, kSensorClockOn },
	  .tuning = { .strongDenoise = true, .edgeThreshold = 5, .balanceLimits = kOmniVisionLimits } },
};

} // namespace

std::span<const JpegWiring> jpegWirings()
{
	return kRows;
}

} // namespace sn9c::bridge::sonix
