// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <doctest/doctest.h>

namespace sn9c::test {

/* Call this and return from a case that cannot run; the test runner counts it as skipped. */
inline void skip(const std::string &reason)
{
	MESSAGE("SKIPPED: ", reason);
}

/* A file of the reference material that lies beside the checkout. Skips the case if it is absent. */
inline std::optional<std::string> referenceFile(const std::string &name)
{
	const std::string path = SN9C_SOURCE_DIR "/../shared/" + name;
	if (std::filesystem::exists(path))
		return path;
	skip("../shared/" + name + " is absent");
	return std::nullopt;
}

} // namespace sn9c::test
