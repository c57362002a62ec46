// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <linux/videodev2.h>

#include "camera/camera.h"
#include "ioctl/node.h"

namespace sn9c::ioctl {

/* The controls that one node shows: a sub-device's own, or on a video node all that are not hidden. */
class ControlView
{
public:
	struct Entry {
		uint32_t id;
		/* Empty for the heading of a control class. */
		std::optional<camera::Entity> entity;
	};

	ControlView(const camera::Camera &camera, NodeKind kind);

	/* In the order of their ids. */
	std::span<const Entry> entries() const { return entries_; }
	const Entry *find(uint32_t id) const;

	v4l2_query_ext_ctrl describe(const Entry &entry) const;
	int value(const Entry &entry) const;
	v4l2_event event(const Entry &entry, uint32_t changes) const;

private:
	const camera::Camera &camera_;
	std::vector<Entry> entries_;
};

/* Whether an automatic among these controls has taken one of them over. */
bool overruled(const Controls &controls, uint32_t id);

/* The text of a menu's item, or null. */
const char *menuItem(uint32_t id, uint32_t index);

/* The value that switches a control on or off. That is 1 or 0, except in some menus. */
int switchValue(uint32_t id, bool on);

/* The id of the control that v4l2-ctl prints under this name, if any camera can have it. */
std::optional<uint32_t> controlId(std::string_view name);

} // namespace sn9c::ioctl
