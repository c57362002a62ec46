// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/nodes.h"

#include <filesystem>

#include <sys/mount.h>
#include <sys/sysmacros.h>

#include "app/kernel_nodes.h"
#include "base/algorithm.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "ioctl/locate.h"
#include "sysfs-shim/camera_tree.h"

namespace sn9c::app {

namespace {

using ioctl::NodeKind;

/* Where a node moves aside to: beyond the kernel's next few cameras, and within the 64 that Firefox tries. */
constexpr int kAsideNumber = 40;
/* A name can be taken between the look and the making of the node, but hardly time after time. */
constexpr int kMostMoves = 3;

/* The kinds of name. A name has a device number of its own, so daemons cannot clash over numbers. */
constexpr const char *kStems[] = { "video", "v4l-subdev", "media" };

size_t stemOf(NodeKind kind)
{
	if (kind == NodeKind::Video || kind == NodeKind::Mmap)
		return 0;
	return kind == NodeKind::Media ? 2 : 1;
}

Status link(const std::string &target, const std::string &path)
{
	if (symlink(target.c_str(), path.c_str()) != 0)
		return systemError("cannot create " + path);
	return {};
}

} // namespace

Nodes::Nodes(Site &site, std::string port, Wishes wishes)
	: site_(site), port_(std::move(port)), wishes_(std::move(wishes))
{
	if (wishes_.number >= 0 && reserve(NodeKind::Video, wishes_.number))
		wishes_.lowest = wishes_.number;
	else if (wishes_.number >= 0)
		log::error("{}: /dev/video{} is taken; using the next free number", port_, wishes_.number);

	for (const NodeKind kind : ioctl::kNodeKinds)
		reserveFrom(kind, wishes_.lowest);
}

Nodes::~Nodes()
{
	hide();
	for (const auto &[name, device] : characterDevices_)
		device->stop();
	for (const NodeKind kind : ioctl::kNodeKinds)
		site_.runtime.unreserve(names_[kind].name);
}

/* In a container the kernel may have a node that /dev does not show. */
bool Nodes::isFree(const std::string &name) const
{
	return !exists("/dev/" + name) && !kernelNode(name, site_.realSysfs());
}

bool Nodes::reserve(NodeKind kind, int number)
{
	const ioctl::NodeName node{ kStems[stemOf(kind)] + std::to_string(number),
				    makedev(ioctl::kMajor,
					    ioctl::kFirstMinor + number * std::size(kStems) + stemOf(kind)) };
	if (!isFree(node.name) || exists(site_.realSysfs() + "/class/cuse/" + node.name) ||
	    !site_.runtime.reserve(node.name))
		return false;
	names_[kind] = node;
	return true;
}

/* Unless the node has a name. The limit is reached only if the runtime folder is broken, as show() says. */
void Nodes::reserveFrom(NodeKind kind, int lowest)
{
	constexpr int kHighestNumber = 9999;
	for (int number = lowest; names_[kind].name.empty() && number <= kHighestNumber; number++) {
		if (stemOf(kind) != 0 || !contains(wishes_.avoid, number))
			reserve(kind, number);
	}
}

std::string Nodes::attributeFolder() const
{
	return runtimePath("class/video4linux/" + names_[NodeKind::Video].name);
}

/* The video node comes last, so that whoever waits for it finds the others. */
Status Nodes::show(const std::shared_ptr<ioctl::Device> &device)
{
	device_ = device;
	publishNames();
	/* Before any node leads to the device: a container can open one that has outlasted an unplug. */
	device->setPageCache(site_.fileSystem->pageCache(*fileOf(NodeKind::Mmap)));
	for (const auto &[name, characterDevice] : characterDevices_)
		characterDevice->attach(device);

	for (const NodeKind kind : { NodeKind::Mmap, NodeKind::Sensor, NodeKind::Bridge, NodeKind::Scaler,
				     NodeKind::Media, NodeKind::Video }) {
		if (const Status shown = showNode(kind); !shown)
			TRY(shown.code() == EEXIST ? moveAside(kind) : shown);
	}
	return {};
}

Status Nodes::yieldToKernel()
{
	for (const NodeKind kind : ioctl::kNodeKinds) {
		if (device_ && kernelNode(names_[kind].name, site_.realSysfs()))
			TRY(moveAside(kind));
	}
	return {};
}

/* Open files are none the worse for it, because the device behind the old name stays. */
Status Nodes::moveAside(NodeKind kind)
{
	const std::string from = names_[kind].path();
	for (int move = 1;; move++) {
		const std::string old = std::exchange(names_[kind], {}).name;
		withdraw(old);
		reserveFrom(kind, std::max(wishes_.lowest, kAsideNumber));
		site_.runtime.unreserve(old);
		publishNames();

		Status shown = showNode(kind);
		if (shown)
			log::info("{}: another device has taken {}, so ours is now {}", port_, from,
				  names_[kind].path());
		if (shown.code() != EEXIST || move == kMostMoves)
			return shown;
	}
}

void Nodes::setWebcam(std::optional<std::string> path)
{
	if (std::exchange(names_.webcam, std::move(path)) != names_.webcam && device_)
		publishNames();
}

void Nodes::publishNames()
{
	device_->rename(names_);
	site_.devices->add(identifier(port_), sysfs::cameraTree(device_, site_.group));
}

/* EEXIST if the name has been taken. */
Status Nodes::showNode(NodeKind kind)
{
	const ioctl::NodeName &node = names_[kind];
	if (node.name.empty())
		return fail(EIO, "cannot reserve a node's name in {}", runtimePath("names"));
	if (!isFree(node.name))
		return fail(EEXIST, "another driver has taken {}", node.path());

	TRY(linkAttributes(kind));
	TRY(site_.haveCuse && kind != NodeKind::Mmap ? showCharacterDevice(kind) : showFile(kind));
	if (kind == NodeKind::Video || kind == NodeKind::Mmap)
		addStableLinks(kind);
	return {};
}

Status Nodes::showCharacterDevice(NodeKind kind)
{
	const ioctl::NodeName &node = names_[kind];
	const bool returning = characterDevices_.contains(node.name);
	if (!returning)
		characterDevices_.emplace(
			node.name, TRY(cuse::CharacterDevice::create(site_.loop, node, kind, device_)));

	/* devtmpfs makes the node for a new device, if /dev is one. */
	const std::string path = node.path();
	if (mknod(path.c_str(), S_IFCHR, node.number) != 0 && errno != EEXIST)
		return systemError("cannot create " + path);
	if (struct stat status; lstat(path.c_str(), &status) != 0 || status.st_rdev != node.number)
		return fail(EEXIST, "another driver has taken {}", path);
	TRY(site_.admitGroup(path));

	/* The kernel has not noticed that the camera was away, but udev should grant access again. */
	if (const Status told =
		    returning ? writeFile("/sys/class/cuse/" + node.name + "/uevent", "add") : Status();
	    !told)
		log::debug("{}", told.error().reason);
	return {};
}

const std::shared_ptr<cuse::FileNode> &Nodes::fileOf(NodeKind kind)
{
	std::shared_ptr<cuse::FileNode> &file = files_[kind];
	if (!file)
		file = std::make_shared<cuse::FileNode>(kind, kNodePermissions, site_.group);
	return file;
}

Status Nodes::showFile(NodeKind kind)
{
	const ioctl::NodeName &node = names_[kind];
	const std::shared_ptr<cuse::FileNode> &file = fileOf(kind);
	file->attach(device_);
	site_.files->add(node.name, file);

	const std::string source = fmt::format("{}/{}/{}", site_.runtime.tree(), Site::kFiles, node.name);
	if (mknod(node.path().c_str(), S_IFREG, 0) != 0 ||
	    mount(source.c_str(), node.path().c_str(), nullptr, MS_BIND, nullptr) != 0)
		return systemError("cannot create " + node.path());
	return {};
}

Status Nodes::linkAttributes(NodeKind kind) const
{
	const ioctl::NodeName &node = names_[kind];
	const std::string folder = fmt::format("{}/{}/{}/{}", site_.runtime.tree(), Site::kDevices,
					       identifier(port_), sysfs::nodeDirectory(kind, node.name));
	TRY(link(folder, runtimePath(fmt::format("char/{}:{}", major(node.number), minor(node.number)))));
	return kind == NodeKind::Media ? Status()
				       : link(folder, runtimePath("class/video4linux/" + node.name));
}

/* These cameras have no serial number, so the second of a kind gets its port into its name. */
void Nodes::addStableLinks(NodeKind kind)
{
	const auto add = [&](const std::string &path) {
		std::error_code ignored;
		std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
		return bool(link("../../" + names_[kind].name, path));
	};
	const auto pathOf = [kind](const char *folder, const std::string &name) {
		return fmt::format("{}/{}-video-index{}", folder, name, int(kind));
	};

	/* After a move, the links that programs know follow the node. */
	std::vector<std::string> &links = stableLinks_[kind];
	if (!links.empty()) {
		std::for_each(links.begin(), links.end(), add);
		return;
	}

	constexpr size_t kLongestProduct = 40;
	const usb::Description &description = device_->camera().description();
	const std::string model =
		identifier(fmt::format("usb-{:04x}_{:04x}_{}", description.id.vendor, description.id.product,
				       description.product.substr(0, kLongestProduct)));
	links = { pathOf(kStableLinkFolders[0], device_->busInfo()), pathOf(kStableLinkFolders[1], model) };
	add(links[0]);
	if (!add(links[1]))
		add(links[1] = pathOf(kStableLinkFolders[1], model + "-" + identifier(port_)));
}

void Nodes::withdraw(const std::string &name)
{
	if (name.empty())
		return;
	removeNode(name);
	site_.files->remove(name);
}

void Nodes::hide()
{
	for (const auto &[name, device] : characterDevices_)
		device->attach(nullptr);
	for (const auto &[kind, file] : files_)
		file->attach(nullptr);
	for (const NodeKind kind : ioctl::kNodeKinds)
		withdraw(names_[kind].name);
	site_.devices->remove(identifier(port_));
	stableLinks_.clear();
	device_.reset();
}

} // namespace sn9c::app
