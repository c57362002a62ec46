// SPDX-License-Identifier: GPL-2.0-or-later
#include "webcam/kernel.h"

#include <cstring>
#include <future>

#include <fcntl.h>
#include <linux/uvcvideo.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/module.h"
#include "base/text.h"
#include "usbip/vhci.h"
#include "webcam/descriptors.h"
#include "webcam/wait.h"

namespace sn9c::webcam {

namespace {

namespace vhci = usbip::vhci;

constexpr char kDriver[] = "/sys/bus/usb/drivers/uvcvideo";

/* The kernel takes up one new device at a time, so others may come first. */
constexpr auto kPatience = 30s;

Error missing(std::string_view module)
{
	return fail(ENODEV,
		    "the kernel module {0} is not loaded: run `sudo modprobe {0}`, and if there is none, "
		    "install your kernel's extra modules",
		    module);
}

Result<std::string> findNode(int port)
{
	const std::optional<vhci::Device> device = vhci::deviceAt(port);
	const std::string folder = device ? vhci::interfaceFolder(*device) + "/video4linux/" : "";
	const std::vector<std::string> names = listDirectory(folder);
	/* The node appears before uvcvideo is ready to listen for control changes. */
	if (!names.empty())
		vhci::waitForProbe(*device);

	for (const std::string &name : names) {
		/* The other node is for metadata. */
		if (const auto index = readFile(folder + name + "/index"); !index || parseNumber(*index) != 0)
			continue;

		const std::string path = "/dev/" + name;
		if (struct stat status; stat(path.c_str(), &status) == 0 && S_ISCHR(status.st_mode) &&
					status.st_rdev == readDeviceNumber(folder + name))
			return path;
		return fail(ENOENT,
			    "/dev does not show the kernel's {}: run the daemon outside any container", name);
	}
	return fail(ETIMEDOUT, "uvcvideo has not taken up the virtual camera: see `sudo dmesg`, and allow "
			       "the USB ID 1d6b:0102 if devices need authorising");
}

Status mapControl(const UniqueFd &node, const Control &control)
{
	std::vector<uvc_menu_info> menu(control.menu.size());
	for (size_t value = 0; value < menu.size(); value++) {
		menu[value].value = control.itemBit(value);
		control.menu[value].copy(reinterpret_cast<char *>(menu[value].name),
					 sizeof menu[value].name - 1);
	}

	uvc_xu_control_mapping mapping{};
	mapping.id = control.range.id;
	std::memcpy(mapping.name, control.range.name, sizeof mapping.name);
	std::memcpy(mapping.entity, kExtensionGuid.data(), sizeof mapping.entity);
	mapping.selector = control.place.selector;
	mapping.size = 8 * control.place.size;
	mapping.v4l2_type = control.range.type;
	mapping.data_type = menu.empty() ? UVC_CTRL_DATA_TYPE_SIGNED : UVC_CTRL_DATA_TYPE_BITMASK;
	mapping.menu_info = menu.data();
	mapping.menu_count = menu.size();

	if (::ioctl(node.get(), UVCIOC_CTRL_MAP, &mapping) != 0 && errno != EEXIST)
		return systemError(fmt::format("uvcvideo refuses the control {}",
					       reinterpret_cast<const char *>(control.range.name)));
	return {};
}

/*
 * Needs a thread of its own, which it leaves with no descriptors. Closing the node waits for an answer on
 * the device's socket, and in one table with the node the socket would outlive us when we are killed.
 */
Status mapControls(const std::string &path, std::span<const Control> controls)
{
	if (unshare(CLONE_FILES) != 0)
		return systemError("unshare");
	closefrom(STDERR_FILENO + 1);

	const UniqueFd node(open(path.c_str(), O_RDWR | O_CLOEXEC));
	if (!node) {
		const Error error = systemError(path);
		return fail(error.code, "{}: allow the daemon to open video devices", error.reason);
	}
	for (const Control &control : controls) {
		if (control.place.unit == Unit::Extension)
			TRY(mapControl(node, control));
	}
	return {};
}

} // namespace

void loadModules()
{
	if (!vhci::isLoaded())
		loadModule("vhci-hcd", Blacklist::Obey);
	if (!exists(kDriver))
		loadModule("uvcvideo", Blacklist::Obey);
}

Status checkKernel()
{
	if (!vhci::isLoaded())
		return missing("vhci-hcd");
	if (!exists(kDriver))
		return missing("uvcvideo");
	return vhci::checkFreePort();
}

Result<std::string> setUpNode(int port, std::span<const Control> controls, const std::stop_token &stop)
{
	Result<std::string> path = std::string();
	waitUntil(kPatience, [&] {
		path = findNode(port);
		return path || stop.stop_requested();
	});
	if (!path)
		return path;

	TRY(std::async(std::launch::async, mapControls, *path, controls).get());
	return path;
}

} // namespace sn9c::webcam
