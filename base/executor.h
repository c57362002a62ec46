// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <functional>

#include "base/clock.h"

namespace sn9c {

using Task = std::function<void()>;

/* Runs tasks later. Any thread may post. */
class Executor
{
public:
	virtual ~Executor() = default;
	virtual void post(Task task) = 0;
	virtual void postAfter(Clock::duration delay, Task task) = 0;
	/* Like post(), but the task may run before this returns, so it must never wait for anything. */
	virtual void runOrPost(Task task) { post(std::move(task)); }
	virtual Clock::time_point now() const { return Clock::now(); }
};

} // namespace sn9c
