// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/options.h"

namespace sn9c::app {

struct Diagnosis {
	std::string text;
	bool healthy;
};

/*
 * Checks the machine, says what to do about each finding, and adds what a bug report needs. All that it
 * changes is to load the webcam node's modules, if the options ask for that node.
 */
Diagnosis diagnose(const Options &options);

} // namespace sn9c::app
