// SPDX-License-Identifier: GPL-2.0-or-later
#include "cuse/request.h"

#include <climits>
#include <mutex>
#include <thread>

#include <fcntl.h>
#include <sys/uio.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"

namespace sn9c::cuse {

namespace {

using Transfer = ssize_t (*)(pid_t, const iovec *, unsigned long, const iovec *, unsigned long,
			     unsigned long);

/* The caller sees only EFAULT, which points at its own pointers. */
void explainRefusal()
{
	static std::once_flag once;
	std::call_once(once, [] {
		const Status access = checkMemoryAccess();
		log::error("{}",
			   access ? "the kernel keeps us out of a caller's memory, so USERPTR, extended "
				    "controls and media-ctl fail with \"Bad address\"; we need CAP_SYS_PTRACE"
				  : access.error().reason);
	});
}

Status transfer(Transfer move, pid_t thread, const iovec &local, std::span<const iovec> remote)
{
	if (!local.iov_len)
		return {};
	if (!thread)
		return fail(EFAULT, "the caller is outside our PID namespace, so its memory is out of reach");

	const ssize_t moved = move(thread, &local, 1, remote.data(), remote.size(), 0);
	if (moved < 0 && errno == EPERM)
		explainRefusal();
	if (moved != ssize_t(local.iov_len))
		return fail(EFAULT, "the caller's memory at {} cannot be {}", remote.front().iov_base,
			    move == process_vm_readv ? "read" : "written");
	return {};
}

iovec range(uint64_t address, size_t length)
{
	return { reinterpret_cast<void *>(address), length };
}

} // namespace

Request::Request(fuse_req_t request, Kind kind, std::shared_ptr<FileContext> context)
	: request_(request), kind_(kind), context_(std::move(context)), thread_(fuse_req_ctx(request)->pid)
{}

Request::~Request()
{
	if (request_)
		Request::reply(ENODEV, {});
}

void Request::reply(int code, std::span<const uint8_t> data)
{
	fuse_req *const request = std::exchange(request_, nullptr);

	/* This waits for a callback that is running, and after it none can start. */
	if (onInterrupt_)
		fuse_req_interrupt_func(request, nullptr, nullptr);

	if (kind_ == Kind::Ioctl)
		fuse_reply_ioctl(request, -code, data.data(), data.size());
	else if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_buf(request, reinterpret_cast<const char *>(data.data()), data.size());
}

Result<std::string> Request::procFile(const std::string &name) const
{
	return readFile(fmt::format("/proc/{}/{}", thread_, name));
}

/* The descriptor is the first argument of the system call that the thread is blocked in. */
void Request::findDescriptor() const
{
	/* We can be faster than the caller is at going to sleep; until then the file says "running". */
	const int attempts = context_->descriptor < 0 ? 1000 : 3;
	for (int attempt = 0; attempt < attempts; attempt++) {
		const Result<std::string> call = procFile("syscall");
		if (!call)
			return;
		if (const std::vector<std::string_view> fields = split(*call, ' '); fields.size() > 1) {
			context_->descriptor = parseNumber(fields[1]).value_or(-1);
			return;
		}
		std::this_thread::sleep_for(20us);
	}
}

std::optional<uint64_t> Request::descriptorField(std::string_view label, int base) const
{
	findDescriptor();
	const Result<std::string> info = procFile(fmt::format("fdinfo/{}", context_->descriptor.load()));
	const size_t at = info ? info->find(label) : std::string::npos;
	if (at == std::string::npos)
		return std::nullopt;
	return std::strtoull(info->c_str() + at + label.size(), nullptr, base);
}

/* A read request carries the file's flags. An ioctl does not, and fcntl() may have changed them. */
bool Request::nonBlocking() const
{
	if (kind_ == Kind::Ioctl) {
		if (const std::optional<uint64_t> flags = descriptorField("flags:", 8))
			context_->flags = int(*flags);
	}
	return context_->flags & O_NONBLOCK;
}

std::optional<uint64_t> Request::filePosition() const
{
	return descriptorField("pos:", 10);
}

void Request::onInterrupt(Task task)
{
	onInterrupt_ = std::move(task);
	const auto callback = [](fuse_req_t, void *data) {
		auto *self = static_cast<Request *>(data);
		self->interrupted_ = true;
		self->onInterrupt_();
	};
	fuse_req_interrupt_func(request_, callback, this);
}

Status Request::readMemory(uint64_t address, std::span<uint8_t> bytes) const
{
	const iovec remote = range(address, bytes.size());
	return transfer(process_vm_readv, thread_, { bytes.data(), bytes.size() }, { &remote, 1 });
}

Status Request::writeMemory(uint64_t address, std::span<const uint8_t> bytes) const
{
	const iovec remote = range(address, bytes.size());
	return transfer(process_vm_writev, thread_, { const_cast<uint8_t *>(bytes.data()), bytes.size() },
			{ &remote, 1 });
}

/* Writes one byte of every page back as it is. */
Status Request::checkWritable(uint64_t address, size_t length) const
{
	if (address + length < address)
		return fail(EFAULT, "the range wraps around");

	const uint64_t page = getpagesize();
	std::vector<iovec> probes;
	for (uint64_t offset = 0; offset < length; offset += page - (address + offset) % page)
		probes.push_back(range(address + offset, 1));

	uint8_t bytes[IOV_MAX];
	for (std::span<const iovec> rest = probes; !rest.empty();) {
		const std::span<const iovec> part = rest.first(std::min(rest.size(), sizeof bytes));
		TRY(transfer(process_vm_readv, thread_, { bytes, part.size() }, part));
		TRY(transfer(process_vm_writev, thread_, { bytes, part.size() }, part));
		rest = rest.subspan(part.size());
	}
	return {};
}

Result<std::shared_ptr<const ioctl::AddressSpace>> Request::addressSpace() const
{
	std::shared_ptr<AddressSpace> &last = context_->addressSpace;
	if (!last || !last->contains(thread_))
		last = TRY(AddressSpace::of(thread_));
	return last;
}

Result<bool> Request::hasMapped(std::string_view suffix) const
{
	const Result<std::string> maps = readMappings(thread_);
	if (!maps)
		return fail(EFAULT, "the caller's mappings are out of reach");
	/* An upgrade replaces a library under the programs that have loaded it. */
	return maps->find(fmt::format("{}\n", suffix)) != std::string::npos ||
	       maps->find(fmt::format("{} (deleted)\n", suffix)) != std::string::npos;
}

} // namespace sn9c::cuse
