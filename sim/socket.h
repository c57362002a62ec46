// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "sim/port.h"

namespace sn9c::sim {

/*
 * The host controller's side of one port. Before each transfer it collects the packets that are due, so that
 * the camera sees everything in order; they wait until the owner calls deliver().
 */
class Socket
{
public:
	struct Host {
		/* The port's time, and when that was 0. */
		std::function<Time()> now;
		Clock::time_point epoch;
		/* deliver() is due earlier than due() last said. */
		std::function<void()> wake;
	};

	Socket(std::unique_ptr<Port> port, std::string name, Host host);

	const std::string &name() const { return name_; }
	/* EINVAL if the camera's descriptors are malformed. */
	Result<usb::Description> describe() const;
	/* Only for an owner without threads. */
	Camera &camera() { return *port_; }

	/* Calls the sink and the button's watcher. After an unplug or a replug, says so: call it again. */
	std::optional<Port::Event> deliver();
	std::optional<Time> due();

private:
	friend class SocketDevice;

	struct Packets {
		struct Entry {
			size_t size;
			bool intact;
			Time time;
		};
		std::vector<Entry> entries;
		std::vector<uint8_t> bytes;
	};

	/* These need stateMutex_. */
	void collect(Time now);
	void notice(Time now);
	void breakStream(int code);
	std::optional<Time> dueLocked() const;

	const std::unique_ptr<Port> port_;
	const std::string name_;
	const Host host_;
	const Time packetPeriod_;

	/* Held while the sink or the watcher runs, and to change them. Taken before stateMutex_. */
	std::mutex deliveryMutex_;
	usb::PacketSink *sink_ = nullptr;
	std::function<void(std::span<const uint8_t>)> watcher_;
	std::function<void()> resetWatcher_;
	Packets delivering_;

	std::mutex stateMutex_;
	/* Counts unplugs: a device works while this is what it was when the device was made. */
	unsigned generation_ = 0;
	size_t packetSize_ = 0;
	std::optional<Time> nextPacket_;
	Packets collected_;
	std::vector<uint8_t> packet_;
	int brokenBy_ = 0;
	/* A reset ends the button's transfer, until the interface is claimed again. */
	bool buttonDead_ = false;
	bool resetToReport_ = false;
	std::optional<Port::Event> change_;
};

/* The camera that is in a socket now. */
class SocketDevice : public usb::Device
{
public:
	SocketDevice(std::shared_ptr<Socket> socket, usb::Description description);
	~SocketDevice() override;

	const usb::Description &description() const override { return description_; }
	Status claim(bool takeOver) override;
	Result<size_t> control(const usb::Setup &setup, std::span<uint8_t> data) override;
	Status selectAlternate(int alternate) override;
	Status startVideo(usb::PacketSink &sink) override;
	void stopVideo() final;
	Status watchButton(std::function<void(std::span<const uint8_t>)> report) override;
	void watchReset(std::function<void()> notify) override;
	Clock::time_point busTime() const override;

protected:
	Socket &socket() { return *socket_; }

private:
	template<class Action>
	auto transact(const Action &action) -> decltype(action(Time()));

	std::shared_ptr<Socket> socket_;
	usb::Description description_;
	unsigned generation_;
};

} // namespace sn9c::sim
