// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "ioctl/device.h"
#include "sysfs-shim/entry.h"

namespace sn9c::sysfs {

/* Adds the files of a video node that reach the hardware, and the parameters that can change at run time. */
void addCameraAttributes(Directory &directory, const std::shared_ptr<ioctl::Device> &device, gid_t group);

} // namespace sn9c::sysfs
