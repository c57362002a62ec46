// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/strand.h"

#include <future>
#include <utility>

namespace sn9c {

void Strand::post(Task task)
{
	{
		const std::lock_guard lock(mutex_);
		waiting_.push_back(std::move(task));
		if (busy_)
			return;
		busy_ = shared_from_this();
	}
	threads_->post([this] { drain(); });
}

void Strand::postAfter(Clock::duration delay, Task task)
{
	threads_->postAfter(delay, [weak = weak_from_this(), task = std::move(task)] {
		if (const auto self = weak.lock())
			self->post(task);
	});
}

void Strand::runOrPost(Task task)
{
	std::shared_ptr<Strand> self;
	std::unique_lock lock(mutex_);
	if (busy_) {
		waiting_.push_back(std::move(task));
		return;
	}

	busy_ = shared_from_this();
	lock.unlock();
	std::exchange(task, nullptr)();
	lock.lock();

	if (waiting_.empty()) {
		self.swap(busy_);
		return;
	}
	/* What came meanwhile may well wait for something, so it is not for this thread. */
	lock.unlock();
	threads_->post([this] { drain(); });
}

void Strand::run(const Task &task)
{
	const auto done = std::make_shared<std::promise<void>>();
	const std::future<void> finished = done->get_future();
	post([&task, done] {
		task();
		done->set_value();
	});
	finished.wait();
}

void Strand::drain()
{
	std::shared_ptr<Strand> self;
	for (;;) {
		{
			const std::lock_guard lock(mutex_);
			if (waiting_.empty()) {
				self.swap(busy_);
				return;
			}
			running_.swap(waiting_);
		}
		for (Task &task : running_)
			std::exchange(task, nullptr)();
		running_.clear();
	}
}

} // namespace sn9c
