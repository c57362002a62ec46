// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>

namespace sn9c::app {

/*
 * Becomes a command that sees the sysfs view of a daemon's tree, if one is given. Without the view the
 * command still runs, after a warning. Exits with a shell's 126 or 127 if it cannot be run.
 */
[[noreturn]] void execInView(char *const *words, const std::string &tree);

} // namespace sn9c::app
