// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/event_loop.h"
#include "usb/scan.h"

namespace sn9c::usb {

/* The machine's real USB, as far as the filter accepts its devices. */
Result<std::unique_ptr<Bus>> createLibusbBus(std::shared_ptr<EventLoop> loop, Filter wanted);

} // namespace sn9c::usb
