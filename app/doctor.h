// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/options.h"

namespace sn9c::app {

/*
 * Checks the machine, says what to do about each finding, and prints what a bug
 * report needs. Changes nothing.
 */
int doctor(const Options &options);

} // namespace sn9c::app
