// SPDX-License-Identifier: GPL-2.0-or-later
#include "usbip/vhci.h"

#include <sstream>
#include <vector>

#include <fcntl.h>
#include <linux/usb/ch9.h>
#include <linux/usbdevice_fs.h>
#include <linux/usbip.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "base/algorithm.h"
#include "base/file.h"
#include "base/text.h"

namespace sn9c::usbip::vhci {

namespace {

/* The first controller's folder has the files of them all. */
constexpr char kController[] = "/sys/devices/platform/vhci_hcd.0";
constexpr char kDevices[] = "/sys/bus/usb/devices";

struct PortStatus {
	int port = 0;
	int state = 0;
	/* The name that a device has there, such as "1-2". */
	std::string device;

	/* A port is released before its device is, and the kernel would take a new one for the old. */
	bool isFree() const
	{
		return state == VDEV_ST_NULL && !sn9c::exists(fmt::format("{}/{}", kDevices, device));
	}
};

std::optional<uint32_t> readNumber(const std::string &name, std::string_view attribute)
{
	const auto text = readFile(fmt::format("{}/{}/{}", kDevices, name, attribute));
	return text ? parseNumber(*text) : std::nullopt;
}

/* A controller has two buses, of which the other is for SuperSpeed. */
uint32_t highSpeedBus(int controller)
{
	for (const std::string &name :
	     listDirectory(fmt::format("/sys/devices/platform/vhci_hcd.{}", controller))) {
		if (name.starts_with("usb") && readNumber(name, "speed") == 480)
			return readNumber(name, "busnum").value_or(0);
	}
	return 0;
}

/* Those that take a full-speed or a high-speed device. None if there is no such controller. */
std::vector<PortStatus> readPorts(int controller)
{
	const auto table = readFile(controller ? fmt::format("{}/status.{}", kController, controller)
					       : fmt::format("{}/status", kController));
	if (!table)
		return {};

	const uint32_t bus = highSpeedBus(controller);
	std::vector<PortStatus> ports;
	for (const std::string_view line : split(*table, '\n')) {
		std::istringstream fields{ std::string(line) };
		std::string hub;
		PortStatus status;
		if (!(fields >> hub >> status.port >> status.state) || hub != "hs")
			continue;
		status.device = fmt::format("{}-{}", bus, ports.size() + 1);
		ports.push_back(status);
	}
	return ports;
}

/* Reads no more controllers than it must: Debian has eight, and a plug or an unplug looks every 10 ms. */
template<class Predicate>
std::optional<PortStatus> findPort(Predicate matches)
{
	for (int controller = 0;; controller++) {
		const std::vector<PortStatus> ports = readPorts(controller);
		if (ports.empty())
			return std::nullopt;
		if (const PortStatus *found = findIf(ports, matches))
			return *found;
	}
}

std::optional<PortStatus> statusOf(int port)
{
	return findPort([port](const PortStatus &status) { return status.port == port; });
}

Error allInUse()
{
	size_t count = 0;
	findPort([&count](const PortStatus &) {
		count++;
		return false;
	});
	return fail(EBUSY,
		    "all {} ports of vhci-hcd are in use: free one with `usbip detach`, or use fewer cameras",
		    count);
}

} // namespace

bool isLoaded()
{
	return sn9c::exists(kController);
}

Result<Attachment> attach(usb::Speed speed, std::optional<int> preferred)
{
	int ends[2];
	if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
		return systemError("socketpair");
	UniqueFd ours(ends[0]);
	const UniqueFd kernels(ends[1]);
	/* Room for a whole frame, as far as net.core.wmem_max allows, saves waits for the kernel's thread. */
	constexpr int kSendBuffer = 1 << 20;
	::setsockopt(ours.get(), SOL_SOCKET, SO_SNDBUF, &kSendBuffer, sizeof kSendBuffer);

	Status attached;
	const auto tryPort = [&](const PortStatus &status) {
		if (!status.isFree())
			return false;
		const int deviceId = status.port + 1;
		attached = writeFile(
			fmt::format("{}/attach", kController),
			fmt::format("{} {} {} {}", status.port, kernels.get(), deviceId,
				    int(speed == usb::Speed::High ? USB_SPEED_HIGH : USB_SPEED_FULL)));
		/* EBUSY: another program was quicker. */
		return attached.code() != EBUSY;
	};

	std::optional<PortStatus> chosen = preferred ? statusOf(*preferred) : std::nullopt;
	if (!chosen || !tryPort(*chosen))
		chosen = findPort(tryPort);
	if (!chosen)
		return allInUse();
	if (!attached)
		return fail(attached.code(), "{}: run this outside any container", attached.error().reason);
	return Attachment{ chosen->port, std::move(ours) };
}

Status checkFreePort()
{
	if (!findPort([](const PortStatus &status) { return status.isFree(); }))
		return allInUse();
	return {};
}

Result<UniqueFd> openDetach()
{
	const std::string path = fmt::format("{}/detach", kController);
	UniqueFd file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
	if (!file)
		return systemError(path);
	return file;
}

bool isFree(int port)
{
	const std::optional<PortStatus> status = statusOf(port);
	return status && status->isFree();
}

std::optional<Device> deviceAt(int port)
{
	const std::optional<PortStatus> status = statusOf(port);
	if (!status || status->state != VDEV_ST_USED)
		return std::nullopt;
	const auto bus = readNumber(status->device, "busnum");
	const auto address = readNumber(status->device, "devnum");
	if (!bus || !address)
		return std::nullopt;
	return Device{ status->device, *bus, *address };
}

bool exists(const Device &device)
{
	return readNumber(device.name, "devnum") == device.address;
}

std::string interfaceFolder(const Device &device)
{
	return fmt::format("{}/{}:1.0", kDevices, device.name);
}

bool hasInterface(const Device &device)
{
	return sn9c::exists(interfaceFolder(device));
}

/* Reading this attribute takes the lock that is held during a probe. */
void waitForProbe(const Device &device)
{
	readNumber(device.name, "bConfigurationValue");
}

Status reset(const Device &device)
{
	const std::string path = fmt::format("/dev/bus/usb/{:03}/{:03}", device.bus, device.address);
	const UniqueFd node(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
	if (!node || ::ioctl(node.get(), USBDEVFS_RESET, 0) < 0)
		return systemError(path);
	return {};
}

} // namespace sn9c::usbip::vhci
