// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <map>

#include "base/event_loop.h"
#include "cuse/request.h"

namespace sn9c::cuse {

/*
 * One connection to the kernel, CUSE or FUSE, and the device files that are open on it. Its requests
 * are taken one at a time and in order, so that a close() is seen before the open() that follows it.
 */
class Server : public std::enable_shared_from_this<Server>
{
public:
	virtual ~Server() = default;

	/* Closes every file. The connection ends when the last request has had its reply. */
	void stop();

protected:
	explicit Server(std::shared_ptr<EventLoop> loop);

	/* Takes over a session that has its descriptor, and whose user data is this. */
	Status start(std::shared_ptr<fuse_session> session);
	static std::shared_ptr<fuse_session> own(fuse_session *session);

	template<class Derived>
	static Derived &from(fuse_req_t request)
	{
		return static_cast<Derived &>(*static_cast<Server *>(fuse_req_userdata(request)));
	}

	/* These reply to the request, now or later. open() returns whether a release will follow. */
	bool open(fuse_req_t request, fuse_file_info &info, Result<std::unique_ptr<ioctl::File>> file);
	void release(fuse_req_t request, const fuse_file_info &info);
	void read(fuse_req_t request, const fuse_file_info &info, size_t size, uint64_t offset);
	void ioctl(fuse_req_t request, const fuse_file_info &info, uint32_t command, const void *input,
		   size_t size);
	void poll(fuse_req_t request, const fuse_file_info &info, fuse_pollhandle *waiter);

	/* Whether a request at this offset goes on with a read() that the kernel has split. */
	virtual bool continuesRead(const Request &request, uint64_t offset, size_t sizeBefore) const = 0;

	uint64_t newHandle() { return ++lastHandle_; }
	const std::shared_ptr<fuse_session> &session() const { return session_; }

	/* Held while a request is taken. */
	std::mutex mutex_;

private:
	struct OpenFile {
		std::unique_ptr<ioctl::File> file;
		std::shared_ptr<FileContext> context;
		size_t lastReadSize = 0;
	};

	EventLoop::Next takeRequest();

	std::shared_ptr<EventLoop> loop_;
	std::shared_ptr<fuse_session> session_;
	EventLoop::WatchId watch_ = 0;
	bool stopped_ = false;

	std::map<uint64_t, OpenFile> files_;
	uint64_t lastHandle_ = 0;
};

} // namespace sn9c::cuse
