// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <atomic>

#include "base/executor.h"
#include "cuse/caller.h"
#include "cuse/libfuse.h"

namespace sn9c::cuse {

/* What the requests on one open file share. */
struct FileContext {
	/* Keeps the session alive for as long as there is something to reply to. */
	std::shared_ptr<fuse_session> session;
	/* A caller whose memory stalls holds up this, and one thread. */
	std::shared_ptr<Executor> offload;
	/* The file's flags, and its number in the caller, when they were last seen. */
	std::atomic<int> flags = 0;
	std::atomic<int> descriptor = -1;
	/* Of the last caller that queued its own memory. Only offloaded tasks use it. */
	std::shared_ptr<AddressSpace> addressSpace;
};

/*
 * A request from the kernel, and the process behind it. That process cannot end before the reply, not
 * even by SIGKILL, so its id cannot have passed to another while we use it.
 */
class Request : public ioctl::Request
{
public:
	enum class Kind { Ioctl, Read };

	Request(fuse_req_t request, Kind kind, std::shared_ptr<FileContext> context);
	~Request() override;

	void reply(int code, std::span<const uint8_t> data) override;

	pid_t thread() const override { return thread_; }
	bool isAdministrator() const override { return cuse::isAdministrator(thread_); }
	std::string caller() const override { return describeThread(thread_); }
	bool nonBlocking() const override;
	/* As it was when the system call began. */
	std::optional<uint64_t> filePosition() const;

	void onInterrupt(Task task) override;
	bool interrupted() const override { return interrupted_; }

	void offload(Task task) override { context_->offload->post(std::move(task)); }
	Status readMemory(uint64_t address, std::span<uint8_t> bytes) const override;
	Status writeMemory(uint64_t address, std::span<const uint8_t> bytes) const override;
	Status checkWritable(uint64_t address, size_t length) const override;
	Result<std::shared_ptr<const ioctl::AddressSpace>> addressSpace() const override;
	Result<bool> hasMapped(std::string_view suffix) const override;

private:
	Result<std::string> procFile(const std::string &name) const;
	void findDescriptor() const;
	std::optional<uint64_t> descriptorField(std::string_view label, int base) const;

	fuse_req_t request_;
	const Kind kind_;
	const std::shared_ptr<FileContext> context_;
	/* Of the calling thread; 0 if it lies outside our PID namespace. */
	const pid_t thread_;

	Task onInterrupt_;
	std::atomic<bool> interrupted_ = false;
};

} // namespace sn9c::cuse
