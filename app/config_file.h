// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>
#include <vector>

#include "base/result.h"

namespace sn9c::app {

/* One `key = value` line. Section and key are in lower case, and the key has '-' for '_'. */
struct ConfigEntry {
	/* "FILE:LINE", for messages. */
	std::string place;
	/* What a [camera ...] line names, "" for every camera; nothing before the first such line. */
	std::optional<std::string> camera;
	std::string key;
	/* Empty for a line that is only a key. */
	std::string value;
};

/* Reads the syntax only. Errors name the line. */
Result<std::vector<ConfigEntry>> readConfig(const std::string &path);

} // namespace sn9c::app
