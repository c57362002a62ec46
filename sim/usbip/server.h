// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>
#include <vector>

#include "sim/models.h"

namespace sn9c::sim::usbip {

struct Settings {
	std::vector<std::string> models;
	Options options;
	/* Where SIGUSR2 writes the registers; empty for nowhere. */
	std::string registersFile;
};

/* Plugs the cameras into the kernel and serves them on this thread until SIGINT or SIGTERM. */
Status serve(const Settings &settings);

} // namespace sn9c::sim::usbip
