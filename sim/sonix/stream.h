// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>

#include "sim/sonix/bridge.h"
#include "sim/sonix/renderer.h"

namespace sn9c::sim::sonix {

/*
 * The way from the sensor to the video endpoint. A frame takes the registers as they are when it begins, and
 * its bytes enter the FIFO evenly over its period. What finds no room is lost.
 */
class Stream
{
public:
	Stream(Chip chip, std::shared_ptr<Scene> scene, std::shared_ptr<Renderer> renderer);

	/* Empties the FIFO. The next frame begins when the host next asks for a packet. */
	void stop();
	size_t fill(Time now, Bridge &bridge, double light, std::span<uint8_t> packet);

private:
	bool begin(Time start, Bridge &bridge, double light, size_t packetSize);
	void produce(Time now, size_t capacity);
	void pushHeader();

	Chip chip_;
	std::shared_ptr<Scene> scene_;
	std::shared_ptr<Renderer> renderer_;

	std::vector<uint8_t> fifo_;
	Time lastPacket_{};

	std::shared_ptr<const Frame> frame_;
	Time start_{};
	Time period_{};
	size_t produced_ = 0;
	Encoding encoding_ = Encoding::Raw;

	/* What the next header has to report. */
	std::array<uint16_t, 9> luma_{};
	int coarseness_ = 0;
	bool overflowed_ = false;
	unsigned counter_ = 0;
};

} // namespace sn9c::sim::sonix
