// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <atomic>
#include <mutex>

#include "bridge/bridge.h"

namespace sn9c::camera {

/* Takes packets on the bus's thread and hands whole frames over to the camera's, without allocating. */
class Receiver : public usb::PacketSink
{
public:
	/* notify is called on the bus's thread once for each frame to take, and when the stream breaks. */
	Receiver(const bridge::Bridge &bridge, const bridge::Mode &mode, std::function<void()> notify);

	/* The oldest frame that waits, or null. The caller gives it back before it takes another. */
	bridge::Frame *take();
	void giveBack();

	bool broken() const { return broken_; }

	void packet(const usb::Packet &packet) override { framer_->feed(packet); }
	void streamBroke(int code) override;

private:
	void store(bridge::Frame &frame);

	/* One that is being decoded, and enough to ride out a slow control transfer. */
	static constexpr size_t kSlots = 4;

	std::function<void()> notify_;
	std::unique_ptr<bridge::Framer> framer_;
	std::atomic<bool> broken_ = false;

	std::mutex mutex_;
	std::vector<bridge::Frame> free_, waiting_;
	std::optional<bridge::Frame> taken_;
	unsigned overrun_ = 0;
};

} // namespace sn9c::camera
