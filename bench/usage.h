// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <map>
#include <string>

#include <sys/types.h>

#include "base/clock.h"
#include "base/result.h"

namespace sn9c::bench {

/* What a daemon has used up to now. */
struct Usage {
	static Result<Usage> of(pid_t daemon);

	/* A thread that has come or gone since then has run too. */
	uint64_t wakeupsSince(const Usage &before) const;

	/* In user space and in the kernel: of all threads, and of the one that simulates the bus. */
	Clock::duration cpu{}, busCpu{};
	size_t residentBytes = 0;
	/* How often each thread has been given a processor. */
	std::map<std::string, uint64_t> runs;
};

} // namespace sn9c::bench
