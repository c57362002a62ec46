// SPDX-License-Identifier: GPL-2.0-or-later
#include "bench/usage.h"

#include <ctime>
#include <sstream>

#include <unistd.h>

#include "base/file.h"

namespace sn9c::bench {

Result<Usage> Usage::of(pid_t daemon)
{
	Usage usage;
	clockid_t clock = 0;
	timespec time{};
	if (clock_getcpuclockid(daemon, &clock) != 0 || clock_gettime(clock, &time) != 0)
		return fail(ESRCH, "the daemon has gone");
	usage.cpu = time.tv_sec * 1s + time.tv_nsec * 1ns;

	size_t pages = 0, resident = 0;
	std::istringstream(TRY(readFile(fmt::format("/proc/{}/statm", daemon)))) >> pages >> resident;
	usage.residentBytes = resident * getpagesize();

	for (const std::string &thread : listDirectory(fmt::format("/proc/{}/task", daemon))) {
		const std::string folder = fmt::format("/proc/{}/task/{}/", daemon, thread);
		const Result<std::string> name = readFile(folder + "comm"),
					  figures = readFile(folder + "schedstat");
		/* It has just ended. */
		if (!name || !figures)
			continue;

		int64_t running = 0, waiting = 0;
		std::istringstream(*figures) >> running >> waiting >> usage.runs[thread];
		if (*name == "sim-bus\n")
			usage.busCpu = running * 1ns;
	}
	if (usage.busCpu == 0ns)
		return fail(ENOTSUP,
			    "the parent is no daemon with --simulate, or the kernel has no schedstat");
	return usage;
}

uint64_t Usage::wakeupsSince(const Usage &before) const
{
	uint64_t wakeups = 0;
	for (const auto &[thread, count] : runs)
		wakeups += count - (before.runs.contains(thread) ? before.runs.at(thread) : 0);
	for (const auto &thread : before.runs)
		wakeups += !runs.contains(thread.first);
	return wakeups;
}

} // namespace sn9c::bench
