// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/receiver.h"

namespace sn9c::camera {

Receiver::Receiver(const bridge::Bridge &bridge, const bridge::Mode &mode, std::function<void()> notify)
	: notify_(std::move(notify)),
	  framer_(bridge.createFramer(mode, [this](bridge::Frame &frame) { store(frame); })), free_(kSlots)
{
	/* Slots are reused last in, first out, so the pages of the spare ones are normally never touched. */
	for (bridge::Frame &slot : free_)
		slot.data.reserve(bridge.capabilities()->rules->largestFrame(mode.size, mode.encoding));
	waiting_.reserve(kSlots);
}

bridge::Frame *Receiver::take()
{
	const std::lock_guard lock(mutex_);
	if (waiting_.empty())
		return nullptr;

	taken_ = std::move(waiting_.front());
	waiting_.erase(waiting_.begin());
	return &*taken_;
}

void Receiver::giveBack()
{
	const std::lock_guard lock(mutex_);
	if (taken_)
		free_.push_back(std::move(*taken_));
	taken_.reset();
}

void Receiver::store(bridge::Frame &frame)
{
	{
		const std::lock_guard lock(mutex_);
		if (free_.empty()) {
			overrun_ += 1 + frame.missed;
			return;
		}

		bridge::Frame &slot = waiting_.emplace_back(std::move(free_.back()));
		free_.pop_back();
		static_cast<bridge::FrameInfo &>(slot) = frame;
		slot.missed += std::exchange(overrun_, 0);
		slot.data.swap(frame.data);
	}
	notify_();
}

void Receiver::streamBroke(int)
{
	broken_ = true;
	notify_();
}

} // namespace sn9c::camera
