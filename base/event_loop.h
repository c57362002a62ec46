// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <memory>
#include <mutex>

#include "base/executor.h"
#include "base/result.h"
#include "base/unique_fd.h"

namespace sn9c {

/*
 * A pool of threads that wait on one epoll set. A task may block: when the last idle thread takes
 * work it starts another, and surplus threads end. So the number of threads follows the number of
 * tasks that run at once, and not the number of descriptors.
 */
class EventLoop : public Executor, public std::enable_shared_from_this<EventLoop>
{
public:
	static Result<std::shared_ptr<EventLoop>> create();

	/* Ends the threads and drops what is pending. False if a task is still stuck after the timeout. */
	bool stop(Clock::duration timeout);

	void post(Task task) override;
	void postAfter(Clock::duration delay, Task task) override;

	/* A handler's answer: call it when fd is readable, call it again at once, or end the watch. */
	enum class Next { Wait, Again, End };
	using Handler = std::function<Next()>;

	/*
	 * Calls handler whenever fd is readable, never twice at once, until it ends the watch or the
	 * watch is removed. It must not block. The first task that it posts runs on the same thread,
	 * once the descriptor is open to the others again, which saves a context switch per request.
	 */
	using WatchId = uint64_t;
	Result<WatchId> watch(int fd, Handler handler);
	void unwatch(WatchId id);

private:
	struct Watch {
		int fd;
		Handler handler;
	};

	EventLoop() = default;

	void addThread();
	void work();
	void dispatch(WatchId id);
	Next takeTask();
	Next expireTimers();
	void armTimer();

	UniqueFd epoll_, taskCount_, timer_, stopped_;

	std::mutex mutex_;
	std::condition_variable threadEnded_;
	std::deque<Task> tasks_;
	std::multimap<Clock::time_point, Task> timers_;
	std::map<WatchId, std::shared_ptr<Watch>> watches_;
	WatchId lastId_ = 0;
	int threads_ = 0;
	int idle_ = 0;
};

} // namespace sn9c
