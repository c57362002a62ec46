// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "camera/congestion.h"
#include "camera/receiver.h"

namespace sn9c::camera {

/* The video's way over the USB: its share of the bus, and the frame rate that goes with it. */
class Link
{
public:
	Link(std::string name, usb::Device &device, bridge::Bridge &bridge, std::function<void()> notify);
	~Link() { stop(); }

	/*
	 * Starts on the lowest alternate setting that carries the mode. If the bus has no room for that it
	 * steps down, and if it must takes the lighter encoding, and then slows the frame rate.
	 */
	Status start(const bridge::Mode &mode, std::optional<decode::Encoding> lighter,
		     const bridge::Settings &settings);
	void stop();
	bool running() const { return receiver_ != nullptr; }

	Status pan(const Rect &window, const bridge::Settings &settings);

	/*
	 * Sees how each frame fared. It may take a wider setting, which replaces the receiver, or change the
	 * frame rate. Returns whether it did.
	 */
	Result<bool> regulate(const Congestion::Symptoms &frame, const bridge::Settings &settings);

	/* These three while it runs. The mode has the encoding and the interval that are really in use. */
	Receiver &receiver() { return *receiver_; }
	const bridge::Mode &mode() const { return mode_; }
	int packetSize() const { return packetSize_; }

private:
	std::vector<int> alternates() const;
	std::optional<bridge::Mode> squeezed(bridge::Mode mode, int packetSize) const;
	Status negotiate(const bridge::Mode &mode, const bridge::Settings &settings, int leastPacket);
	Status changeInterval(Interval interval, const bridge::Settings &settings);
	Status startOn(int alternate, const bridge::Mode &mode, const bridge::Settings &settings);

	std::string name_;
	usb::Device &device_;
	bridge::Bridge &bridge_;
	const bridge::Capabilities &caps_;
	std::function<void()> notify_;

	std::unique_ptr<Receiver> receiver_;
	bridge::Mode mode_;
	std::optional<decode::Encoding> lighter_;
	int packetSize_ = 0;
	/* The bus has refused a wider setting, or there is none. */
	bool widest_ = false;

	Congestion congestion_;
	/* From the interval that was asked for, or the first that the setting can carry, to the slowest. */
	std::vector<Interval> intervals_;
	/* The slowest that the log has told of. */
	Interval announced_;
};

} // namespace sn9c::camera
