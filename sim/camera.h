// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/result.h"
#include "usb/device.h"

namespace sn9c::sim {

/* A camera's own time, counted from when it was plugged in. It never runs backwards. */
using Time = std::chrono::microseconds;

/*
 * A camera as its USB port sees it. It has no thread and no clock: whatever it is plugged into
 * serialises the calls, answers the standard requests from descriptors(), and tells it the time.
 */
class Camera
{
public:
	virtual ~Camera() = default;

	/* The device descriptor followed by the whole configuration descriptor. */
	virtual std::vector<uint8_t> descriptors() const = 0;
	/* The speed that the descriptors are for. A full-speed port is the business of Port. */
	virtual usb::Speed speed() const { return usb::Speed::Full; }
	/* String descriptor 1. */
	virtual std::string product() const = 0;

	/* A vendor or class request; returns the bytes moved. EPIPE is a stall. */
	virtual Result<size_t> control(Time now, const usb::Setup &setup, std::span<uint8_t> data) = 0;
	virtual Status setInterface(Time now, int interface, int alternate) = 0;

	/*
	 * What an isochronous endpoint sends in the frame or microframe at `now`, which has room for
	 * `packet`. An error is a packet lost on the wire.
	 */
	virtual Result<size_t> isochronous(Time now, uint8_t endpoint, std::span<uint8_t> packet) = 0;

	/* A press of the snapshot button, and what the interrupt endpoint has to say, if anything. */
	virtual void pressButton() = 0;
	virtual std::optional<uint8_t> interrupt() = 0;

	/* Replaces the light that the camera was made with. */
	virtual void setLight(double /* light */) {}

	/* A bus reset or a loss of power during suspend: every register returns to its default. */
	virtual void reset() = 0;

	/* Every register that has been written, by names such as "bridge.17" and "sensor.0a". */
	virtual std::map<std::string, uint16_t> registers() const = 0;
};

} // namespace sn9c::sim
