// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "ioctl/device.h"

namespace sn9c::ioctl {

/* Carries an open file's calls over to the camera's executor, and answers read() and poll() there. */
class OpenFile : public File
{
public:
	OpenFile(std::shared_ptr<Device> device, std::shared_ptr<Handle> handle)
		: device_(std::move(device)), handle_(std::move(handle))
	{}
	~OpenFile() override;

	void ioctl(std::shared_ptr<Request> request, uint32_t command,
		   std::span<const uint8_t> input) override;
	void read(std::shared_ptr<Request> request, size_t size, bool continuation) override;
	void poll(uint32_t events, std::function<void(uint32_t)> reply, Task notify) override;

private:
	std::shared_ptr<Device> device_;
	std::shared_ptr<Handle> handle_;
};

/* The old driver's first rule, if it is in force: a file keeps to the I/O method that it first used. */
Status keepToMethod(const Device &device, Handle &handle, bool reads);

} // namespace sn9c::ioctl
