// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <sys/stat.h>

#include "base/result.h"

/* A tree of files as plain objects, for a file system to serve. Any thread may use them. */
namespace sn9c::sysfs {

class Entry
{
public:
	/* The mode includes the file type. */
	explicit Entry(mode_t mode, gid_t group = 0);
	virtual ~Entry() = default;

	/* Never reused, and never 0 or 1. */
	uint64_t id() const { return id_; }
	mode_t mode() const { return mode_; }
	gid_t group() const { return group_; }

	/* Of a directory. */
	virtual std::shared_ptr<Entry> lookUp(const std::string &) { return nullptr; }
	virtual std::vector<std::string> list() { return {}; }

	/* Of a symbolic link. */
	virtual std::string target() const { return {}; }

	/* Of an attribute. They may finish on another thread. */
	virtual void read(const std::function<void(Result<std::string>)> &done);
	virtual void write(const std::string &text, const std::function<void(Status)> &done);

private:
	uint64_t id_;
	mode_t mode_;
	gid_t group_;
};

class Directory : public Entry
{
public:
	Directory() : Entry(S_IFDIR | 0755) {}

	void add(const std::string &name, std::shared_ptr<Entry> entry);
	void remove(const std::string &name);

	std::shared_ptr<Directory> addDirectory(const std::string &name);
	void addLink(const std::string &name, std::string target);
	/* A read-only file that never changes. A newline is added. */
	void addText(const std::string &name, const std::string &text);

	std::shared_ptr<Entry> lookUp(const std::string &name) override;
	std::vector<std::string> list() override;

private:
	std::mutex mutex_;
	std::map<std::string, std::shared_ptr<Entry>> entries_;
};

} // namespace sn9c::sysfs
