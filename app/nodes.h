// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/site.h"
#include "cuse/character_device.h"

namespace sn9c::app {

/* The six nodes of one USB port. Their numbers are kept while its camera is away. */
class Nodes
{
public:
	struct Wishes {
		/* That of the video node, from which the others count too; -1 for none. */
		int number;
		/* Where to count from without one, or if it is taken. */
		int lowest;
		/* The video numbers that are left for other cameras. */
		std::vector<int> avoid;
	};

	Nodes(Site &site, std::string port, Wishes wishes);
	~Nodes();

	const ioctl::NodeNames &names() const { return names_; }
	std::string attributeFolder() const;

	Status show(const std::shared_ptr<ioctl::Device> &device);
	void hide();

	/* Moves those nodes aside whose names the kernel has since given to a device of its own. */
	Status yieldToKernel();
	void setWebcam(std::optional<std::string> path);

private:
	bool isFree(const std::string &name) const;
	bool reserve(ioctl::NodeKind kind, int number);
	void reserveFrom(ioctl::NodeKind kind, int lowest);
	Status moveAside(ioctl::NodeKind kind);
	void withdraw(const std::string &name);

	Status showNode(ioctl::NodeKind kind);
	Status showCharacterDevice(ioctl::NodeKind kind);
	const std::shared_ptr<cuse::FileNode> &fileOf(ioctl::NodeKind kind);
	Status showFile(ioctl::NodeKind kind);
	Status linkAttributes(ioctl::NodeKind kind) const;
	void publishNames();
	void addStableLinks(ioctl::NodeKind kind);

	Site &site_;
	std::string port_;
	Wishes wishes_;
	ioctl::NodeNames names_;

	/* These outlast an unplug and a move, for the sake of open files and of containers. */
	std::map<std::string, std::shared_ptr<cuse::CharacterDevice>> characterDevices_;
	std::map<ioctl::NodeKind, std::shared_ptr<cuse::FileNode>> files_;

	/* While a camera is shown. */
	std::shared_ptr<ioctl::Device> device_;
	std::map<ioctl::NodeKind, std::vector<std::string>> stableLinks_;
};

} // namespace sn9c::app
