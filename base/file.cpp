// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/file.h"

#include <fcntl.h>

#include "base/unique_fd.h"

namespace sn9c {

Result<std::string> readFile(const std::string &path, size_t limit)
{
	const UniqueFd fd(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
	if (!fd)
		return systemError(path);

	std::string content;
	char chunk[4096];
	while (const ssize_t count = ::read(fd.get(), chunk, sizeof chunk)) {
		if (count < 0)
			return systemError(path);
		content.append(chunk, count);
		if (content.size() > limit)
			return fail(EFBIG, "{}: larger than {} bytes", path, limit);
	}
	return content;
}

Status writeFile(const std::string &path, std::string_view content)
{
	const UniqueFd fd(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
	if (!fd || ::write(fd.get(), content.data(), content.size()) != ssize_t(content.size()))
		return systemError(path);
	return {};
}

} // namespace sn9c
