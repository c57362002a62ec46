// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"

namespace sn9c::app {

/*
 * Makes the camera's snapshot button a key, KEY_CAMERA, of an input device that
 * lasts as long as the camera.
 */
Status connectButton(usb::Device &device, const bridge::Capabilities &caps);

} // namespace sn9c::app
