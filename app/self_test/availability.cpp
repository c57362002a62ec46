// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/self_test/availability.h"

#include "base/algorithm.h"
#include "base/file.h"
#include "base/text.h"
#include "cuse/caller.h"

namespace sn9c::app::self_test {

namespace {

/* Such as "ffmpeg[1234]". */
std::optional<std::string> userOf(const std::vector<std::string> &nodes)
{
	for (const std::string &process : listDirectory("/proc")) {
		const std::optional<uint32_t> id = parseNumber(process);
		for (const std::string &fd : listDirectory(fmt::format("/proc/{}/fd", process))) {
			if (id && contains(nodes, readLink(fmt::format("/proc/{}/fd/{}", process, fd))))
				return cuse::describeThread(pid_t(*id));
		}
	}
	return std::nullopt;
}

} // namespace

Status checkFree(const Listed &camera)
{
	if (camera.driver == kOurDriver)
		return fail(EBUSY,
			    "the camera at {} is busy: sn9c-cuse serves it; end that, or run `sudo systemctl "
			    "stop sn9c-cuse`, and run this again",
			    camera.port);
	if (camera.driver == "usbfs")
		return fail(EBUSY,
			    "the camera at {} is busy: another program has claimed it; end that program, and "
			    "run this again",
			    camera.port);
	/* Taking the camera from the kernel's driver would end somebody's call. */
	if (const std::optional<std::string> user = userOf(camera.nodes))
		return fail(EBUSY,
			    "the camera at {} is busy: {} has it open; end that program, and run this again",
			    camera.port, *user);
	return {};
}

} // namespace sn9c::app::self_test
