// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/scan.h"

#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"

namespace sn9c::usb {

namespace {

constexpr char kDevices[] = "/sys/bus/usb/devices/";

std::string attribute(const std::string &port, const char *name)
{
	const Result<std::string> text = readFile(kDevices + port + "/" + name);
	return text ? std::string(trimmed(*text)) : "";
}

} // namespace

std::vector<Found> scan(Filter wanted)
{
	std::vector<Found> devices;
	for (const std::string &port : listDirectory(kDevices)) {
		const std::optional<Id> id =
			parseId(attribute(port, "idVendor") + ":" + attribute(port, "idProduct"));
		if (!id || !wanted(*id))
			continue;

		const std::string interface =
			fmt::format("{}{}:{}.0", kDevices, port, attribute(port, "bConfigurationValue"));
		const Result<std::string> bytes = readFile(kDevices + port + "/descriptors");
		if (!bytes || access(interface.c_str(), F_OK) != 0)
			continue;

		const Speed speed = attribute(port, "speed") == "480" ? Speed::High : Speed::Full;
		Result<Description> description =
			describe({ reinterpret_cast<const uint8_t *>(bytes->data()), bytes->size() }, speed);
		if (!description) {
			log::debug("{}: {}", port, description.error().reason);
			description = Description{ .id = *id };
		}
		description->port = port;
		description->product = attribute(port, "product");

		const std::string driver = readLink(interface + "/driver");
		devices.push_back({ description.take(), parseNumber(attribute(port, "busnum")).value_or(0),
				    parseNumber(attribute(port, "devnum")).value_or(0),
				    driver.substr(driver.rfind('/') + 1) });
	}
	return devices;
}

} // namespace sn9c::usb
