// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>

#include "sim/sonix/controller.h"
#include "sim/sonix/renderer.h"

namespace sn9c::sim::sonix {

/*
 * The way from the sensor to the video endpoint. Frames come from the moment that video is enabled, whether
 * or not the host fetches them. A frame takes the registers as they are when it begins, and its bytes enter
 * the FIFO while its lines are read. Once the FIFO has overflowed, the rest of the frame is abandoned.
 */
class Stream
{
public:
	Stream(const Framing &framing, const Oddities &oddities, std::shared_ptr<Scene> scene,
	       std::shared_ptr<Renderer> renderer);

	/* Starts or stops as the registers now say. */
	void follow(Time now, const Controller &bridge);
	/* Empties the FIFO. */
	void stop();
	size_t fill(Time now, Controller &bridge, double light, std::span<uint8_t> packet);

private:
	bool join(Time now, Controller &bridge, double light, size_t packetSize);
	bool begin(Time start, Controller &bridge, double light, size_t packetSize);
	size_t bytesRead(Time now) const;
	void produce(Time now, const Controller &bridge, size_t capacity);
	void pushHeader(const Controller &bridge);
	size_t nextPacketSize(size_t most) const;

	Framing framing_;
	Oddities oddities_;
	std::shared_ptr<Scene> scene_;
	std::shared_ptr<Renderer> renderer_;

	std::vector<uint8_t> fifo_;
	/* The places in it of headers that have to begin a packet. */
	std::vector<size_t> headers_;
	/* When frames began to come. None is made until the host asks for a packet. */
	std::optional<Time> since_;
	Time lastPacket_{};

	std::shared_ptr<const Frame> frame_;
	Time start_{};
	Time period_{};
	Time reading_{};
	size_t produced_ = 0;
	bool blanking_ = false;
	/* For the next header. */
	Report report_;
};

} // namespace sn9c::sim::sonix
