// SPDX-License-Identifier: GPL-2.0-or-later
#include "cuse/file_system.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/log.h"
#include "ioctl/locate.h"

namespace sn9c::cuse {

namespace {

/* Nothing about an entry ever changes, but which entry a name stands for does. */
constexpr double kAttributeLifetime = 1e9;
constexpr size_t kAttributeSize = 4096;
/* What libfuse agrees with the kernel. A buffer that starts within a page gets that much less. */
constexpr size_t kLargestRequest = 1 << 20;

struct stat statusOf(const sysfs::Entry &entry)
{
	static const time_t started = time(nullptr);

	struct stat status = {};
	status.st_ino = entry.id();
	status.st_mode = entry.mode();
	status.st_gid = entry.group();
	status.st_nlink = 1;
	status.st_atime = status.st_mtime = status.st_ctime = started;
	if (const auto *node = dynamic_cast<const FileNode *>(&entry))
		status.st_size = node->mappable() ? ioctl::BufferMap::kFileSize : 0;
	else if (S_ISREG(entry.mode()))
		status.st_size = kAttributeSize;
	return status;
}

class NodeCache : public ioctl::PageCache
{
public:
	NodeCache(const std::shared_ptr<fuse_session> &session, fuse_ino_t inode)
		: session_(session), inode_(inode)
	{}

	Status store(uint64_t offset, std::span<const uint8_t> pages) override
	{
		const std::shared_ptr<fuse_session> session = session_.lock();
		fuse_bufvec data{ .count = 1,
				  .buf = { { .size = pages.size(),
					     .mem = const_cast<uint8_t *>(pages.data()),
					     .fd = -1 } } };
		const int result = session ? fuse_lowlevel_notify_store(session.get(), inode_, offset, &data,
									FUSE_BUF_NO_SPLICE)
					   : -ENODEV;

		/* ENOENT: the kernel does not know the file, so nobody maps it. */
		if (result != 0 && result != -ENOENT)
			return fail(EIO, "cannot put the frame into the page cache: {}",
				    strerrorname_np(-result));
		return {};
	}

	void forget() override
	{
		if (const std::shared_ptr<fuse_session> session = session_.lock())
			fuse_lowlevel_notify_inval_inode(session.get(), inode_, 0, 0);
	}

private:
	std::weak_ptr<fuse_session> session_;
	fuse_ino_t inode_;
};

/*
 * fswebcam takes whatever is no character device for a picture, and reads it until its end, retrying each
 * error and deaf to signals. The mmap node can show no end without cutting off everybody's mappings.
 */
bool wouldReadForEver(fuse_req_t request, const fuse_file_info &info)
{
	return (info.flags & O_ACCMODE) == O_RDONLY && programName(fuse_req_ctx(request)->pid) == "fswebcam";
}

} // namespace

void FileNode::attach(std::shared_ptr<ioctl::Device> device)
{
	if (device)
		number_ = device->names()[kind].number;
	const std::lock_guard lock(mutex_);
	device_.swap(device);
}

std::shared_ptr<ioctl::Device> FileNode::device() const
{
	const std::lock_guard lock(mutex_);
	return device_;
}

fuse_lowlevel_ops FileSystem::operations()
{
	using Self = FileSystem;
	fuse_lowlevel_ops ops{};

	ops.init = [](void *, fuse_conn_info *connection) {
		/*
		 * With ATOMIC_O_TRUNC the kernel would empty the mmap node for everybody without asking us.
		 * Read-ahead would cache buffers that have no frame yet.
		 */
		connection->want &=
			~(FUSE_CAP_ATOMIC_O_TRUNC | FUSE_CAP_AUTO_INVAL_DATA | FUSE_CAP_ASYNC_DIO);
		connection->max_readahead = 0;
	};
	ops.lookup = [](fuse_req_t r, fuse_ino_t parent, const char *name) {
		from<Self>(r).lookUp(r, parent, name);
	};
	ops.forget = [](fuse_req_t r, fuse_ino_t inode, uint64_t lookups) {
		from<Self>(r).forget(inode, lookups);
		fuse_reply_none(r);
	};
	ops.getattr = [](fuse_req_t r, fuse_ino_t inode, fuse_file_info *) {
		from<Self>(r).getAttributes(r, inode);
	};
	ops.setattr = [](fuse_req_t r, fuse_ino_t inode, struct stat *, int changes, fuse_file_info *) {
		from<Self>(r).setAttributes(r, inode, changes);
	};
	ops.getxattr = [](fuse_req_t r, fuse_ino_t inode, const char *name, size_t size) {
		from<Self>(r).getExtendedAttribute(r, inode, name, size);
	};
	ops.readlink = [](fuse_req_t r, fuse_ino_t inode) {
		fuse_reply_readlink(r, from<Self>(r).entryOf(inode).target().c_str());
	};
	ops.opendir = [](fuse_req_t r, fuse_ino_t inode, fuse_file_info *info) {
		from<Self>(r).openDirectory(r, inode, *info);
	};
	ops.readdir = [](fuse_req_t r, fuse_ino_t inode, size_t size, off_t offset, fuse_file_info *info) {
		from<Self>(r).readDirectory(r, inode, *info, size, offset);
	};
	ops.open = [](fuse_req_t r, fuse_ino_t inode, fuse_file_info *info) {
		from<Self>(r).openFile(r, inode, *info);
	};
	ops.read = [](fuse_req_t r, fuse_ino_t inode, size_t size, off_t offset, fuse_file_info *info) {
		from<Self>(r).readFile(r, inode, *info, size, offset);
	};
	ops.write = [](fuse_req_t r, fuse_ino_t inode, const char *bytes, size_t size, off_t,
		       fuse_file_info *info) {
		from<Self>(r).writeFile(r, inode, *info, { bytes, size });
	};
	ops.ioctl = [](fuse_req_t r, fuse_ino_t, unsigned command, void *, fuse_file_info *info, unsigned,
		       const void *input, size_t size,
		       size_t) { from<Self>(r).ioctl(r, *info, command, input, size); };
	ops.poll = [](fuse_req_t r, fuse_ino_t, fuse_file_info *info, fuse_pollhandle *waiter) {
		from<Self>(r).poll(r, *info, waiter);
	};
	ops.release = ops.releasedir = [](fuse_req_t r, fuse_ino_t, fuse_file_info *info) {
		from<Self>(r).close(r, *info);
	};
	return ops;
}

Result<std::shared_ptr<FileSystem>> FileSystem::mount(std::shared_ptr<EventLoop> loop,
						      std::shared_ptr<sysfs::Entry> root,
						      const std::string &mountPoint,
						      const std::string &source)
{
	std::shared_ptr<FileSystem> system(new FileSystem(std::move(loop)));
	system->inodes_[FUSE_ROOT_ID] = { std::move(root), 1 };

	std::string options = "-oallow_other,default_permissions,noexec,subtype=sn9c-cuse,fsname=" + source;
	char *words[] = { program_invocation_short_name, options.data(), nullptr };
	fuse_args arguments = FUSE_ARGS_INIT(2, words);
	const fuse_lowlevel_ops ops = operations();
	const auto session =
		own(fuse_session_new(&arguments, &ops, sizeof ops, static_cast<Server *>(system.get())));
	fuse_opt_free_args(&arguments);

	if (!session || fuse_session_mount(session.get(), mountPoint.c_str()) != 0)
		return fail(EPERM,
			    "cannot mount FUSE on {}; in a container, allow it with --cap-add SYS_ADMIN "
			    "--device /dev/fuse",
			    mountPoint);
	TRY(system->start(session));
	return system;
}

std::shared_ptr<ioctl::PageCache> FileSystem::pageCache(const FileNode &node)
{
	return std::make_shared<NodeCache>(session(), node.id());
}

void FileSystem::lookUp(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	const std::shared_ptr<sysfs::Entry> entry = entryOf(parent).lookUp(name);
	if (!entry) {
		fuse_reply_err(request, ENOENT);
		return;
	}

	const fuse_entry_param found{ .ino = entry->id(),
				      .attr = statusOf(*entry),
				      .attr_timeout = kAttributeLifetime };
	if (fuse_reply_entry(request, &found) == 0) {
		inodes_[found.ino].entry = entry;
		inodes_[found.ino].lookups++;
	}
}

void FileSystem::forget(fuse_ino_t inode, uint64_t lookups)
{
	if (inode != FUSE_ROOT_ID && (inodes_.at(inode).lookups -= lookups) == 0)
		inodes_.erase(inode);
}

void FileSystem::getAttributes(fuse_req_t request, fuse_ino_t inode)
{
	const struct stat status = statusOf(entryOf(inode));
	fuse_reply_attr(request, &status, kAttributeLifetime);
}

/* A shell truncates an attribute before it writes, which like a change of the times has no effect. */
void FileSystem::setAttributes(fuse_req_t request, fuse_ino_t inode, int changes)
{
	int refused = FUSE_SET_ATTR_MODE | FUSE_SET_ATTR_UID | FUSE_SET_ATTR_GID;
	if (nodeOf(inode))
		refused |= FUSE_SET_ATTR_SIZE;

	if (changes & refused)
		fuse_reply_err(request, EPERM);
	else
		getAttributes(request, inode);
}

void FileSystem::getExtendedAttribute(fuse_req_t request, fuse_ino_t inode, std::string_view name,
				      size_t size)
{
	const FileNode *node = nodeOf(inode);
	if (!node || name != ioctl::kNumberAttribute) {
		fuse_reply_err(request, ENODATA);
		return;
	}

	const uint64_t number = node->number();
	if (!size)
		fuse_reply_xattr(request, sizeof number);
	else if (size < sizeof number)
		fuse_reply_err(request, ERANGE);
	else
		fuse_reply_buf(request, reinterpret_cast<const char *>(&number), sizeof number);
}

void FileSystem::openDirectory(fuse_req_t request, fuse_ino_t inode, fuse_file_info &info)
{
	info.fh = newHandle();
	if (fuse_reply_open(request, &info) == 0)
		listings_[info.fh] = entryOf(inode).list();
}

void FileSystem::readDirectory(fuse_req_t request, fuse_ino_t inode, const fuse_file_info &info, size_t size,
			       size_t offset)
{
	const std::vector<std::string> &names = listings_.at(info.fh);
	std::vector<char> bytes(size);
	size_t used = 0;
	for (size_t i = offset; i < names.size(); i++) {
		const std::shared_ptr<sysfs::Entry> entry = entryOf(inode).lookUp(names[i]);
		if (!entry)
			continue;
		const struct stat status = statusOf(*entry);
		const size_t length = fuse_add_direntry(request, bytes.data() + used, size - used,
							names[i].c_str(), &status, i + 1);
		if (length > size - used)
			break;
		used += length;
	}
	fuse_reply_buf(request, bytes.data(), used);
}

void FileSystem::openFile(fuse_req_t request, fuse_ino_t inode, fuse_file_info &info)
{
	if (const FileNode *node = nodeOf(inode))
		return openNode(request, *node, info);

	/* As in sysfs, not even root may open an attribute in a direction that it does not have. */
	const int access = info.flags & O_ACCMODE;
	const mode_t mode = entryOf(inode).mode();
	if ((access != O_WRONLY && !(mode & S_IRUSR)) || (access != O_RDONLY && !(mode & S_IWUSR))) {
		fuse_reply_err(request, EACCES);
		return;
	}

	info.direct_io = true;
	info.fh = newHandle();
	if (fuse_reply_open(request, &info) == 0)
		snapshots_[info.fh] = std::make_shared<Snapshot>();
}

void FileSystem::openNode(fuse_req_t request, const FileNode &node, fuse_file_info &info)
{
	const std::shared_ptr<ioctl::Device> device = node.device();
	if (!device) {
		open(request, info, fail(ENODEV, "the camera is unplugged"));
		return;
	}
	if (node.mappable() && wouldReadForEver(request, info)) {
		const ioctl::NodeNames &names = device->names();
		log::info("fswebcam takes {} for a picture file: start it with sn9c-run, or have it open {}",
			  names[node.kind].path(), names.webcamOr(ioctl::NodeKind::Video));
		open(request, info, fail(ENXIO, "the mmap node is no picture file"));
		return;
	}

	info.keep_cache = node.mappable();
	info.direct_io = info.nonseekable = !node.mappable();
	if (open(request, info, device->open(node.kind)) && node.mappable())
		mapped_[info.fh] = device;
}

/*
 * A file's offset grows from one read() to the next, but its position moves only when a call ends. That
 * takes a look at /proc, so it is left out unless the last request was as large as the kernel makes them.
 */
bool FileSystem::continuesRead(const Request &request, uint64_t offset, size_t sizeBefore) const
{
	return sizeBefore + getpagesize() > kLargestRequest &&
	       request.filePosition().value_or(offset) != offset;
}

void FileSystem::readFile(fuse_req_t request, fuse_ino_t inode, const fuse_file_info &info, size_t size,
			  size_t offset)
{
	const FileNode *node = nodeOf(inode);
	if (!node)
		return readAttribute(request, entryOf(inode), info, size, offset);

	if (!node->mappable())
		return read(request, info, size, offset);

	/*
	 * A page fault. The camera's executor may be busy, and a thread that stores
	 * may be waiting for this page.
	 */
	std::vector<uint8_t> bytes(size);
	if (const Status status = mapped_.at(info.fh)->bufferMap().read(offset, bytes); !status)
		fuse_reply_err(request, status.code());
	else
		fuse_reply_buf(request, reinterpret_cast<const char *>(bytes.data()), size);
}

void FileSystem::readAttribute(fuse_req_t request, sysfs::Entry &entry, const fuse_file_info &info,
			       size_t size, size_t offset)
{
	const auto reply = [session = session(), snapshot = snapshots_.at(info.fh), request, size,
			    offset](Result<std::string> text) {
		if (!text) {
			fuse_reply_err(request, text.code());
			return;
		}
		const std::lock_guard lock(snapshot->mutex);
		if (offset == 0)
			snapshot->text = text.take();
		const std::string part = snapshot->text.substr(std::min(offset, snapshot->text.size()), size);
		fuse_reply_buf(request, part.data(), part.size());
	};

	if (offset == 0)
		entry.read(reply);
	else
		reply(std::string());
}

void FileSystem::writeFile(fuse_req_t request, fuse_ino_t inode, const fuse_file_info &info,
			   std::string_view bytes)
{
	if (nodeOf(inode)) {
		/* A client may draw on a buffer that it has mapped. The next frame replaces that anyway. */
		if (info.writepage)
			fuse_reply_write(request, bytes.size());
		else
			fuse_reply_err(request, EINVAL);
		return;
	}

	/* The mode has been checked at open(), but the descriptor may have changed hands since. */
	if (!isAdministrator(fuse_req_ctx(request)->pid)) {
		fuse_reply_err(request, EPERM);
		return;
	}

	entryOf(inode).write(std::string(bytes),
			     [session = session(), request, size = bytes.size()](const Status &status) {
				     if (status) {
					     fuse_reply_write(request, size);
					     return;
				     }
				     log::debug("a write to an attribute = {}: {}",
						strerrorname_np(status.code()), status.error().reason);
				     fuse_reply_err(request, status.code());
			     });
}

void FileSystem::close(fuse_req_t request, const fuse_file_info &info)
{
	listings_.erase(info.fh);
	snapshots_.erase(info.fh);
	mapped_.erase(info.fh);
	release(request, info);
}

} // namespace sn9c::cuse
