// SPDX-License-Identifier: GPL-2.0-or-later
/* sn9c-run: runs a command with the preload library and the sysfs view. */
#include <filesystem>

#include <unistd.h>

#include "app/launch.h"
#include "base/file.h"
#include "base/log.h"
#include "ioctl/locate.h"
#include "sysfs-shim/view.h"

using namespace sn9c;

namespace {

constexpr char kHelp[] = R"(Usage: sn9c-run COMMAND [ARGUMENT ...]
Runs COMMAND so that it can mmap() the video nodes of sn9c-cuse, and finds them
in /sys. It needs no root.

Example:
  sn9c-run v4l2-ctl -d /dev/video0 --stream-mmap --stream-count=30
)";

/*
 * Relative to this program, so that an installation can be moved: first the build
 * tree, then the installed one.
 */
std::string findLibraryFolder()
{
	const std::filesystem::path here = std::filesystem::path(readLink("/proc/self/exe")).parent_path();
	for (const char *below : { "cuse", SN9C_PRELOAD_FROM_BINDIR }) {
		if (const std::filesystem::path folder = (here / below).lexically_normal();
		    exists(folder / ioctl::kPreloadName))
			return folder;
	}
	return {};
}

/* Every daemon's view shows the cameras of all, so any that lives will do. */
std::string findTree()
{
	for (const std::string &name : listDirectory(sysfs::kRuntimeDirectory)) {
		std::string tree = fmt::format("{}/{}/{}", sysfs::kRuntimeDirectory, name, sysfs::kTreeName);
		if (name.starts_with(sysfs::kDaemonPrefix) && exists(tree + "/" + sysfs::kCharView))
			return tree;
	}
	log::error("sn9c-cuse is not running, so there is no camera of its to find; start it as root");
	return {};
}

void append(const char *variable, const std::string &value)
{
	const char *old = getenv(variable);
	setenv(variable, old && *old ? fmt::format("{}:{}", old, value).c_str() : value.c_str(), 1);
}

} // namespace

int main(int argc, char **argv)
{
	const std::string_view first = argc > 1 ? argv[1] : "";
	if (first == "--help" || first == "-h" || first == "--version") {
		std::fputs(first == "--version" ? "sn9c-run " SN9C_VERSION "\n" : kHelp, stdout);
		return 0;
	}

	char **command = argv + (first == "--" ? 2 : 1);
	if (!*command || (first != "--" && first.starts_with('-'))) {
		log::write(*command ? fmt::format("unknown option '{}'; see sn9c-run --help", first)
				    : "there is no command to run; see sn9c-run --help");
		return 2;
	}

	const std::string folder = findLibraryFolder();
	if (folder.empty()) {
		log::write(fmt::format("cannot find {}; install sn9c-cuse again", ioctl::kPreloadName));
		return 1;
	}

	/* By name, so that the loader picks the library that has the program's word size. */
	append("LD_LIBRARY_PATH", folder + ":" + folder + "/lib32");
	append("LD_PRELOAD", ioctl::kPreloadName);
	app::execInView(command, sysfs::viewIsShown() ? "" : findTree());
}
