// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>

#include "base/result.h"

/* Showing a daemon's tree at the paths where V4L2 tools look for it. */
namespace sn9c::sysfs {

/* Shared by all daemons. Each has a folder of its own in it, and serves its tree under kTreeName there. */
constexpr char kRuntimeDirectory[] = "/run/sn9c-cuse";
constexpr char kDaemonPrefix[] = "daemon-";
constexpr char kTreeName[] = "fs";

/* In a tree: the real /sys/class and /sys/dev/char, with the entries of every daemon added. */
constexpr char kClassView[] = "class";
constexpr char kCharView[] = "char";

/* Mounts the view over /sys for everybody who shares this mount namespace. */
Status showView(const std::string &tree);

/*
 * Moves this process, which has one thread, into a mount namespace of its own
 * with the view. Needs no root.
 */
Status enterView(const std::string &tree);

/* Whether this process sees a view already. */
bool viewIsShown();

} // namespace sn9c::sysfs
