// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sn9c {

/* The text with every byte outside printable ASCII written as \xNN, so that it cannot forge a log line. */
std::string printable(std::string_view text);

/* The text with everything but letters, digits and "+-.:" replaced by '_', for use in a name or a path. */
std::string identifier(std::string_view text);

std::string lowerCase(std::string_view text);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

/* A number as people type it: decimal or 0x hexadecimal, with white space around it. */
std::optional<uint32_t> parseNumber(std::string_view text);
/* The same, perhaps after a minus sign. */
std::optional<int> parseSigned(std::string_view text);

} // namespace sn9c
