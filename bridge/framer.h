// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "usb/device.h"

namespace sn9c::bridge {

/* The start of the header that a SONiX bridge appends to each frame, padded with zeros. */
using FrameHeader = std::array<uint8_t, 18>;

/* What a framer knows about a frame besides its bytes. */
struct FrameInfo {
	/* When the previous frame ended, and when the last packet of this one arrived. */
	Clock::time_point began, ended;
	/* When its first byte arrived, after the sensor's blank lines. A CPiA2's framer leaves it at began.
	 */
	Clock::time_point opened;
	/* Why the frame must not be delivered, or null. */
	const char *damage = nullptr;
	/* It began before we listened, so it says nothing about the camera or the bus. */
	bool partial = false;
	bool overflowed = false;
	/* Frames before this one that went missing altogether, as far as the camera's counter shows. */
	unsigned missed = 0;
	/* Mean brightness as the bridge measured it: in the bridge's unit, and 0 to 1 after its review(). */
	std::optional<double> luma;
	FrameHeader header{};

	Clock::duration blanking() const { return opened - began; }
	/* From its end to the middle of the next frame, if that is like it. */
	Clock::duration untilNextMiddle() const { return blanking() + (ended - opened) / 2; }
};

struct Frame : FrameInfo {
	std::vector<uint8_t> data;
};

/* Cuts a camera's packets into frames. It runs on the bus's thread, and trusts no byte. */
class Framer
{
public:
	/* The receiver may swap the frame's data for another vector of the same capacity. */
	using Receiver = std::function<void(Frame &)>;

	Framer(size_t capacity, Receiver receiver) : capacity_(capacity), receiver_(std::move(receiver))
	{
		frame_.data.reserve(capacity);
		frame_.partial = true;
	}
	virtual ~Framer() = default;

	virtual void feed(const usb::Packet &packet) = 0;

protected:
	void append(std::span<const uint8_t> bytes)
	{
		if (bytes.size() > capacity_ - frame_.data.size()) {
			spoil("it is larger than any frame of this size can be");
			bytes = bytes.first(capacity_ - frame_.data.size());
		}
		frame_.data.insert(frame_.data.end(), bytes.begin(), bytes.end());
	}

	void spoil(const char *why)
	{
		if (!frame_.damage)
			frame_.damage = why;
	}

	void emit(Clock::time_point time)
	{
		frame_.ended = time;
		receiver_(frame_);
		static_cast<FrameInfo &>(frame_) = { .began = time, .opened = time };
		frame_.data.clear();
	}

	Frame frame_;

private:
	size_t capacity_;
	Receiver receiver_;
};

} // namespace sn9c::bridge
