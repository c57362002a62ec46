// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/event_loop.h"

#include <pthread.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

namespace sn9c {

namespace {

constexpr int kMostIdleThreads = 4;
constexpr EventLoop::WatchId kStopId = 0;

/* While a watch's handler runs: where its first task goes. */
thread_local Task *handOff;

} // namespace

Result<std::shared_ptr<EventLoop>> EventLoop::create()
{
	std::shared_ptr<EventLoop> loop(new EventLoop);
	loop->epoll_.reset(epoll_create1(EPOLL_CLOEXEC));
	loop->taskCount_.reset(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK | EFD_SEMAPHORE));
	loop->timer_.reset(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK));
	loop->stopped_.reset(eventfd(0, EFD_CLOEXEC));

	epoll_event everyThread{ .events = EPOLLIN, .data = { .u64 = kStopId } };
	if (epoll_ctl(loop->epoll_.get(), EPOLL_CTL_ADD, loop->stopped_.get(), &everyThread))
		return systemError("cannot set up the event loop");
	TRY(loop->watch(loop->taskCount_.get(), [self = loop.get()] { return self->takeTask(); }));
	TRY(loop->watch(loop->timer_.get(), [self = loop.get()] { return self->expireTimers(); }));

	const std::lock_guard lock(loop->mutex_);
	loop->addThread();
	if (!loop->threads_)
		return fail(EAGAIN, "cannot start a thread");
	return loop;
}

bool EventLoop::stop(Clock::duration timeout)
{
	eventfd_write(stopped_.get(), 1);

	/* Declared first, so that what they hold is destroyed without the lock. */
	decltype(tasks_) tasks;
	decltype(timers_) timers;
	decltype(watches_) watches;

	std::unique_lock lock(mutex_);
	if (!threadEnded_.wait_for(lock, timeout, [this] { return threads_ == 0; }))
		return false;
	tasks.swap(tasks_);
	timers.swap(timers_);
	watches.swap(watches_);
	return true;
}

void EventLoop::post(Task task)
{
	if (handOff && !*handOff) {
		*handOff = std::move(task);
		return;
	}

	{
		const std::lock_guard lock(mutex_);
		tasks_.push_back(std::move(task));
	}
	eventfd_write(taskCount_.get(), 1);
}

void EventLoop::postAfter(Clock::duration delay, Task task)
{
	const std::lock_guard lock(mutex_);
	const auto added = timers_.emplace(Clock::now() + delay, std::move(task));
	if (added == timers_.begin())
		armTimer();
}

Result<EventLoop::WatchId> EventLoop::watch(int fd, Handler handler)
{
	const std::lock_guard lock(mutex_);
	const WatchId id = ++lastId_;
	epoll_event event{ .events = EPOLLIN | EPOLLONESHOT, .data = { .u64 = id } };
	if (epoll_ctl(epoll_.get(), EPOLL_CTL_ADD, fd, &event))
		return systemError("cannot watch a descriptor");
	watches_[id] = std::make_shared<Watch>(Watch{ fd, std::move(handler) });
	return id;
}

void EventLoop::unwatch(WatchId id)
{
	decltype(watches_)::node_type removed;
	const std::lock_guard lock(mutex_);
	removed = watches_.extract(id);
	if (removed)
		epoll_ctl(epoll_.get(), EPOLL_CTL_DEL, removed.mapped()->fd, nullptr);
}

/* With mutex_ held. If no thread is to be had, work waits for one of the others. */
void EventLoop::addThread()
{
	using Reference = std::shared_ptr<EventLoop>;
	const auto run = [](void *argument) -> void * {
		const std::unique_ptr<Reference> loop(static_cast<Reference *>(argument));
		(*loop)->work();
		return nullptr;
	};

	auto *reference = new Reference(shared_from_this());
	pthread_t thread;
	if (pthread_create(&thread, nullptr, run, reference)) {
		delete reference;
		return;
	}
	pthread_detach(thread);
	threads_++;
	idle_++;
}

void EventLoop::work()
{
	for (bool needed = true; needed;) {
		epoll_event event{};
		if (epoll_wait(epoll_.get(), &event, 1, -1) != 1)
			continue;
		if (event.data.u64 == kStopId)
			break;
		dispatch(event.data.u64);

		const std::lock_guard lock(mutex_);
		needed = idle_ < kMostIdleThreads;
		idle_ += needed;
	}

	const std::lock_guard lock(mutex_);
	threads_--;
	threadEnded_.notify_all();
}

void EventLoop::dispatch(WatchId id)
{
	std::shared_ptr<Watch> watch;
	{
		const std::lock_guard lock(mutex_);
		if (--idle_ == 0)
			addThread();
		const auto found = watches_.find(id);
		if (found == watches_.end())
			return;
		watch = found->second;
	}

	Task task;
	handOff = &task;
	Next next = Next::Again;
	while (next == Next::Again && !task)
		next = watch->handler();
	handOff = nullptr;

	if (next != Next::End) {
		/* The handler owns the descriptor, so this cannot hit a reused number. */
		epoll_event event{ .events = EPOLLIN | EPOLLONESHOT, .data = { .u64 = id } };
		epoll_ctl(epoll_.get(), EPOLL_CTL_MOD, watch->fd, &event);
	} else {
		unwatch(id);
	}

	if (task)
		task();
}

EventLoop::Next EventLoop::takeTask()
{
	eventfd_t one;
	if (eventfd_read(taskCount_.get(), &one) == 0) {
		const std::lock_guard lock(mutex_);
		*handOff = std::move(tasks_.front());
		tasks_.pop_front();
	}
	return Next::Wait;
}

/* One timer a call: if the next is due as well, the descriptor is readable again at once. */
EventLoop::Next EventLoop::expireTimers()
{
	const std::lock_guard lock(mutex_);
	if (!timers_.empty() && timers_.begin()->first <= Clock::now()) {
		*handOff = std::move(timers_.begin()->second);
		timers_.erase(timers_.begin());
	}
	armTimer();
	return Next::Wait;
}

/* With mutex_ held. Setting the timer also clears its count of expiries. */
void EventLoop::armTimer()
{
	itimerspec when{};
	if (!timers_.empty()) {
		const std::chrono::nanoseconds due = timers_.begin()->first.time_since_epoch();
		when.it_value = { due / 1s, (due % 1s).count() };
	}
	timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME, &when, nullptr);
}

} // namespace sn9c
