// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>

#include <linux/ioctl.h>
#include <linux/videodev2.h>

/* What the preload library and the daemon agree on. It is no interface for other programs. */
namespace sn9c::ioctl {

/* Our nodes share V4L2's major number, and take minors above the 256 that the kernel reserves. */
constexpr unsigned kMajor = 81;
constexpr unsigned kFirstMinor = 256;

/* On a node that is a file: the device number that it stands for, as a uint64_t. */
constexpr char kNumberAttribute[] = "user.sn9c.device";

constexpr char kPreloadName[] = "libsn9c-preload.so";

/* Checks the range of an mmap() call, and names the file that can be mapped at the same offset. */
struct Locate {
	uint64_t offset;
	uint64_t length;
	char path[48];
};

constexpr uint32_t kLocateCommand = _IOWR('V', BASE_VIDIOC_PRIVATE + 0x1c, Locate);

} // namespace sn9c::ioctl
