// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <future>

#include "cuse/server.h"
#include "ioctl/device.h"

namespace sn9c::cuse {

/* A CUSE character device. It outlasts an unplug, because only so can its open files still get ENODEV. */
class CharacterDevice : public Server
{
public:
	static bool available();

	/* Returns when the kernel has the device. */
	static Result<std::shared_ptr<CharacterDevice>> create(std::shared_ptr<EventLoop> loop,
							       const ioctl::NodeName &name,
							       ioctl::NodeKind kind,
							       std::shared_ptr<ioctl::Device> target);

	/* What open() leads to from now on; null for ENODEV. */
	void attach(std::shared_ptr<ioctl::Device> device);

private:
	CharacterDevice(std::shared_ptr<EventLoop> loop, ioctl::NodeKind kind)
		: Server(std::move(loop)), kind_(kind)
	{}

	static cuse_lowlevel_ops operations();
	/* CUSE starts every read() at offset 0. */
	bool continuesRead(const Request &, uint64_t offset, size_t) const override { return offset != 0; }

	const ioctl::NodeKind kind_;
	std::promise<void> registered_;
	std::shared_ptr<ioctl::Device> device_;
};

} // namespace sn9c::cuse
