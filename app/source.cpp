// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/source.h"

#include "base/file.h"
#include "sim/bus.h"
#include "sim/port.h"
#include "usb/libusb_bus.h"
#include "usb/replay.h"

namespace sn9c::app {

namespace {

/* A machine without DMI has empty names. */
bridge::Machine thisMachine()
{
	const auto field = [](const std::string &name) {
		Result<std::string> text = readFile("/sys/class/dmi/id/" + name);
		return text ? text.take() : std::string();
	};
	return { field("sys_vendor"), field("product_name"), field("product_version"), field("board_vendor"),
		 field("board_name") };
}

} // namespace

Result<Source> Source::prepare(const Options &options)
{
	Source source;
	source.firmware_ = options.firmware;
	source.models_ = options.simulate;
	source.simulation_ = { options.scene.empty() ? nullptr : TRY(sim::Scene::load(options.scene)),
			       options.light, options.prerecorded, options.faults };
	if (!source.models_.empty())
		TRY(sim::createPorts(source.models_, source.simulation_));

	source.replays_ = !options.replay.empty();
	if (source.replays_) {
		FILE *file = std::fopen(options.replay.c_str(), "re");
		if (!file)
			return fail(EINVAL, "{}; give --replay a pcap or pcapng file",
				    systemError(options.replay).reason);
		auto recordings = usb::readRecordings(file, bridge::isKnown);
		if (!recordings)
			return fail(EINVAL, "cannot replay {}: {}", options.replay,
				    recordings.error().reason);
		source.recordings_ = recordings.take();
	}
	return source;
}

Result<std::unique_ptr<usb::Bus>> Source::createBus(const std::shared_ptr<EventLoop> &loop)
{
	if (replays_)
		return usb::createReplayBus(loop, std::move(recordings_), bridge::dialect());
	if (!models_.empty())
		return sim::createBus(models_, simulation_);
	return usb::createLibusbBus(loop, bridge::isKnown);
}

bridge::AttachOptions Source::attachOptions() const
{
	/* A processor that is simulated or recorded runs no code, so a load address and a return will do. */
	if (!isReal() && firmware_.empty())
		return { .patch = { 0x01, 0x00, 0x22 } };
	return { .patchFile = firmware_.empty() ? kDefaultFirmware : firmware_,
		 .machine = isReal() ? thisMachine() : bridge::Machine() };
}

} // namespace sn9c::app
