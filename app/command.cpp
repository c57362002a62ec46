// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/command.h"

#include <csignal>

#include <sys/prctl.h>

#include "app/launch.h"

namespace sn9c::app {

namespace {

using ioctl::NodeKind;

constexpr std::pair<const char *, NodeKind> kVariables[] = {
	{ "SN9C_VIDEO", NodeKind::Video },          { "SN9C_VIDEO_MMAP", NodeKind::Mmap },
	{ "SN9C_MEDIA", NodeKind::Media },          { "SN9C_SUBDEV_SENSOR", NodeKind::Sensor },
	{ "SN9C_SUBDEV_BRIDGE", NodeKind::Bridge }, { "SN9C_SUBDEV_SCALER", NodeKind::Scaler },
};

} // namespace

Result<pid_t> startCommand(const std::vector<std::string> &command, const Nodes &nodes,
			   const std::string &tree, Inherited inherited)
{
	std::vector<char *> words;
	words.reserve(command.size() + 1);
	for (const std::string &word : command)
		words.push_back(const_cast<char *>(word.c_str()));
	words.push_back(nullptr);

	const pid_t child = fork();
	if (child < 0)
		return systemError("cannot start the command");
	if (child > 0)
		return child;

	/* glibc keeps malloc and stdio usable in the child of a threaded process. */
	for (const auto &[name, kind] : kVariables)
		setenv(name, nodes.names()[kind].path().c_str(), 1);
	if (const std::optional<std::string> &webcam = nodes.names().webcam)
		setenv("SN9C_WEBCAM", webcam->c_str(), 1);
	else
		unsetenv("SN9C_WEBCAM");
	setenv("SN9C_SYSFS", nodes.attributeFolder().c_str(), 1);

	sigset_t none;
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, nullptr);
	signal(SIGPIPE, SIG_DFL);
	umask(inherited.mask);
	if (inherited.hugePages)
		prctl(PR_SET_THP_DISABLE, 0UL, 0UL, 0UL, 0UL);
	execInView(words.data(), tree);
}

} // namespace sn9c::app
