// SPDX-License-Identifier: GPL-2.0-or-later
#include "sysfs-shim/view.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/unique_fd.h"

namespace sn9c::sysfs {

namespace {

Status mountView(const std::string &source, const char *target)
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

Status showPrivately(const std::string &tree)
{
	/* Nodes that appear later must still arrive here, while nothing of ours may leave. */
	if (mount(nullptr, "/", nullptr, MS_REC | MS_SLAVE, nullptr) != 0)
		return systemError("cannot separate the mounts");
	return showView(tree);
}

Status enterAsUser(const std::string &tree)
{
	TRY(enterUserNamespace());
	return showPrivately(tree);
}

/*
 * There is no way back out of a user namespace, and in one without its maps the command would run as
 * nobody. Ubuntu's AppArmor rules allow the namespace and then refuse the maps, so a child tries first.
 */
Status rehearse(const std::string &tree)
{
	constexpr std::string_view kSuccess = "ok";
	int ends[2];
	if (pipe2(ends, O_CLOEXEC) != 0)
		return systemError("cannot make a pipe");
	const UniqueFd reader(ends[0]);
	UniqueFd writer(ends[1]);

	const pid_t child = fork();
	if (child < 0)
		return systemError("cannot fork");
	if (child == 0) {
		const Status entered = enterAsUser(tree);
		const std::string_view outcome = entered ? kSuccess : entered.error().reason;
		_exit(write(writer.get(), outcome.data(), outcome.size()) < 0);
	}

	/* Not by the exit status, which is lost if SIGCHLD is ignored. */
	writer = UniqueFd();
	char text[256];
	const ssize_t length = read(reader.get(), text, sizeof text);
	waitpid(child, nullptr, 0);
	if (length <= 0)
		return fail(EPERM, "cannot create a user namespace");
	if (const std::string_view outcome(text, length); outcome != kSuccess)
		return fail(EPERM, "this system restricts user namespaces ({})", outcome);
	return {};
}

} // namespace

Status showView(const std::string &tree)
{
	/* Cover as little of the real sysfs as will do. */
	constexpr char kVideoClass[] = "/sys/class/video4linux";
	if (access(kVideoClass, F_OK) == 0)
		TRY(mountView(tree + "/" + kClassView + "/video4linux", kVideoClass));
	else
		TRY(mountView(tree + "/" + kClassView, "/sys/class"));
	return mountView(tree + "/" + kCharView, "/sys/dev/char");
}

Status enterView(const std::string &tree)
{
	if (unshare(CLONE_NEWNS) == 0)
		return showPrivately(tree);
	TRY(rehearse(tree));
	return enterAsUser(tree);
}

bool viewIsShown()
{
	return access("/sys/dev/char/0:0/uevent", F_OK) == 0;
}

} // namespace sn9c::sysfs
