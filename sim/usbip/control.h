// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <map>
#include <span>

#include "sim/camera.h"

namespace sn9c::sim::usbip {

/* Endpoint 0: answers the standard requests, and hands the others to the camera. */
class ControlEndpoint
{
public:
	explicit ControlEndpoint(Camera &camera) : camera_(camera) {}

	/* Returns the bytes moved. EPIPE is a stall. */
	Result<size_t> request(Time now, const usb::Setup &setup, std::span<uint8_t> data);

	bool configured() const { return configuration_ != 0; }
	int alternate(int interface) const;

private:
	Result<std::vector<uint8_t>> descriptor(uint8_t type, uint8_t index) const;
	Status configure(Time now, uint8_t configuration);

	Camera &camera_;
	uint8_t configuration_ = 0;
	std::map<int, uint8_t> alternates_;
};

} // namespace sn9c::sim::usbip
