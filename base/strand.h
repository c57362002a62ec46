// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "base/executor.h"

namespace sn9c {

/* Runs its tasks one at a time and in order, on borrowed threads. What only they touch needs no lock. */
class Strand : public Executor, public std::enable_shared_from_this<Strand>
{
public:
	explicit Strand(std::shared_ptr<Executor> threads) : threads_(std::move(threads)) {}

	void post(Task task) override;
	void postAfter(Clock::duration delay, Task task) override;
	void runOrPost(Task task) override;

	/* Returns when the task has run. Not for use from one of this strand's own tasks. */
	void run(const Task &task);

private:
	void drain();

	std::shared_ptr<Executor> threads_;
	std::mutex mutex_;
	std::vector<Task> waiting_, running_;
	/* Set while a task runs or a drain is posted, for which it keeps the strand alive. */
	std::shared_ptr<Strand> busy_;
};

} // namespace sn9c
