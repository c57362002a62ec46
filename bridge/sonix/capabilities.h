// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix/rules.h"

namespace sn9c::bridge::sonix {

Capabilities describe(std::shared_ptr<const SonixRules> rules, const Product &product,
		      const usb::Description &description);

} // namespace sn9c::bridge::sonix
