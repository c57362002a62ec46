// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/link.h"

#include "base/algorithm.h"
#include "base/log.h"
#include "camera/modes.h"

namespace sn9c::camera {

Link::Link(std::string name, usb::Device &device, bridge::Bridge &bridge, std::function<void()> notify)
	: name_(std::move(name)), device_(device), bridge_(bridge), caps_(*bridge.capabilities()),
	  notify_(std::move(notify))
{}

/* The usable ones, narrowest first. */
std::vector<int> Link::alternates() const
{
	std::vector<int> usable;
	for (size_t alternate = 0; alternate < caps_.packetSizes.size(); alternate++) {
		if (caps_.packetSizes[alternate])
			usable.push_back(alternate);
	}
	std::sort(usable.begin(), usable.end(),
		  [&](int a, int b) { return caps_.packetSizes[a] < caps_.packetSizes[b]; });
	return usable;
}

/* The best that is left of a mode on a narrower setting than it wants. */
std::optional<bridge::Mode> Link::squeezed(bridge::Mode mode, int packetSize) const
{
	const auto fits = [&] { return caps_.rules->bandwidth(mode).least <= caps_.carriedBy(packetSize); };
	if (lighter_ && !fits())
		mode.encoding = *lighter_;

	const Interval wanted = mode.interval;
	for (const Interval interval : caps_.rules->intervals(mode)) {
		mode.interval = interval;
		if (interval >= wanted && fits())
			return mode;
	}
	return std::nullopt;
}

Status Link::start(const bridge::Mode &mode, std::optional<decode::Encoding> lighter,
		   const bridge::Settings &settings)
{
	if (needsFasterPort(caps_, mode)) {
		log::error("{}: frames of {}x{} do not fit a full-speed port at any rate; choose a smaller "
			   "size, or plug the camera into a USB 2.0 port",
			   name_, mode.size.width, mode.size.height);
		return fail(ENOSPC, "the mode needs a high-speed port");
	}

	lighter_ = lighter;
	TRY(negotiate(mode, settings, 0));
	intervals_ = caps_.rules->intervals(mode_);
	std::erase_if(intervals_, [&](Interval interval) { return interval < mode_.interval; });
	announced_ = mode_.interval;
	congestion_ = {};
	congestion_.changed(device_.busTime());
	return {};
}

Status Link::negotiate(const bridge::Mode &mode, const bridge::Settings &settings, int leastPacket)
{
	const std::vector<int> usable = alternates();
	const int wanted = std::max(caps_.rules->bandwidth(mode).wanted, caps_.carriedBy(leastPacket));
	int first = 0;
	while (first + 1 < int(usable.size()) && caps_.carriedBy(caps_.packetSizes[usable[first]]) < wanted)
		first++;

	for (int i = first; i >= 0; i--) {
		const int packetSize = caps_.packetSizes[usable[i]];
		const std::optional<bridge::Mode> carried = i == first ? mode : squeezed(mode, packetSize);
		if (!carried)
			break;

		Status started = startOn(usable[i], *carried, settings);
		if (started.code() == ENOSPC || started.code() == ENOMEM)
			continue;
		widest_ = i != first || i + 1 == int(usable.size());
		if (started && i != first)
			log::info("{}: the bus is crowded; streaming with {} bytes a packet at {:.4g} fps",
				  name_, packetSize, 1 / carried->interval.seconds());
		return started;
	}

	log::error(
		"{}: no bandwidth left on the USB; stop another camera or sound device, or use another port",
		name_);
	return fail(ENOSPC, "no alternate setting fits on the bus");
}

Status Link::startOn(int alternate, const bridge::Mode &mode, const bridge::Settings &settings)
{
	mode_ = mode;
	packetSize_ = caps_.packetSizes[alternate];
	receiver_ = std::make_unique<Receiver>(bridge_, mode, notify_);

	Status status = bridge_.start(mode, settings, alternate);
	if (status)
		status = device_.startVideo(*receiver_);
	if (!status)
		stop();
	return status;
}

void Link::stop()
{
	if (!receiver_)
		return;
	device_.stopVideo();
	receiver_.reset();

	/* Nobody could do anything about a failed stop, and the next start sets every register anyway. */
	if (const Status status = bridge_.suspend(); !status && status.code() != ENODEV)
		log::error("{}: cannot stop the camera: {}", name_, status.error().reason);
}

Status Link::pan(const Rect &window, const bridge::Settings &settings)
{
	bridge::Mode panned = mode_;
	panned.window = window;
	TRY(bridge_.update(panned, settings));
	mode_ = panned;
	return {};
}

Status Link::changeInterval(Interval interval, const bridge::Settings &settings)
{
	if (interval > announced_) {
		announced_ = interval;
		log::info("{}: the camera's FIFO overflows; slowing to {:.4g} fps for a while", name_,
			  1 / interval.seconds());
	} else {
		log::debug("{}: changing to {:.4g} fps", name_, 1 / interval.seconds());
	}
	mode_.interval = interval;
	return bridge_.update(mode_, settings);
}

Result<bool> Link::regulate(const Congestion::Symptoms &frame, const bridge::Settings &settings)
{
	const auto present = std::find(intervals_.begin(), intervals_.end(), mode_.interval);
	const Congestion::Room room{ .wider = !widest_,
				     .slower = intervals_.end() - present > 1,
				     .faster = present != intervals_.begin() };
	Status status;
	switch (congestion_.review(frame, room)) {
	case Congestion::Remedy::None:
		return false;
	case Congestion::Remedy::Widen:
		log::debug("{}: the camera's FIFO is too full; taking more of the bus", name_);
		stop();
		status = negotiate(bridge::Mode(mode_), settings, packetSize_ * 3 / 2);
		break;
	case Congestion::Remedy::Slow:
		status = changeInterval(present[1], settings);
		break;
	case Congestion::Remedy::Hasten:
		status = changeInterval(present[-1], settings);
		break;
	}

	congestion_.changed(device_.busTime());
	if (!status)
		return status.error();
	return true;
}

} // namespace sn9c::camera
