// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "sim/usbip/camera_clock.h"
#include "usbip/control.h"
#include "usbip/wire.h"

namespace sn9c::sim::usbip {

using sn9c::usbip::Transfer;

/* Serves a camera's transfers, from one plug-in to the unplug. The camera and its clock outlive it. */
class Connection : private sn9c::usbip::Function
{
public:
	Connection(UniqueFd socket, Camera &camera, CameraClock &clock);

	int fd() const { return wire_.fd(); }
	bool configured() const { return control_.configured(); }

	/*
	 * Does what is due, and takes new commands if the socket is readable. An
	 * error ends the connection.
	 */
	Status serve(Clock::time_point now, bool readable);
	/* When the next isochronous transfer will be complete; the end of time if there is none. */
	Clock::time_point deadline() const;

private:
	/* An isochronous endpoint's transfers, and how far the first has got. */
	struct Stream {
		std::deque<Transfer> queue;
		size_t packetsDone = 0;
		Time period{};
		Clock::time_point nextPacket;
	};

	std::vector<uint8_t> descriptors() const override { return camera_.descriptors(); }
	std::vector<std::string> strings() const override { return { camera_.product() }; }
	Result<size_t> control(const usb::Setup &setup, std::span<uint8_t> data) override;
	Status setInterface(int interface, int alternate) override;
	void reset() override { camera_.reset(); }

	void submit(Transfer transfer, Clock::time_point now);
	void runControl(Transfer transfer, Clock::time_point now);
	bool cancel(uint32_t id);
	void runPacket(Stream &stream);
	void reportButton();

	sn9c::usbip::Wire wire_;
	Camera &camera_;
	CameraClock &clock_;
	sn9c::usbip::ControlEndpoint control_;
	std::map<uint8_t, Stream> streams_;
	/* Interrupt transfers, and those that the camera will never answer. */
	std::deque<Transfer> waiting_;
};

} // namespace sn9c::sim::usbip
