// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/runtime.h"
#include "cuse/character_device.h"
#include "cuse/file_system.h"

namespace sn9c::app {

/* What the nodes of all cameras have in common. */
struct Site {
	/* Mounts the daemon's file system. */
	static Result<std::unique_ptr<Site>> create(std::shared_ptr<EventLoop> loop, const Runtime &runtime);
	~Site();

	std::shared_ptr<EventLoop> loop;
	const Runtime &runtime;
	bool haveCuse;
	gid_t group;
	/* The real sysfs, whatever is mounted over its folders. */
	std::shared_ptr<UniqueFd> sysfs;

	std::shared_ptr<cuse::FileSystem> fileSystem = nullptr;
	std::shared_ptr<sysfs::Directory> devices = nullptr, files = nullptr;
};

/* The six nodes of one USB port. Their numbers are kept while its camera is away. */
class Nodes
{
public:
	/* The video number is taken if it is free. Those in `avoid` are left for other cameras. */
	Nodes(Site &site, std::string port, int videoNumber, const std::vector<int> &avoid);
	~Nodes();

	const ioctl::NodeNames &names() const { return names_; }
	std::string attributeFolder() const;

	Status show(const std::shared_ptr<ioctl::Device> &device);
	void hide();

private:
	bool reserve(ioctl::NodeKind kind, int number);
	Status showCharacterDevice(const std::shared_ptr<ioctl::Device> &device, ioctl::NodeKind kind);
	Status showFile(const std::shared_ptr<ioctl::Device> &device, ioctl::NodeKind kind);
	Status showAttributes(const std::shared_ptr<ioctl::Device> &device);
	void addStableLinks(const ioctl::Device &device, const usb::Description &description) const;

	Site &site_;
	std::string port_;
	ioctl::NodeNames names_;
	std::map<ioctl::NodeKind, std::shared_ptr<cuse::CharacterDevice>> characterDevices_;
};

} // namespace sn9c::app
