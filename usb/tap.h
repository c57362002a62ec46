// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "usb/device.h"

namespace sn9c::usb {

class Recorder;

/* The same device, with its transfers shown in the debug log and, if there is a recorder, recorded. */
std::unique_ptr<Device> tap(std::unique_ptr<Device> device, std::shared_ptr<Recorder> recorder);

} // namespace sn9c::usb
