// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/nodes.h"

namespace sn9c::app {

/* What the daemon was started with and has changed for itself. A command gets it back. */
struct Inherited {
	mode_t mask;
	bool hugePages;
};

/* Starts the command after `--`, in the sysfs view and with a camera's paths in its environment. */
Result<pid_t> startCommand(const std::vector<std::string> &command, const Nodes &nodes,
			   const std::string &tree, Inherited inherited);

} // namespace sn9c::app
