// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/socket.h"

namespace sn9c::sim {

/*
 * A device with no thread, whose time passes only in wait(), in run() and in control transfers (1 ms each).
 * The sink and the button's watcher are only called from run().
 */
class ManualDevice final : public SocketDevice
{
public:
	/* With the faults of the options. The device does not come back after an unplug. */
	static Result<std::unique_ptr<ManualDevice>> create(std::string_view model,
							    const Options &options = {});

	Result<size_t> control(const usb::Setup &setup, std::span<uint8_t> data) override;
	void wait(std::chrono::microseconds duration) override;

	/* Lets time pass, and delivers every packet up to then. */
	void run(Time duration);
	Camera &camera() { return socket().camera(); }

private:
	ManualDevice(std::shared_ptr<Socket> socket, usb::Description description, std::shared_ptr<Time> now);

	/* Shared with the socket, which reads it. */
	std::shared_ptr<Time> now_;
};

} // namespace sn9c::sim
