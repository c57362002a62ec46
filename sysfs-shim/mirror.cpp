// SPDX-License-Identifier: GPL-2.0-or-later
#include "sysfs-shim/mirror.h"

#include <set>

#include <fcntl.h>

#include "base/algorithm.h"
#include "base/file.h"

namespace sn9c::sysfs {

namespace {

std::string pathOf(const Source &source)
{
	return fmt::format("/proc/self/fd/{}/{}", source.root->get(), source.path);
}

class Mirror : public Entry
{
public:
	Mirror(std::vector<Source> sources, mode_t mode, gid_t group)
		: Entry(mode, group), sources_(std::move(sources))
	{}

	std::shared_ptr<Entry> lookUp(const std::string &name) override;
	std::vector<std::string> list() override;

	std::string target() const override { return readLink(winner()); }
	void read(const std::function<void(Result<std::string>)> &done) override { done(readFile(winner())); }
	void write(const std::string &text, const std::function<void(Status)> &done) override
	{
		done(writeFile(winner(), text));
	}

private:
	std::string winner() const
	{
		const Source *source =
			findIf(sources_, [](const Source &candidate) { return exists(pathOf(candidate)); });
		return pathOf(source ? *source : sources_.back());
	}

	const std::vector<Source> sources_;

	/* A file must keep its identity while the kernel knows it, or a shell would lose its directory. */
	std::mutex mutex_;
	std::map<std::string, std::weak_ptr<Entry>> children_;
};

std::shared_ptr<Entry> Mirror::lookUp(const std::string &name)
{
	std::vector<Source> below;
	struct stat found = {};
	for (const Source &source : sources_) {
		below.push_back({ source.root, source.path + "/" + name });
		if (!found.st_mode &&
		    fstatat(source.root->get(), below.back().path.c_str(), &found, AT_SYMLINK_NOFOLLOW) != 0)
			found.st_mode = 0;
	}

	const std::lock_guard lock(mutex_);
	if (!found.st_mode) {
		children_.erase(name);
		return nullptr;
	}

	std::shared_ptr<Entry> child = children_[name].lock();
	if (!child || child->mode() != found.st_mode) {
		child = std::make_shared<Mirror>(std::move(below), found.st_mode, found.st_gid);
		children_[name] = child;
	}
	return child;
}

std::vector<std::string> Mirror::list()
{
	std::set<std::string> names;
	for (const Source &source : sources_) {
		for (std::string &name : listDirectory(pathOf(source)))
			names.insert(std::move(name));
	}
	return { names.begin(), names.end() };
}

} // namespace

std::shared_ptr<Entry> mirror(std::vector<Source> sources)
{
	return std::make_shared<Mirror>(std::move(sources), S_IFDIR | 0755, 0);
}

} // namespace sn9c::sysfs
