// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/unit/support.h"

#include <unistd.h>

namespace sn9c::test {

void skip(const std::string &reason)
{
	MESSAGE("SKIPPED: ", reason);
}

bool sanitized()
{
	return SN9C_SANITIZED;
}

std::string referencePath(const std::string &name)
{
	return SN9C_SOURCE_DIR "/../shared/" + name;
}

std::optional<std::string> referenceFile(const std::string &name)
{
	if (access(referencePath(name).c_str(), F_OK) == 0)
		return referencePath(name);
	skip("../shared/" + name + " is absent");
	return std::nullopt;
}

} // namespace sn9c::test
