// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "ioctl/device.h"

namespace sn9c::ioctl {

/*
 * Takes one ioctl from its arrival to its reply, and does what all commands share: the 32-bit
 * layouts, ENODEV, priorities, blocking, the debug log. May be called on any thread.
 */
void dispatch(std::shared_ptr<Device> device, std::shared_ptr<Handle> handle,
	      std::shared_ptr<Request> request, uint32_t command, std::span<const uint8_t> input);

/* Parks a call whose attempt has found nothing yet, and has it retried when its caller gets a signal. */
Status block(Device &device, Request &request, std::function<bool()> retry);

} // namespace sn9c::ioctl
