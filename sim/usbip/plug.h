// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <future>
#include <memory>
#include <optional>
#include <string>

#include "sim/port.h"
#include "sim/usbip/camera_clock.h"
#include "sim/usbip/connection.h"
#include "usbip/vhci.h"

namespace sn9c::sim::usbip {

namespace vhci = sn9c::usbip::vhci;

/* One camera's place on the kernel's bus: plugs it in and out, and says on stdout when it is there. */
class Plug
{
public:
	Plug(std::string model, std::unique_ptr<Port> camera);

	const std::string &model() const { return model_; }
	Camera &camera() { return *camera_; }

	/* Call serve() when this descriptor, which may be -1, is readable, and at the deadline. */
	int fd() const { return connection_ ? connection_->fd() : -1; }
	Clock::time_point deadline() const;
	/* Fails if the camera cannot be plugged in. */
	Status serve(bool readable);

	/* Unplugs the camera, and plugs in this one once the kernel has noticed. */
	void replace(std::unique_ptr<Port> camera);
	void unplug();
	/* Whether the kernel has finished with an unplugged camera. */
	bool isGone() const;

private:
	void findDevice();
	bool isWatchingKernel() const;
	bool followFaults(Clock::time_point now);
	void reset();
	void announce(Clock::time_point now);

	std::string model_;
	std::unique_ptr<Port> camera_;
	CameraClock clock_;
	bool wantsPlugging_ = true;
	bool announced_ = false;

	std::optional<int> port_;
	std::optional<vhci::Device> device_;
	Clock::time_point lastServed_;
	Clock::time_point unpluggedAt_;
	std::optional<Clock::time_point> configuredAt_;

	/* Before the connection, because a reset that is under way ends only when that closes. */
	std::future<void> reset_;
	std::optional<Connection> connection_;
};

} // namespace sn9c::sim::usbip
