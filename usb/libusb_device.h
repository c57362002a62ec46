// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "usb/scan.h"

struct libusb_context;

namespace sn9c::usb {

/* Some thread must handle the context's events for as long as the device lives. */
Result<std::unique_ptr<Device>> openLibusbDevice(libusb_context *context, const Found &found);

} // namespace sn9c::usb
