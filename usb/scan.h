// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>
#include <vector>

#include "usb/device.h"

namespace sn9c::usb {

/* A USB device as sysfs shows it. */
struct Found {
	Description description;
	unsigned bus = 0;
	unsigned address = 0;
	/* Of interface 0; empty if it has none. A program that has claimed it shows as "usbfs". */
	std::string driver;

	std::string devicePath() const { return fmt::format("/dev/bus/usb/{:03}/{:03}", bus, address); }
};

using Filter = bool (*)(Id);

/* The configured devices that the filter accepts, in the order of their ports. It touches none of them. */
std::vector<Found> scan(Filter wanted);

} // namespace sn9c::usb
