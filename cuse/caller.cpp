// SPDX-License-Identifier: GPL-2.0-or-later
#include "cuse/caller.h"

#include <algorithm>
#include <cinttypes>

#include <fcntl.h>
#include <linux/capability.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

namespace sn9c::cuse {

namespace {

constexpr size_t kLargestMapsFile = 16 << 20;

std::string procPath(pid_t thread, std::string_view name)
{
	return fmt::format("/proc/{}/{}", thread, name);
}

/* The kernel escapes line breaks in the thread's name, so no field can be forged. */
std::optional<uint64_t> statusField(pid_t thread, std::string_view name, int base)
{
	const Result<std::string> status = readFile(procPath(thread, "status"));
	const std::string label = fmt::format("\n{}:", name);
	const size_t at = status ? status->find(label) : std::string::npos;
	if (at == std::string::npos)
		return std::nullopt;
	return std::strtoull(status->c_str() + at + label.size(), nullptr, base);
}

/* A writable MAP_SHARED mapping. Anonymous ones have an inode too. */
struct SharedMapping {
	uint64_t start, end, offset;
	unsigned major, minor;
	uint64_t inode;

	bool covers(uint64_t address, size_t length) const
	{
		return address >= start && address < end && length <= end - address;
	}
	bool sameFile(const SharedMapping &other) const
	{
		return major == other.major && minor == other.minor && inode == other.inode;
	}
};

std::vector<SharedMapping> sharedMappings(pid_t thread)
{
	std::vector<SharedMapping> found;
	const Result<std::string> maps = readMappings(thread);
	for (const std::string_view line : split(maps ? *maps : std::string_view(), '\n')) {
		SharedMapping m{};
		if (std::sscanf(std::string(line).c_str(),
				"%" SCNx64 "-%" SCNx64 " %*cw%*cs %" SCNx64 " %x:%x %" SCNu64, &m.start,
				&m.end, &m.offset, &m.major, &m.minor, &m.inode) == 6)
			found.push_back(m);
	}
	return found;
}

} // namespace

std::string programName(pid_t thread)
{
	const Result<std::string> name = readFile(procPath(thread, "comm"));
	return name ? printable(trimmed(*name)) : "?";
}

std::string describeThread(pid_t thread)
{
	return fmt::format("{}[{}]", programName(thread), thread);
}

bool isAdministrator(pid_t thread)
{
	/* Anybody can have every capability in a user namespace of their own. */
	return (statusField(thread, "CapEff", 16).value_or(0) >> CAP_SYS_ADMIN & 1) &&
	       readLink(procPath(thread, "ns/user")) == readLink("/proc/self/ns/user");
}

Status checkMemoryAccess()
{
	if (const Result<std::string> scope = readFile("/proc/sys/kernel/yama/ptrace_scope");
	    scope && trimmed(*scope) == "3")
		return fail(
			EPERM,
			"kernel.yama.ptrace_scope is 3, which puts other programs' memory out of reach, so "
			"USERPTR, extended controls and media-ctl fail with \"Bad address\"; set it to 2 "
			"in /etc/sysctl.d and reboot");
	return {};
}

Result<std::string> readMappings(pid_t thread)
{
	return readFile(procPath(thread, "maps"), kLargestMapsFile);
}

Result<std::shared_ptr<AddressSpace>> AddressSpace::of(pid_t thread)
{
	std::shared_ptr<AddressSpace> space(new AddressSpace);
	space->process_ = pid_t(statusField(thread, "Tgid", 10).value_or(0));
	space->threads_ =
		UniqueFd(open(procPath(space->process_, "task").c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
	space->memory_ = UniqueFd(open(procPath(thread, "mem").c_str(), O_RDONLY | O_CLOEXEC));
	Result<std::string> vector = readFile(procPath(thread, "auxv"));
	if (!space->threads_ || !space->memory_ || !vector)
		return fail(EFAULT, "the caller's address space is out of reach");
	space->auxiliaryVector_ = vector.take();
	return space;
}

/*
 * Of a thread of the process. After an exec the old memory reads as empty, where before address 0 was an
 * error. If a CLONE_VM child keeps the old memory alive, the new image still has another vector.
 */
bool AddressSpace::isRunBy(pid_t thread) const
{
	const Result<std::string> vector = readFile(procPath(thread, "auxv"));
	char byte = 0;
	return vector && *vector == auxiliaryVector_ && pread(memory_.get(), &byte, 1, 0) != 0;
}

bool AddressSpace::contains(pid_t thread) const
{
	return faccessat(threads_.get(), std::to_string(thread).c_str(), F_OK, 0) == 0 && isRunBy(thread);
}

/*
 * The pages are never written by way of a process that is not blocked in a call: it could be in the middle
 * of executing a set-user-ID program. /proc/PID/mem has no such race, but writes to read-only pages.
 */
Result<uint64_t> AddressSpace::locate(pid_t thread, uint64_t address, size_t length) const
{
	if (contains(thread))
		return address;

	const std::vector<SharedMapping> ours = sharedMappings(process_);
	const auto source = std::find_if(ours.begin(), ours.end(), [&](const SharedMapping &mapping) {
		return mapping.covers(address, length);
	});
	/* Afterwards, so that the mappings are known to have been this image's. */
	if (source != ours.end() && contains(process_)) {
		const uint64_t offset = source->offset + (address - source->start);
		for (const SharedMapping &mapping : sharedMappings(thread)) {
			const uint64_t there = mapping.start + (offset - mapping.offset);
			if (mapping.sameFile(*source) && offset >= mapping.offset &&
			    mapping.covers(there, length))
				return there;
		}
	}
	return fail(ESRCH, "another program queued it, in memory that the two do not share");
}

} // namespace sn9c::cuse
