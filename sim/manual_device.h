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
	explicit ManualDevice(std::unique_ptr<Camera> camera);

	Result<size_t> control(const usb::Setup &setup, std::span<uint8_t> data) override;
	void wait(std::chrono::microseconds duration) override;

	/* Lets time pass, and delivers every packet up to then. */
	void run(Time duration);
	Time now() const { return *now_; }
	Camera &camera() { return socket().camera(); }

private:
	struct Parts {
		std::shared_ptr<Time> now;
		std::shared_ptr<Socket> socket;
	};

	static Parts assemble(std::unique_ptr<Port> port);
	explicit ManualDevice(const Parts &parts);

	std::shared_ptr<Time> now_;
};

} // namespace sn9c::sim
