// SPDX-License-Identifier: GPL-2.0-or-later
#include "sysfs-shim/view.h"

#include <sched.h>
#include <sys/mount.h>
#include <unistd.h>

#include "base/file.h"

namespace sn9c::sysfs {

namespace {

Status bind(const std::string &source, const char *target)
{
	if (mount(source.c_str(), target, nullptr, MS_BIND, nullptr) != 0)
		return systemError(fmt::format("cannot mount the view on {}", target));
	return {};
}

/* In a user namespace of its own a user may mount, and stays the same user with the same groups. */
Status enterUserNamespace()
{
	const uid_t user = geteuid();
	const gid_t group = getegid();
	if (unshare(CLONE_NEWUSER | CLONE_NEWNS) != 0)
		return systemError("cannot create a user namespace");
	TRY(writeFile("/proc/self/setgroups", "deny"));
	TRY(writeFile("/proc/self/uid_map", fmt::format("{0} {0} 1", user)));
	return writeFile("/proc/self/gid_map", fmt::format("{0} {0} 1", group));
}

} // namespace

Status showView(const std::string &tree)
{
	/* Cover as little of the real sysfs as will do. */
	constexpr char kVideoClass[] = "/sys/class/video4linux";
	if (access(kVideoClass, F_OK) == 0)
		TRY(bind(tree + "/" + kClassView + "/video4linux", kVideoClass));
	else
		TRY(bind(tree + "/" + kClassView, "/sys/class"));
	return bind(tree + "/" + kCharView, "/sys/dev/char");
}

Status enterView(const std::string &tree)
{
	if (unshare(CLONE_NEWNS) != 0)
		TRY(enterUserNamespace());

	/* Nodes that appear later must still arrive here, while nothing of ours may leave. */
	if (mount(nullptr, "/", nullptr, MS_REC | MS_SLAVE, nullptr) != 0)
		return systemError("cannot separate the mounts");
	return showView(tree);
}

bool viewIsShown()
{
	return access("/sys/dev/char/0:0/uevent", F_OK) == 0;
}

} // namespace sn9c::sysfs
