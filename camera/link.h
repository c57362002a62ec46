// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "camera/receiver.h"

namespace sn9c::camera {

/* The video's way over the USB: its share of the bus, and the frame rate that goes with it. */
class Link
{
public:
	Link(std::string name, usb::Device &device, bridge::Bridge &bridge, std::function<void()> notify);
	~Link() { stop(); }

	/*
	 * Starts on the lowest alternate setting that carries the mode and has at least leastPacket bytes.
	 * If the bus has no room for that it steps down, and slows the frame rate to match.
	 */
	Status start(const bridge::Mode &mode, const bridge::Settings &settings, int leastPacket = 0);
	void stop();
	bool running() const { return receiver_ != nullptr; }

	Status pan(const Rect &window, const bridge::Settings &settings);

	/* After an overflow: takes a wider setting if there is one, else the next slower frame rate. */
	Status relieve(const bridge::Settings &settings);

	/* These three while it runs. The mode's interval is the one that is really in use. */
	Receiver &receiver() { return *receiver_; }
	const bridge::Mode &mode() const { return mode_; }
	int packetSize() const { return packetSize_; }

private:
	std::vector<int> alternates() const;
	std::optional<Interval> fastestCarried(bridge::Mode mode, int packetSize) const;
	Status startOn(int alternate, const bridge::Mode &mode, const bridge::Settings &settings);

	std::string name_;
	usb::Device &device_;
	bridge::Bridge &bridge_;
	const bridge::Capabilities &caps_;
	std::function<void()> notify_;

	std::unique_ptr<Receiver> receiver_;
	bridge::Mode mode_;
	int packetSize_ = 0;
	/* The bus has refused a wider setting, or there is none. */
	bool widest_ = false;
};

} // namespace sn9c::camera
