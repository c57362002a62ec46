// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/unique_fd.h"
#include "ioctl/node.h"

/* What /proc tells of a thread that is blocked in a call to us. One outside our PID namespace is 0. */
namespace sn9c::cuse {

/* Such as "ffmpeg", or "?" if it is out of reach; and such as "ffmpeg[1234]". Both are safe to print. */
std::string programName(pid_t thread);
std::string describeThread(pid_t thread);

/* Whether it has CAP_SYS_ADMIN in our user namespace. Root in a container does not. */
bool isAdministrator(pid_t thread);

/* EPERM, with the remedy, if the kernel keeps even root out of other processes' memory. */
Status checkMemoryAccess();

/* The text of /proc/THREAD/maps. */
Result<std::string> readMappings(pid_t thread);

/* One program image in one process. Neither a child nor what the process executes later is the same. */
class AddressSpace : public ioctl::AddressSpace
{
public:
	static Result<std::shared_ptr<AddressSpace>> of(pid_t thread);

	bool contains(pid_t thread) const;
	Result<uint64_t> locate(pid_t thread, uint64_t address, size_t length) const override;

private:
	AddressSpace() = default;

	bool isRunBy(pid_t thread) const;

	pid_t process_ = 0;
	/* Unlike a path, these stay with the process and the image that they were opened on. */
	UniqueFd threads_, memory_;
	/* What the kernel passed to the image at its start, which includes its randomised addresses. */
	std::string auxiliaryVector_;
};

} // namespace sn9c::cuse
