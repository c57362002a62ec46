// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <optional>
#include <string>

#include <doctest/doctest.h>

namespace sn9c::test {

/* Call this and return from a case that cannot run; the test runner counts it as skipped. */
void skip(const std::string &reason);

/* Whether this build has a sanitizer. */
bool sanitized();

/* Where a file of the reference material would be, which lies beside the checkout. */
std::string referencePath(const std::string &name);

/* The same, but it skips the case if the file is absent. */
std::optional<std::string> referenceFile(const std::string &name);

} // namespace sn9c::test
