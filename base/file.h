// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>
#include <string_view>

#include "base/result.h"

namespace sn9c {

/* The whole file; EFBIG if it holds more than limit bytes. Errors name the path. */
Result<std::string> readFile(const std::string &path, size_t limit = 1 << 20);

/* Writes to a file that exists, such as one under /proc or /sys. */
Status writeFile(const std::string &path, std::string_view content);

} // namespace sn9c
