// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/result.h"

#include <system_error>

namespace sn9c {

Error systemError(std::string_view what)
{
	const int code = errno;
	return fail(code, "{}: {}", what, std::generic_category().message(code));
}

} // namespace sn9c
