// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/cpia2/rules.h"

namespace sn9c::bridge::cpia2 {

/* What the processor is to send to the compressor for an output size. */
uint8_t userMode(const Cpia2Rules &rules, Size size);

/* The compressor's registers that turn that into the size. */
std::vector<Write> geometry(const Cpia2Rules &rules, Size size);

} // namespace sn9c::bridge::cpia2
