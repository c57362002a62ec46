// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/options.h"

namespace sn9c::app {

/* Serves cameras until a signal comes or the command ends. Returns the exit status. */
Result<int> serve(const Options &options);

} // namespace sn9c::app
