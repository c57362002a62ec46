// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/button.h"

#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>

#include "base/log.h"
#include "base/unique_fd.h"

namespace sn9c::app {

Status connectButton(usb::Device &device, const bridge::Capabilities &caps)
{
	const auto input = std::make_shared<UniqueFd>(open("/dev/uinput", O_WRONLY | O_NONBLOCK | O_CLOEXEC));
	const int fd = input->get();
	const usb::Description &camera = device.description();

	uinput_setup setup{ .id = { BUS_USB, camera.id.vendor, camera.id.product, camera.release } };
	("sn9c-cuse " + caps.bridgeName).copy(setup.name, sizeof setup.name - 1);
	if (fd < 0 || ioctl(fd, UI_SET_EVBIT, EV_KEY) != 0 || ioctl(fd, UI_SET_KEYBIT, KEY_CAMERA) != 0 ||
	    ioctl(fd, UI_DEV_SETUP, &setup) != 0 || ioctl(fd, UI_DEV_CREATE) != 0)
		return systemError("/dev/uinput");

	/* The camera reports a press and never a release. */
	return device.watchButton([input, code = caps.buttonCode](std::span<const uint8_t> report) {
		constexpr input_event kClick[] = { { {}, EV_KEY, KEY_CAMERA, 1 },
						   { {}, EV_SYN, SYN_REPORT, 0 },
						   { {}, EV_KEY, KEY_CAMERA, 0 },
						   { {}, EV_SYN, SYN_REPORT, 0 } };
		if (report.size() == 1 && report[0] == code.value_or(report[0]) &&
		    write(input->get(), kClick, sizeof kClick) < 0)
			log::debug("{}", systemError("cannot report the button").reason);
	});
}

} // namespace sn9c::app
