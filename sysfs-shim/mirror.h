// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/unique_fd.h"
#include "sysfs-shim/entry.h"

namespace sn9c::sysfs {

/* A path below an open directory. */
struct Source {
	std::shared_ptr<UniqueFd> root;
	std::string path;
};

/*
 * A directory that shows what is in several real ones at the moment it is asked. Subdirectories are
 * merged in turn; of two other files with one name the earlier source wins.
 */
std::shared_ptr<Entry> mirror(std::vector<Source> sources);

} // namespace sn9c::sysfs
