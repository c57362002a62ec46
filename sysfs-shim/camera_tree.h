// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "ioctl/device.h"
#include "sysfs-shim/entry.h"

namespace sn9c::sysfs {

/* A camera's directory, laid out like a USB device's in the real sysfs. The group is that of its nodes. */
std::shared_ptr<Directory> cameraTree(const std::shared_ptr<ioctl::Device> &device, gid_t group);

/* Where a node's own directory lies in it. */
std::string nodeDirectory(ioctl::NodeKind kind, const std::string &name);

} // namespace sn9c::sysfs
