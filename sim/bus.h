// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/models.h"
#include "usb/device.h"

namespace sn9c::sim {

/*
 * A bus with one camera of each model, at ports sim-1, sim-2 and so on. One thread serves them all, and
 * sleeps while nothing streams and no fault is due.
 */
Result<std::unique_ptr<usb::Bus>> createBus(const std::vector<std::string> &models, const Options &options);

} // namespace sn9c::sim
