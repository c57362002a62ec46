// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/manual_device.h"

namespace sn9c::sim {

namespace {

constexpr Time kControlTransfer = 1ms;

} // namespace

Result<std::unique_ptr<ManualDevice>> ManualDevice::create(std::string_view model, const Options &options)
{
	auto ports = TRY(createPorts({ std::string(model) }, options));
	const Parts parts = assemble(std::move(ports.front()));
	TRY(parts.socket->describe());
	return std::unique_ptr<ManualDevice>(new ManualDevice(parts));
}

ManualDevice::ManualDevice(std::unique_ptr<Camera> camera)
	: ManualDevice(assemble(createPort(std::move(camera))))
{}

ManualDevice::ManualDevice(const Parts &parts)
	: SocketDevice(parts.socket, parts.socket->describe().take()), now_(parts.now)
{}

ManualDevice::Parts ManualDevice::assemble(std::unique_ptr<Port> port)
{
	const auto now = std::make_shared<Time>();
	Socket::Host host{ .now = [now] { return *now; }, .epoch = Clock::now(), .wake = [] {} };
	return { now, std::make_shared<Socket>(std::move(port), "sim-1", std::move(host)) };
}

Result<size_t> ManualDevice::control(const usb::Setup &setup, std::span<uint8_t> data)
{
	*now_ += kControlTransfer;
	return SocketDevice::control(setup, data);
}

void ManualDevice::wait(std::chrono::microseconds duration)
{
	*now_ += duration;
}

void ManualDevice::run(Time duration)
{
	const Time end = *now_ + duration;
	do {
		*now_ = std::min(*now_ + usb::transferTime(description().speed), end);
		socket().deliver();
	} while (*now_ < end);
}

} // namespace sn9c::sim
