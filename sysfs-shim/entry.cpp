// SPDX-License-Identifier: GPL-2.0-or-later
#include "sysfs-shim/entry.h"

#include <atomic>

namespace sn9c::sysfs {

namespace {

std::atomic<uint64_t> lastId = 1;

class Link : public Entry
{
public:
	explicit Link(std::string target) : Entry(S_IFLNK | 0777), target_(std::move(target)) {}
	std::string target() const override { return target_; }

private:
	std::string target_;
};

class Text : public Entry
{
public:
	explicit Text(std::string text) : Entry(S_IFREG | 0444), text_(std::move(text)) {}
	void read(const std::function<void(Result<std::string>)> &done) override { done(text_); }

private:
	std::string text_;
};

} // namespace

Entry::Entry(mode_t mode, gid_t group) : id_(++lastId), mode_(mode), group_(group) {}

void Entry::read(const std::function<void(Result<std::string>)> &done)
{
	done(fail(EACCES, "it cannot be read"));
}

void Entry::write(const std::string &, const std::function<void(Status)> &done)
{
	done(fail(EACCES, "it cannot be written"));
}

void Directory::add(const std::string &name, std::shared_ptr<Entry> entry)
{
	const std::lock_guard lock(mutex_);
	entries_[name] = std::move(entry);
}

void Directory::remove(const std::string &name)
{
	const std::lock_guard lock(mutex_);
	entries_.erase(name);
}

std::shared_ptr<Directory> Directory::addDirectory(const std::string &name)
{
	auto directory = std::make_shared<Directory>();
	add(name, directory);
	return directory;
}

void Directory::addLink(const std::string &name, std::string target)
{
	add(name, std::make_shared<Link>(std::move(target)));
}

void Directory::addText(const std::string &name, const std::string &text)
{
	add(name, std::make_shared<Text>(text + "\n"));
}

std::shared_ptr<Entry> Directory::lookUp(const std::string &name)
{
	const std::lock_guard lock(mutex_);
	const auto found = entries_.find(name);
	return found == entries_.end() ? nullptr : found->second;
}

std::vector<std::string> Directory::list()
{
	const std::lock_guard lock(mutex_);
	std::vector<std::string> names;
	names.reserve(entries_.size());
	for (const auto &[name, entry] : entries_)
		names.push_back(name);
	return names;
}

} // namespace sn9c::sysfs
