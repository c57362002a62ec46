// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/options.h"
#include "base/event_loop.h"
#include "bridge/catalog.h"
#include "sim/models.h"
#include "usb/recording.h"

namespace sn9c::app {

constexpr char kDefaultFirmware[] = "/lib/firmware/cpia2/stv0672_vp4.bin";

/* Where the cameras come from: the USB, the simulator or a recording. */
class Source
{
public:
	/* Reads and checks every file and name that the options give, and starts no thread. */
	static Result<Source> prepare(const Options &options);

	Result<std::unique_ptr<usb::Bus>> createBus(const std::shared_ptr<EventLoop> &loop);
	bool isReal() const { return models_.empty() && !replays_; }
	bridge::AttachOptions attachOptions() const;

private:
	std::vector<std::string> models_;
	sim::Options simulation_;
	bool replays_ = false;
	std::vector<usb::Recording> recordings_;
	std::string firmware_;
};

} // namespace sn9c::app
