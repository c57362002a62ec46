// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/nodes.h"

namespace sn9c::app {

/* Starts the command after `--`, in the sysfs view and with a camera's paths in its environment. */
Result<pid_t> startCommand(const std::vector<std::string> &command, const Nodes &nodes,
			   const std::string &tree, mode_t mask);

} // namespace sn9c::app
