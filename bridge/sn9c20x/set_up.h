// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sn9c20x/products.h"
#include "bridge/sonix_common/registers.h"

namespace sn9c::bridge::sn9c20x {

/* Takes the bridge from any state to idle, in which the sensor has its clock and answers. */
Status setUp(sonix::Registers &registers, const Product &product);

/* False if the camera has lost its power or been reset since. */
Result<bool> isSetUp(sonix::Registers &registers);

/* The levels of the pins with which the LED shines as soon as its pin is driven. */
uint8_t ledLevels(const Product &product);

} // namespace sn9c::bridge::sn9c20x
