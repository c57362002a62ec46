// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "webcam/bytes.h"
#include "webcam/client.h"

namespace sn9c::webcam {

/* The parts of the virtual device, by their IDs. Video flows through them in this order. */
enum class Unit : uint8_t { Camera = 1, Processing, Extension, Output };

/* Where the class has a control: the bit that announces it, the selector of its requests, and its bytes. */
struct Place {
	Unit unit;
	uint8_t bit;
	uint8_t selector;
	uint8_t size;
};

struct Control {
	v4l2_queryctrl range;
	/* By value; empty where a menu has no item. */
	std::vector<std::string> menu;
	Place place;

	/* Such a menu has a bit for each item, which is the only way to tell uvcvideo of a gap in it. */
	bool hasItemBits() const;
	uint32_t itemBit(size_t value) const;
};

/* The video node's controls as those of a USB Video Class device. */
class Controls
{
public:
	static Result<Controls> create(ioctl::Device &device);

	/* Never changes, so any thread may read it. */
	std::span<const Control> all() const { return controls_; }

	/* The class's requests. EINVAL for one that the control does not have. */
	Result<Bytes> get(Unit unit, uint8_t selector, uint8_t request) const;
	Status set(Unit unit, uint8_t selector, std::span<const uint8_t> data);

	/* Takes note of the changes that others have made, and asks for a call when there may be more. */
	void follow(const Task &notify);
	/* A status packet for the next change that the host has not heard of; empty if there is none. */
	Bytes nextReport();
	void dropReports();

private:
	struct State {
		/* The last value that the host has set or is to be told. */
		int32_t value;
		bool unreported = false;
	};

	Controls(ioctl::Device &device, Client watcher) : device_(&device), watcher_(std::move(watcher)) {}

	Status add(const v4l2_queryctrl &range);
	Result<size_t> find(Unit unit, uint8_t selector) const;
	Result<int32_t> current(const Control &control) const;

	ioctl::Device *device_;
	Client watcher_;
	std::vector<Control> controls_;
	std::vector<State> states_;
};

} // namespace sn9c::webcam
