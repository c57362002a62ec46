// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix/registers.h"

/* How a JPEG bridge gives a sensor its clock and power, and takes them away. Sensors differ in the order. */
namespace sn9c::bridge::sonix {

/* A write that changes some bits of a register; or, with no register, a pause. */
struct Step {
	std::optional<uint16_t> address;
	uint8_t clear = 0;
	uint8_t set = 0;
	std::chrono::milliseconds pause{};
};

namespace step {

constexpr Step kFastBridge{ kSystem, 0, kSystemFastClock };
constexpr Step kSlowBridge{ kSystem, kSystemFastClock, 0 };
constexpr Step kClockOn{ kSensorClock, 0, kSensorClockOn };
constexpr Step kClockOff{ kSensorClock, kSensorClockOn, 0 };
constexpr Step kPowerOn{ kSystem, kSystemPowerDown, 0 };
constexpr Step kPowerOff{ kSystem, 0, kSystemPowerDown };
constexpr Step kDriveSerialClock{ kSystem, kSystemOpenDrain, 0 };
constexpr Step kReleaseSerialClock{ kSystem, 0, kSystemOpenDrain };
constexpr Step kVideoOff{ kSystem, kSystemVideo, 0 };
constexpr Step kLedOff{ kSystem, 0, kSystemLedOff };

constexpr Step pause(std::chrono::milliseconds duration)
{
	return { .pause = duration };
}

constexpr Step pins(uint8_t levels)
{
	return { kPins, UINT8_MAX, levels };
}

constexpr Step divideClock(uint8_t divider)
{
	return { kSensorClock, kSensorClockDivider, divider };
}

} // namespace step

/* The clock comes before the power. */
inline constexpr Step kUsualPowerUp[] = { step::kFastBridge, step::kClockOn, step::kPowerOn,
					  step::kDriveSerialClock };
inline constexpr Step kUsualStop[] = { step::kVideoOff };
inline constexpr Step kPowerDown[] = { step::kReleaseSerialClock, step::kPowerOff, step::kClockOff,
				       step::kSlowBridge, step::kLedOff };

} // namespace sn9c::bridge::sonix
