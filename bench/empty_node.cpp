// SPDX-License-Identifier: GPL-2.0-or-later
#include "bench/empty_node.h"

#include <csignal>

#include <sys/prctl.h>
#include <unistd.h>

#include "cuse/libfuse.h"

namespace sn9c::bench {

Result<pid_t> mountEmptyNode(const std::string &path)
{
	fuse_lowlevel_ops ops{};
	ops.getattr = [](fuse_req_t request, fuse_ino_t inode, fuse_file_info *) {
		struct stat status = {};
		status.st_ino = inode;
		status.st_mode = S_IFREG | 0600;
		fuse_reply_attr(request, &status, 1e9);
	};
	ops.ioctl = [](fuse_req_t request, fuse_ino_t, unsigned, void *, fuse_file_info *, unsigned,
		       const void *input, size_t size, size_t) { fuse_reply_ioctl(request, 0, input, size); };

	char *words[] = { program_invocation_short_name, nullptr };
	fuse_args arguments = FUSE_ARGS_INIT(1, words);
	fuse_session *session = fuse_session_new(&arguments, &ops, sizeof ops, nullptr);
	fuse_opt_free_args(&arguments);
	if (!session || mknod(path.c_str(), S_IFREG, 0) != 0 ||
	    fuse_session_mount(session, path.c_str()) != 0)
		return systemError("cannot mount " + path);

	const pid_t server = fork();
	if (server == 0) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		_exit(fuse_session_loop(session) != 0);
	}
	Result<pid_t> started = server < 0 ? Result<pid_t>(systemError("fork")) : server;
	fuse_session_destroy(session);
	return started;
}

} // namespace sn9c::bench
