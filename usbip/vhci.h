// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <optional>
#include <string>

#include "base/result.h"
#include "base/unique_fd.h"
#include "usb/device.h"

/* The kernel's virtual host controller, through sysfs. Errors give cause and remedy in one line. */
namespace sn9c::usbip::vhci {

bool isLoaded();

struct Attachment {
	int port;
	/* Closing it unplugs the device. */
	UniqueFd socket;
};

/* Plugs in a device, at the preferred port if that is free. */
Result<Attachment> attach(usb::Speed speed, std::optional<int> preferred);

/* Whether nothing is plugged in there, and the kernel has finished with what was. */
bool isFree(int port);
/* EBUSY if all are in use. */
Status checkFreePort();

/* The file that unplugs the port whose number is written to it. */
Result<UniqueFd> openDetach();

/* A device as the kernel knows it. The name, such as "1-2", goes with the port; the address does not. */
struct Device {
	std::string name;
	uint32_t bus;
	uint32_t address;
};

/* Nothing until the kernel has registered it. */
std::optional<Device> deviceAt(int port);
bool exists(const Device &device);
/* The first interface's folder in sysfs. */
std::string interfaceFolder(const Device &device);
bool hasInterface(const Device &device);
/* Returns when no driver is in the middle of taking up the device. */
void waitForProbe(const Device &device);

/* Has the kernel reset the device. Blocks while it does, so another thread must serve the device. */
Status reset(const Device &device);

} // namespace sn9c::usbip::vhci
