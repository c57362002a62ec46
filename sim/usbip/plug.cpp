// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/usbip/plug.h"

#include <cstdio>

#include "base/log.h"

namespace sn9c::sim::usbip {

namespace {

/* sysfs cannot be waited on, so it is looked at this often while a camera comes or goes. */
constexpr auto kWatchInterval = 10ms;
/* A camera whose descriptors lie may never get an interface. */
constexpr auto kInterfacePatience = 2s;
/* A port that stays in use for this long after an unplug has been taken by another program. */
constexpr auto kPortPatience = 2s;

} // namespace

Plug::Plug(std::string model, std::unique_ptr<Port> camera)
	: model_(std::move(model)), camera_(std::move(camera)), clock_(Clock::now())
{}

/* There is none until the kernel has given the camera an address. */
void Plug::findDevice()
{
	if (!device_ && port_)
		device_ = vhci::deviceAt(*port_);
}

void Plug::unplug()
{
	if (connection_) {
		findDevice();
		unpluggedAt_ = Clock::now();
	}
	connection_.reset();
	clock_.endStream();
	wantsPlugging_ = false;
}

void Plug::replace(std::unique_ptr<Port> camera)
{
	unplug();
	camera_ = std::move(camera);
	clock_ = CameraClock(Clock::now());
	wantsPlugging_ = true;
}

/*
 * Our own device is known by its address, and is waited for however long the kernel takes. After that, a
 * port that is not free may have another program's device, which need never leave.
 */
bool Plug::isGone() const
{
	if (device_ && vhci::exists(*device_))
		return false;
	return !port_ || vhci::isFree(*port_) || Clock::now() > unpluggedAt_ + kPortPatience;
}

bool Plug::isWatchingKernel() const
{
	return connection_ ? connection_->configured() && !announced_ : wantsPlugging_;
}

Clock::time_point Plug::deadline() const
{
	auto earliest = connection_ ? connection_->deadline() : Clock::time_point::max();
	if (isWatchingKernel())
		earliest = std::min(earliest, lastServed_ + kWatchInterval);
	if (const std::optional<Time> fault = camera_->deadline())
		earliest = std::min(earliest, clock_.wallTime(*fault));
	return earliest;
}

/* On another thread, because the kernel asks the camera for its descriptors before it returns. */
void Plug::reset()
{
	if (!connection_ || (reset_.valid() && reset_.wait_for(0s) != std::future_status::ready))
		return;
	findDevice();
	if (!device_)
		return;

	reset_ = std::async(std::launch::async, [model = model_, device = *device_] {
		if (const Status done = vhci::reset(device); !done && done.code() != ENODEV)
			log::error("the kernel has not heard of the reset of {}: {}", model,
				   done.error().reason);
	});
}

/* Returns whether a fault was due by the clock. */
bool Plug::followFaults(Clock::time_point now)
{
	const std::optional<Time> fault = camera_->deadline();
	const bool due = fault && clock_.wallTime(*fault) <= now;
	if (due)
		clock_.moveTo(*fault, clock_.wallTime(*fault));

	while (const std::optional<Port::Event> event = camera_->poll(clock_.now())) {
		if (event != Port::Event::Reset) {
			unplug();
			wantsPlugging_ = event == Port::Event::Replugged;
		} else {
			reset();
		}
	}
	return due;
}

void Plug::announce(Clock::time_point now)
{
	findDevice();
	if (!configuredAt_)
		configuredAt_ = now;
	const bool patient = now < *configuredAt_ + kInterfacePatience;
	if (patient && !(device_ && vhci::hasInterface(*device_)))
		return;

	announced_ = true;
	std::puts(fmt::format("{} {}", model_, device_ ? device_->name : "unknown").c_str());
	std::fflush(stdout);
}

Status Plug::serve(bool readable)
{
	const Clock::time_point now = Clock::now();
	lastServed_ = now;

	Status served = connection_ ? connection_->serve(now, readable) : Status();
	/* A fault may have pressed the button. */
	if (followFaults(now) && served && connection_)
		served = connection_->serve(now, false);
	if (!served && connection_) {
		log::error("{} is unplugged: {}; SIGHUP plugs it back in", model_, served.error().reason);
		unplug();
	}

	/* If the port were filled again too soon, the kernel would take the new camera for the old one. */
	if (wantsPlugging_ && isGone()) {
		vhci::Attachment attachment = TRY(vhci::attach(camera_->speed(), port_));
		port_ = attachment.port;
		connection_.emplace(std::move(attachment.socket), *camera_, clock_);
		device_.reset();
		configuredAt_.reset();
		wantsPlugging_ = announced_ = false;
	}
	if (connection_ && isWatchingKernel())
		announce(now);
	return {};
}

} // namespace sn9c::sim::usbip
