// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>

#include <sys/types.h>

#include "base/result.h"

namespace sn9c::bench {

/*
 * Mounts a FUSE file at the path, whose every ioctl succeeds and does nothing. A process of its own serves
 * it from libfuse's single-threaded loop, until this one ends. Returns the id of that process.
 */
Result<pid_t> mountEmptyNode(const std::string &path);

} // namespace sn9c::bench
