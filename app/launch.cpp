// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/launch.h"

#include <unistd.h>

#include "base/log.h"
#include "sysfs-shim/view.h"

namespace sn9c::app {

void execInView(char *const *words, const std::string &tree)
{
	if (const Status entered = tree.empty() ? Status() : sysfs::enterView(tree); !entered)
		log::error("{}; v4l2-ctl and media-ctl may not find the nodes unless the daemon runs with "
			   "--sysfs=system",
			   entered.error().reason);

	execvp(words[0], words);
	const Error error = systemError(fmt::format("cannot run '{}'", words[0]));
	log::write(error.reason + "; check its name and PATH");
	_exit(error.code == ENOENT ? 127 : 126);
}

} // namespace sn9c::app
