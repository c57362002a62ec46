// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/table.h"

namespace sn9c::ioctl {

namespace {

std::vector<Ioctl> join(std::initializer_list<std::span<const Ioctl>> groups)
{
	std::vector<Ioctl> table;
	for (const auto group : groups)
		table.insert(table.end(), group.begin(), group.end());
	return table;
}

} // namespace

std::span<const Ioctl> ioctlsOf(NodeKind kind)
{
	static const auto kVideo = join({ bufferIoctls(), formatIoctls(), deviceIoctls(), controlIoctls(),
					  jpegIoctls(), eventIoctls(), statusIoctls(), registerIoctls() });
	static const auto kSubdev = join({ padIoctls(), controlIoctls(), eventIoctls(), statusIoctls() });
	static const auto kSensor = join({ kSubdev, intervalIoctls() });

	switch (kind) {
	case NodeKind::Video:
	case NodeKind::Mmap:
		return kVideo;
	case NodeKind::Sensor:
		return kSensor;
	case NodeKind::Media:
		return mediaIoctls();
	default:
		return kSubdev;
	}
}

} // namespace sn9c::ioctl
