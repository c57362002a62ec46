// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/clock.h"
#include "base/result.h"

namespace sn9c::usb {

struct Id {
	uint16_t vendor = 0;
	uint16_t product = 0;

	bool operator==(const Id &) const = default;
};

/* As lsusb prints it: "0c45:608f". */
std::string toString(Id id);
std::optional<Id> parseId(std::string_view text);

enum class Speed { Full, High };

/* An isochronous endpoint sends a packet in each frame of a full-speed bus, or in each microframe. */
constexpr int packetsPerMs(Speed speed)
{
	return speed == Speed::High ? 8 : 1;
}

constexpr std::chrono::microseconds packetPeriod(Speed speed)
{
	return std::chrono::microseconds(1ms) / packetsPerMs(speed);
}

/* At high speed the up to three transactions of a microframe count as one packet. */
constexpr size_t largestPacket(Speed speed)
{
	return speed == Speed::High ? 3 * 1024 : 1023;
}

/* What the descriptors and the bus say about a camera. None of it is trustworthy. */
struct Description {
	/* A USB 2.0 camera behind a port or a hub that has only full speed. */
	bool onSlowPort() const { return usb2 && speed == Speed::Full; }

	Id id;
	uint16_t release = 0;
	bool usb2 = false;
	Speed speed = Speed::Full;
	/* The socket, which outlives the device: "1-2.3", or "sim-1" on the simulated bus. */
	std::string port;
	std::string product;
	/*
	 * The bytes in a packet of isochronous endpoint 0x81, by alternate setting of interface 0; 0 where
	 * the endpoint is absent, or impossible at this speed.
	 */
	std::vector<uint16_t> packetSizes;
	bool hasAudio = false;
	/* The device descriptor followed by the whole configuration descriptor. */
	std::vector<uint8_t> descriptors;
};

/*
 * Fills in everything but the port and the product string. EINVAL if the descriptors are malformed. Where
 * nobody knows the speed, as in a recording, a bulk endpoint gives it away.
 */
Result<Description> describe(std::span<const uint8_t> descriptors, std::optional<Speed> speed = {});

constexpr uint8_t kVideoEndpoint = 0x81;
constexpr uint8_t kButtonEndpoint = 0x83;

struct Setup {
	uint8_t requestType = 0;
	uint8_t request = 0;
	uint16_t value = 0;
	uint16_t index = 0;

	bool isRead() const { return requestType & 0x80; }
	bool operator==(const Setup &) const = default;
};

/* What one frame or microframe of the bus brought. */
struct Packet {
	std::span<const uint8_t> data;
	/* False if the host controller reported an error: an unknown amount of data is missing. */
	bool intact = true;
	Clock::time_point time;
};

/*
 * The ring of isochronous transfers. Short transfers keep a frame's last packet from waiting for the
 * rest of its transfer; many of them ride out a scheduling delay. They are shorter at high speed,
 * whose larger frames need more of the time for decoding.
 */
constexpr std::chrono::milliseconds transferTime(Speed speed)
{
	return speed == Speed::High ? 2ms : 4ms;
}
constexpr std::chrono::milliseconds kRingTime(128);

/* Called on the bus's thread, which all cameras share: do not block, and do not call the device. */
class PacketSink
{
public:
	virtual ~PacketSink() = default;
	virtual void packet(const Packet &packet) = 0;
	/* No more packets will come: ENODEV after an unplug, another errno after a reset or a resume. */
	virtual void streamBroke(int code) = 0;
};

/*
 * Interface 0 of one camera. Calls block, and come from one thread at a time. Errors: ENODEV once
 * unplugged, EPIPE for a stall, ETIMEDOUT, ENOSPC when the bus has no bandwidth left, EIO for the rest.
 * Destroying it stops all transfers and hands the interface back to the kernel driver that had it.
 */
class Device
{
public:
	virtual ~Device() = default;

	virtual const Description &description() const = 0;

	/* Comes before any transfer. EBUSY if a kernel driver has the interface and takeOver is false. */
	virtual Status claim(bool takeOver) = 0;

	/* Returns the number of bytes moved, which a device may make less than was asked for. */
	virtual Result<size_t> control(const Setup &setup, std::span<uint8_t> data) = 0;

	/*
	 * ENOSPC comes from here or from startVideo(), depending on the host controller. Intel's 7-series
	 * xHCI says ENOMEM instead.
	 */
	virtual Status selectAlternate(int alternate) = 0;

	/* Streams the video endpoint at the selected setting. The sink is not called after stopVideo(). */
	virtual Status startVideo(PacketSink &sink) = 0;
	virtual void stopVideo() = 0;

	/*
	 * Calls report, on the bus's thread, with each packet of the interrupt endpoint, across changes of
	 * the alternate setting, until the device is destroyed.
	 */
	virtual Status watchButton(std::function<void(std::span<const uint8_t>)> report) = 0;

	/*
	 * Calls notify, on the bus's thread, when the button's transfer has ended by itself, as after a USB
	 * reset. A claim() brings it back.
	 */
	virtual void watchReset(std::function<void()> /* notify */) {} // NOLINT(performance-*)

	/* Gives the hardware time. A device whose time is simulated may advance its clock instead. */
	virtual void wait(std::chrono::microseconds duration);
	/* The present, on the clock of Packet::time. */
	virtual Clock::time_point busTime() const { return Clock::now(); }
};

/* Where cameras come from. It outlives its devices. */
class Bus
{
public:
	/* Called on any thread, one call at a time, in the order of events. Do not block. */
	class Listener
	{
	public:
		virtual ~Listener() = default;
		virtual void arrived(std::unique_ptr<Device> device) = 0;
		virtual void left(const std::string &port) = 0;
	};

	virtual ~Bus() = default;

	/* Reports the cameras that are present before it returns, and later changes as they happen. */
	virtual Status start(Listener &listener) = 0;
	/* The listener is not called after this returns. Devices keep working. */
	virtual void stop() = 0;
};

} // namespace sn9c::usb
