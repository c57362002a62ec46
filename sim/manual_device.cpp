// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/manual_device.h"

namespace sn9c::sim {

namespace {

constexpr Time kControlTransfer = 1ms;

} // namespace

Result<std::unique_ptr<ManualDevice>> ManualDevice::create(std::string_view model, const Options &options)
{
	auto ports = TRY(createPorts({ std::string(model) }, options));
	const auto now = std::make_shared<Time>();
	Socket::Host host{ .now = [now] { return *now; }, .epoch = Clock::now(), .wake = [] {} };
	const auto socket = std::make_shared<Socket>(std::move(ports.front()), "sim-1", std::move(host));
	usb::Description description = TRY(socket->describe());
	return std::unique_ptr<ManualDevice>(new ManualDevice(socket, std::move(description), now));
}

ManualDevice::ManualDevice(std::shared_ptr<Socket> socket, usb::Description description,
			   std::shared_ptr<Time> now)
	: SocketDevice(std::move(socket), std::move(description)), now_(std::move(now))
{}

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
