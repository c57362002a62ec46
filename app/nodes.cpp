// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/nodes.h"

#include <filesystem>

#include <fcntl.h>
#include <grp.h>
#include <sys/mount.h>
#include <sys/sysmacros.h>

#include "base/algorithm.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "ioctl/locate.h"
#include "sysfs-shim/camera_tree.h"
#include "sysfs-shim/mirror.h"
#include "sysfs-shim/view.h"

namespace sn9c::app {

namespace {

using ioctl::NodeKind;

constexpr mode_t kPermissions = 0660;
constexpr char kDevices[] = "devices";
constexpr char kFiles[] = "nodes";

/* The kinds of name. A name has a device number of its own, so daemons cannot clash over numbers. */
constexpr const char *kStems[] = { "video", "v4l-subdev", "media" };

size_t stemOf(NodeKind kind)
{
	if (kind == NodeKind::Video || kind == NodeKind::Mmap)
		return 0;
	return kind == NodeKind::Media ? 2 : 1;
}

std::shared_ptr<UniqueFd> openRealSysfs()
{
	/* A detached copy of the mount, without what is mounted below it. */
	auto root =
		std::make_shared<UniqueFd>(open_tree(AT_FDCWD, "/sys", OPEN_TREE_CLONE | OPEN_TREE_CLOEXEC));
	if (!*root)
		root->reset(open("/sys", O_PATH | O_CLOEXEC));
	return root;
}

Status link(const std::string &target, const std::string &path)
{
	if (symlink(target.c_str(), path.c_str()) != 0)
		return systemError("cannot create " + path);
	return {};
}

} // namespace

Result<std::unique_ptr<Site>> Site::create(std::shared_ptr<EventLoop> loop, const Runtime &runtime)
{
	const struct group *video = getgrnam("video");
	std::unique_ptr<Site> site(new Site{ std::move(loop), runtime, cuse::CharacterDevice::available(),
					     video ? video->gr_gid : 0, openRealSysfs() });

	const auto shared = std::make_shared<UniqueFd>(open(sysfs::kRuntimeDirectory, O_PATH | O_CLOEXEC));
	const auto root = std::make_shared<sysfs::Directory>();
	root->add(sysfs::kClassView, sysfs::mirror({ { shared, "class" }, { site->sysfs, "class" } }));
	root->add(sysfs::kCharView, sysfs::mirror({ { shared, "char" }, { site->sysfs, "dev/char" } }));
	site->devices = root->addDirectory(kDevices);
	site->files = root->addDirectory(kFiles);
	site->fileSystem = TRY(cuse::FileSystem::mount(site->loop, root, runtime.tree(), runtime.name()));
	return site;
}

Site::~Site()
{
	if (fileSystem)
		fileSystem->stop();
}

Nodes::Nodes(Site &site, std::string port, int videoNumber, const std::vector<int> &avoid)
	: site_(site), port_(std::move(port))
{
	if (videoNumber >= 0 && !reserve(NodeKind::Video, videoNumber))
		log::error("{}: /dev/video{} is taken; using the next free number", port_, videoNumber);

	/* The limit is never reached unless the runtime folder is broken, and then show() says so. */
	constexpr int kHighestNumber = 9999;
	for (const NodeKind kind : ioctl::kNodeKinds) {
		for (int number = 0; names_[kind].name.empty() && number <= kHighestNumber; number++) {
			if (stemOf(kind) != 0 || !contains(avoid, number))
				reserve(kind, number);
		}
	}
}

Nodes::~Nodes()
{
	hide();
	for (const auto &[kind, device] : characterDevices_)
		device->stop();
	for (const NodeKind kind : ioctl::kNodeKinds)
		site_.runtime.unreserve(names_[kind].name);
}

bool Nodes::reserve(NodeKind kind, int number)
{
	const ioctl::NodeName node{ kStems[stemOf(kind)] + std::to_string(number),
				    makedev(ioctl::kMajor,
					    ioctl::kFirstMinor + number * std::size(kStems) + stemOf(kind)) };
	if (exists(node.path()))
		return false;

	/* In a container the kernel may have a node that /dev does not show. */
	for (const char *folder : { "class/video4linux/", "class/cuse/", "bus/media/devices/" }) {
		if (faccessat(site_.sysfs->get(), (folder + node.name).c_str(), F_OK, 0) == 0)
			return false;
	}

	if (!site_.runtime.reserve(node.name))
		return false;
	names_[kind] = node;
	return true;
}

std::string Nodes::attributeFolder() const
{
	return runtimePath("class/video4linux/" + names_[NodeKind::Video].name);
}

/* The video node comes last, so that whoever waits for it finds the others. */
Status Nodes::show(const std::shared_ptr<ioctl::Device> &device)
{
	for (const NodeKind kind : ioctl::kNodeKinds) {
		if (names_[kind].name.empty())
			return fail(EIO, "cannot reserve a node's name in {}", sysfs::kRuntimeDirectory);
	}

	TRY(showAttributes(device));
	TRY(showFile(device, NodeKind::Mmap));
	for (const NodeKind kind :
	     { NodeKind::Sensor, NodeKind::Bridge, NodeKind::Scaler, NodeKind::Media, NodeKind::Video })
		TRY(site_.haveCuse ? showCharacterDevice(device, kind) : showFile(device, kind));
	addStableLinks(*device, device->camera().description());
	return {};
}

Status Nodes::showCharacterDevice(const std::shared_ptr<ioctl::Device> &device, NodeKind kind)
{
	const ioctl::NodeName &node = names_[kind];
	const bool returning = characterDevices_.contains(kind);
	if (!returning)
		characterDevices_.emplace(kind,
					  TRY(cuse::CharacterDevice::create(site_.loop, node, kind, device)));
	characterDevices_[kind]->attach(device);

	/* devtmpfs makes the node for a new device, if /dev is one. */
	const std::string path = node.path();
	if (mknod(path.c_str(), S_IFCHR, node.number) != 0 && errno != EEXIST)
		return systemError("cannot create " + path);
	if (struct stat status; lstat(path.c_str(), &status) != 0 || status.st_rdev != node.number)
		return fail(EEXIST, "another driver has taken {}", path);
	if (chown(path.c_str(), 0, site_.group) != 0 || chmod(path.c_str(), kPermissions) != 0)
		return systemError("cannot set the permissions of " + path);

	/* The kernel has not noticed that the camera was away, but udev should grant access again. */
	if (const Status told =
		    returning ? writeFile("/sys/class/cuse/" + node.name + "/uevent", "add") : Status();
	    !told)
		log::debug("{}", told.error().reason);
	return {};
}

Status Nodes::showFile(const std::shared_ptr<ioctl::Device> &device, NodeKind kind)
{
	const ioctl::NodeName &node = names_[kind];
	const auto file = std::make_shared<cuse::FileNode>(device, kind, kPermissions, site_.group);
	if (file->mappable())
		device->setPageCache(site_.fileSystem->pageCache(*file));
	site_.files->add(node.name, file);

	const std::string source = fmt::format("{}/{}/{}", site_.runtime.tree(), kFiles, node.name);
	if (mknod(node.path().c_str(), S_IFREG, 0) != 0 ||
	    mount(source.c_str(), node.path().c_str(), nullptr, MS_BIND, nullptr) != 0)
		return systemError("cannot create " + node.path());
	return {};
}

Status Nodes::showAttributes(const std::shared_ptr<ioctl::Device> &device)
{
	site_.devices->add(identifier(port_), sysfs::cameraTree(device, site_.group));
	for (const NodeKind kind : ioctl::kNodeKinds) {
		const ioctl::NodeName &node = names_[kind];
		const std::string folder =
			fmt::format("{}/{}/{}/{}", site_.runtime.tree(), kDevices, identifier(port_),
				    sysfs::nodeDirectory(kind, node.name));
		TRY(link(folder,
			 runtimePath(fmt::format("char/{}:{}", major(node.number), minor(node.number)))));
		if (kind != NodeKind::Media)
			TRY(link(folder, runtimePath("class/video4linux/" + node.name)));
	}
	return {};
}

/* These cameras have no serial number, so the second of a kind gets its port into its name. */
void Nodes::addStableLinks(const ioctl::Device &device, const usb::Description &description) const
{
	constexpr size_t kLongestProduct = 40;
	const std::string model =
		identifier(fmt::format("usb-{:04x}_{:04x}_{}", description.id.vendor, description.id.product,
				       description.product.substr(0, kLongestProduct)));

	for (const NodeKind kind : { NodeKind::Video, NodeKind::Mmap }) {
		const auto add = [&](const char *folder, const std::string &name) {
			std::error_code ignored;
			std::filesystem::create_directories(folder, ignored);
			return bool(link("../../" + names_[kind].name,
					 fmt::format("{}/{}-video-index{}", folder, name, int(kind))));
		};
		add(kStableLinkFolders[0], device.busInfo());
		if (!add(kStableLinkFolders[1], model))
			add(kStableLinkFolders[1], model + "-" + identifier(port_));
	}
}

void Nodes::hide()
{
	for (const auto &[kind, device] : characterDevices_)
		device->attach(nullptr);
	for (const NodeKind kind : ioctl::kNodeKinds) {
		if (!names_[kind].name.empty())
			removeNode(names_[kind].name);
		site_.files->remove(names_[kind].name);
	}
	site_.devices->remove(identifier(port_));
}

} // namespace sn9c::app
