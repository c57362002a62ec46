// SPDX-License-Identifier: GPL-2.0-or-later
/* The sensors of the SN9C102P, 105, 110 and 120. The values are gspca's. */
#include "bridge/sonix/wiring.h"
#include "sensor/adcm1700.h"
#include "sensor/gc0307.h"
#include "sensor/hv7131r.h"
#include "sensor/mi0360.h"
#include "sensor/mi0360b.h"
#include "sensor/mo4000.h"
#include "sensor/mt9v111.h"
#include "sensor/om6802.h"
#include "sensor/ov7630.h"
#include "sensor/ov7648.h"
#include "sensor/ov7660.h"
#include "sensor/po1030.h"
#include "sensor/po2030n.h"
#include "sensor/soi768.h"
#include "sensor/sp80708.h"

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
constexpr BalanceLimits kNarrowLimits{ 0x14, 0xec, 0x0a, 0xf6, 0x32, 0xdd, 0x32, 0xdd };

constexpr Step kGc0307PowerUp[] = { pause(50ms), kFastBridge, kClockOn, kPowerOn, kDriveSerialClock };
constexpr Step kHv7131rAwake[] = { pins(0x66), pause(10ms) };
constexpr Step kOm6802PowerUp[] = {
	pause(10ms),    pins(0x73), kClockOn,          kPowerOn,    pause(100ms),      kFastBridge,
	divideClock(4), kPowerOn,   kDriveSerialClock, pause(10ms), kDriveSerialClock,
};
constexpr Step kOm6802Awake[] = { pins(0x71), pause(150ms) };
constexpr Step kSp80708Awake[] = { pause(100ms), pins(0x62) };

constexpr Step kStopWithLedPulse[] = { kLedOff, { kSystem, kSystemLedOff | kSystemVideo, 0 } };
/* The video ends when the sensor loses its power. */
constexpr std::span<const Step> kStopByPower;

constexpr Framing kMo4000Framings[] = { { mo4000::kGain, 1, true, 0x1d } };
constexpr Framing kPo2030nFramings[] = { { po2030n::kGain, 1, true, 0x15 } };

constexpr JpegWiring kRows[] = {
	{ .common = { .recipe = mt9v111::kOnSn9c120,
		      .top = 2,
		      .blackLevel = 0x1c,
		      .invertClock = true,
		      .pins = 0x40,
		      .serial = kFast,
		      .standsInFor = mi0360::kSensor.name },
	  .early = { kFastOpenDrain, 0, kUnityGains },
	  .tuning = { .gamma = kSteepCurve, .edgeThreshold = 7 },
	  .lamp = Lamp{ 0x74, 0x77 } },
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
	{ .common = { .recipe = mi0360b::kOnSn9c120,
		      .top = 2,
		      .blackLevel = 0x0a,
		      .invertClock = true,
		      .pins = 0x40,
		      .serial = kFast,
		      .standsInFor = mi0360::kSensor.name },
	  .early = { kFastOpenDrain },
	  .tuning = { .gamma = kSteepCurve,
		      .chromaRows = { -20, -38, 64, 60, -51, -9 },
		      .edgeThreshold = 7 } },
	{ .common = { .recipe = ov7648::kOnSn9c120,
		      .top = 1,
		      .invertPowerDown = true,
		      .pins = 0x40,
		      .serial = kFast },
	  .early = { kFastOpenDrain, 0, kUnityGains },
	  .tuning = { .edgeThreshold = 10, .balanceLimits = kOmniVisionLimits } },
	{ .common = { .recipe = soi768::kOnSn9c120,
		      .top = 1,
		      .blackLevel = 0x08,
		      .pins = 0x40,
		      .serial = kFast,
		      .upsideDown = true,
		      .standsInFor = ov7630::kSensor.name },
	  .early = { kSystemOpenDrain },
	  .stopVideo = kStopByPower,
	  .tuning = { .strongDenoise = true, .edgeThreshold = 6, .balanceLimits = kNarrowLimits } },
	{ .common = { .recipe = po1030::kOnSn9c120,
		      .top = 6,
		      .blackLevel = 0x06,
		      .pins = 0x62,
		      .serial = kFast,
		      .standsInFor = ov7648::kSensor.name },
	  .early = { kSystemOpenDrain, 0, kUnityGains },
	  .tuning = { .strongDenoise = true } },
	{ .common = { .recipe = po2030n::kOnSn9c120,
		      .top = 1,
		      .blackLevel = 0x14,
		      .invertPowerDown = true,
		      .pins = 0x40,
		      .serial = { .fast = true, .others = kPo2030nFramings } },
	  .early = { kFastOpenDrain },
	  .stopVideo = kStopWithLedPulse,
	  .tuning = { .strongDenoise = true,
		      .edgeThreshold = 6,
		      .balanceLimits = { 0x1e, 0xe2, 0x14, 0xec, 0x14, 0xe7, 0x1e, 0xdd } } },
	/*
	 * This one is asked last, because its identity is a single byte at an
	 * address that others have too.
	 */
	{ .common = { .recipe = gc0307::kOnSn9c120,
		      .left = 3,
		      .top = 1,
		      .blackLevel = 0x08,
		      .pins = 0x62,
		      .standsInFor = po2030n::kSensor.name },
	  .early = { kFastOpenDrain, 2 },
	  .powerUp = kGc0307PowerUp,
	  .stopVideo = kStopWithLedPulse,
	  .tuning = { .gamma = { 20, 55, 80, 106, 124, 141, 157, 171, 181, 191, 194, 203, 209, 214, 219, 225,
				 235 },
		      .strongDenoise = true,
		      .edgeThreshold = 7,
		      .balanceLimits = { 0x14, 0xec, 0x0a, 0xf6, 0x32, 0xce, 0x2d, 0xd3 } } },

	/* The rest are known by the USB ID alone. */
	{ .common = { .recipe = adcm1700::kOnSn9c120,
		      .left = 5,
		      .top = 1,
		      .blackLevel = 0x05,
		      .invertClock = true,
		      .invertPowerDown = true,
		      .pins = 0x60 },
	  .early = { kSystemFastClock, 2 },
	  .stopVideo = kStopWithLedPulse,
	  .tuning = { .gamma = { 15, 57, 90, 116, 134, 149, 166, 180, 189, 196, 204, 212, 213, 222, 228, 237,
				 245 },
		      .edgeThreshold = 5,
		      .balanceLimits = kNarrowLimits },
	  .lamp = Lamp{ 0x60, 0x64 } },
	{ .common = { .recipe = mo4000::kOnSn9c120,
		      .left = 11,
		      .top = 15,
		      .blackLevel = 0x14,
		      .invertClock = true,
		      .invertPowerDown = true,
		      .pins = 0x60,
		      .serial = { .fast = true, .others = kMo4000Framings } },
	  .early = { kSystemOpenDrain, 0, { 0x00, 0x20, 0x18 } },
	  .stopVideo = kStopByPower,
	  .slowBridge = SlowBridge::WhenScaling },
	{ .common = { .recipe = om6802::kOnSn9c120,
		      .left = 81,
		      .top = 1,
		      .invertClock = true,
		      .invertPowerDown = true,
		      .pins = 0x72 },
	  .early = { kSystemOpenDrain, 0, { 0x20, 0x20, 0x19 } },
	  .powerUp = kOm6802PowerUp,
	  .awake = kOm6802Awake,
	  .slowBridge = SlowBridge::WhenScaling,
	  .tuning = { .defectFilter = false, .sharpness = 16 } },
	{ .common = { .recipe = sp80708::kOnSn9c120,
		      .top = 3,
		      .blackLevel = 0x04,
		      .invertPowerDown = true,
		      .pins = 0x60,
		      .serial = kFast },
	  .early = { kFastOpenDrain, 0, kUnityGains },
	  .awake = kSp80708Awake,
	  .stopVideo = kStopWithLedPulse,
	  .tuning = { .gamma = { 10, 45, 78, 104, 125, 143, 159, 171, 183, 194, 204, 211, 216, 222, 226, 229,
				 230 },
		      .strongDenoise = true,
		      .edgeThreshold = 5 } },
};

} // namespace

std::span<const JpegWiring> jpegWirings()
{
	return kRows;
}

} // namespace sn9c::bridge::sonix
