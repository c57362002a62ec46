// SPDX-License-Identifier: GPL-2.0-or-later
#include "cuse/server.h"

#include <fcntl.h>
#include <poll.h>

#include "base/algorithm.h"
#include "base/log.h"
#include "base/strand.h"
#include "base/text.h"

namespace sn9c::cuse {

namespace {

/* libfuse allocates the memory at first use, in the one size that all its sessions have. */
struct RequestBuffer : fuse_buf {
	RequestBuffer() : fuse_buf{} {}
	~RequestBuffer() { std::free(mem); }
};

void logLibfuse(fuse_log_level, const char *format, va_list arguments)
{
	char text[256];
	std::vsnprintf(text, sizeof text, format, arguments);
	log::debug("{}", trimmed(text));
}

} // namespace

Server::Server(std::shared_ptr<EventLoop> loop) : loop_(std::move(loop))
{
	static std::once_flag once;
	std::call_once(once, fuse_set_log_func, logLibfuse);
}

std::shared_ptr<fuse_session> Server::own(fuse_session *session)
{
	return session ? std::shared_ptr<fuse_session>(session, fuse_session_destroy) : nullptr;
}

Status Server::start(std::shared_ptr<fuse_session> session)
{
	session_ = std::move(session);
	/* A request that made the descriptor readable is gone again if its caller is killed in time. */
	const int fd = fuse_session_fd(session_.get());
	if (fcntl(fd, F_SETFL, O_NONBLOCK) != 0)
		return systemError("cannot set up the FUSE connection");
	watch_ = TRY(loop_->watch(fd, [self = shared_from_this()] { return self->takeRequest(); }));
	return {};
}

void Server::stop()
{
	loop_->unwatch(watch_);
	const std::lock_guard lock(mutex_);
	stopped_ = true;
	files_.clear();
}

EventLoop::Next Server::takeRequest()
{
	thread_local RequestBuffer buffer;
	const std::lock_guard lock(mutex_);
	if (stopped_)
		return EventLoop::Next::End;

	const int size = fuse_session_receive_buf(session_.get(), &buffer);
	if (size > 0) {
		fuse_session_process_buf(session_.get(), &buffer);
		/* A caller that has had its reply is often back already, and then no thread need be woken. */
		return EventLoop::Next::Again;
	}
	if (size == -EAGAIN || size == -EINTR)
		return EventLoop::Next::Wait;

	/* Somebody has aborted the connection, so no release will come. */
	files_.clear();
	return EventLoop::Next::End;
}

bool Server::open(fuse_req_t request, fuse_file_info &info, Result<std::unique_ptr<ioctl::File>> file)
{
	if (!file) {
		log::debug("open() = {}: {}", strerrorname_np(file.code()), file.error().reason);
		fuse_reply_err(request, file.code());
		return false;
	}

	auto context = std::make_shared<FileContext>();
	context->session = session_;
	context->offload = std::make_shared<Strand>(loop_);
	context->flags = info.flags;

	info.fh = newHandle();
	if (fuse_reply_open(request, &info) != 0)
		return false;
	files_[info.fh] = { file.take(), std::move(context) };
	return true;
}

void Server::release(fuse_req_t request, const fuse_file_info &info)
{
	files_.erase(info.fh);
	fuse_reply_err(request, 0);
}

void Server::read(fuse_req_t request, const fuse_file_info &info, size_t size, uint64_t offset)
{
	OpenFile &open = files_.at(info.fh);
	open.context->flags = info.flags;
	auto call = std::make_shared<Request>(request, Request::Kind::Read, open.context);
	const bool continuation = continuesRead(*call, offset, std::exchange(open.lastReadSize, size));
	open.file->read(std::move(call), size, continuation);
}

void Server::ioctl(fuse_req_t request, const fuse_file_info &info, uint32_t command, const void *input,
		   size_t size)
{
	const auto found = files_.find(info.fh);
	if (found == files_.end()) {
		fuse_reply_err(request, ENOTTY);
		return;
	}
	const OpenFile &open = found->second;
	open.file->ioctl(std::make_shared<Request>(request, Request::Kind::Ioctl, open.context), command,
			 { static_cast<const uint8_t *>(input), size });
}

void Server::poll(fuse_req_t request, const fuse_file_info &info, fuse_pollhandle *waiter)
{
	const std::shared_ptr<fuse_pollhandle> owned(waiter, fuse_pollhandle_destroy);

	/* An attribute is always ready. Refusing would switch poll() off for the whole file system. */
	const auto found = files_.find(info.fh);
	if (found == files_.end()) {
		fuse_reply_poll(request, POLLIN | POLLOUT);
		return;
	}

	Task notify;
	if (waiter)
		notify = [session = session_, owned] { fuse_lowlevel_notify_poll(owned.get()); };
	found->second.file->poll(
		info.poll_events,
		[session = session_, request](uint32_t events) { fuse_reply_poll(request, events); }, notify);
}

} // namespace sn9c::cuse
