// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/options.h"

namespace sn9c::app {

/* An option of the command line, which is also a key of the config file. */
struct Setting {
	const char *name;
	/* An error says what to write instead. */
	Status (*apply)(Options &, const std::string &);
	/* The value that the name alone stands for; null if it needs one. */
	const char *bare = nullptr;
	bool isPath = false;
};

std::span<const Setting> settings();

Result<bool> parseTruth(std::string_view text);
Status checkSelector(std::string_view selector);

} // namespace sn9c::app
