// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "cuse/server.h"
#include "ioctl/device.h"
#include "sysfs-shim/entry.h"

namespace sn9c::cuse {

/*
 * A device node that is a file of our file system: the mmap node, or any other where there is no CUSE.
 * It outlasts an unplug, because a container that it is mounted in would never see another file.
 */
class FileNode : public sysfs::Entry
{
public:
	FileNode(ioctl::NodeKind nodeKind, mode_t permissions, gid_t group)
		: Entry(S_IFREG | permissions, group), kind(nodeKind)
	{}

	bool mappable() const { return kind == ioctl::NodeKind::Mmap; }

	/* What open() leads to from now on; null for ENODEV. */
	void attach(std::shared_ptr<ioctl::Device> device);
	std::shared_ptr<ioctl::Device> device() const;
	/* That of the character device which it stands for. */
	dev_t number() const { return number_; }

	const ioctl::NodeKind kind;

private:
	mutable std::mutex mutex_;
	std::shared_ptr<ioctl::Device> device_;
	std::atomic<dev_t> number_ = 0;
};

/* Serves a tree of directories, links, attributes and FileNodes through FUSE. */
class FileSystem : public Server
{
public:
	/* The mount table shows the source name for this mount and for every bind mount of it. */
	static Result<std::shared_ptr<FileSystem>> mount(std::shared_ptr<EventLoop> loop,
							 std::shared_ptr<sysfs::Entry> root,
							 const std::string &mountPoint,
							 const std::string &source);

	std::shared_ptr<ioctl::PageCache> pageCache(const FileNode &node);

private:
	struct Inode {
		std::shared_ptr<sysfs::Entry> entry;
		uint64_t lookups = 0;
	};

	/* What an attribute said when it was read from the start, for the reads that follow. */
	struct Snapshot {
		std::mutex mutex;
		std::string text;
	};

	using Server::Server;

	static fuse_lowlevel_ops operations();
	bool continuesRead(const Request &request, uint64_t offset, size_t sizeBefore) const override;
	sysfs::Entry &entryOf(fuse_ino_t inode) { return *inodes_.at(inode).entry; }
	FileNode *nodeOf(fuse_ino_t inode) { return dynamic_cast<FileNode *>(&entryOf(inode)); }

	void lookUp(fuse_req_t request, fuse_ino_t parent, const char *name);
	void forget(fuse_ino_t inode, uint64_t lookups);
	void getAttributes(fuse_req_t request, fuse_ino_t inode);
	void setAttributes(fuse_req_t request, fuse_ino_t inode, int changes);
	void getExtendedAttribute(fuse_req_t request, fuse_ino_t inode, std::string_view name, size_t size);
	void openDirectory(fuse_req_t request, fuse_ino_t inode, fuse_file_info &info);
	void readDirectory(fuse_req_t request, fuse_ino_t inode, const fuse_file_info &info, size_t size,
			   size_t offset);
	void openFile(fuse_req_t request, fuse_ino_t inode, fuse_file_info &info);
	void openNode(fuse_req_t request, const FileNode &node, fuse_file_info &info);
	void readFile(fuse_req_t request, fuse_ino_t inode, const fuse_file_info &info, size_t size,
		      size_t offset);
	void readAttribute(fuse_req_t request, sysfs::Entry &entry, const fuse_file_info &info, size_t size,
			   size_t offset);
	void writeFile(fuse_req_t request, fuse_ino_t inode, const fuse_file_info &info,
		       std::string_view bytes);
	void close(fuse_req_t request, const fuse_file_info &info);

	std::map<fuse_ino_t, Inode> inodes_;
	std::map<uint64_t, std::vector<std::string>> listings_;
	std::map<uint64_t, std::shared_ptr<Snapshot>> snapshots_;
	/* The camera whose buffers an open mmap node shows, even after another has taken its place. */
	std::map<uint64_t, std::shared_ptr<ioctl::Device>> mapped_;
};

} // namespace sn9c::cuse
