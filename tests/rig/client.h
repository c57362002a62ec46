// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "tests/rig/rig.h"

namespace sn9c::test {

/* An application on a rig's video node. Methods that return an int return the errno. */
class Client
{
public:
	explicit Client(Rig &rig) : rig_(rig), file_(rig.open()) {}

	template<class Arg>
	int call(uint32_t command, Arg *argument, bool blocking = false)
	{
		return rig_.call(*file_, command, argument, blocking);
	}

	v4l2_pix_format format();
	v4l2_pix_format setFormat(uint32_t fourcc, Size size);
	int setControl(uint32_t id, int value);
	int control(uint32_t id);
	int setInterval(Interval interval);
	int setCrop(const Rect &crop);
	Rect crop();

	/* With one USERPTR buffer, which is the rig's memory. */
	int start();
	int stop();

	struct Frame {
		int code;
		uint32_t sequence;
		std::span<const uint8_t> bytes;
	};
	Frame next();

	ioctl::File &file() { return *file_; }

private:
	int queue();

	Rig &rig_;
	std::unique_ptr<ioctl::File> file_;
};

} // namespace sn9c::test
