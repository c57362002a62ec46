// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "ioctl/table.h"

namespace sn9c::ioctl {

/* One pad of the sub-device behind a handle, in its TRY or its ACTIVE state. */
class Pad
{
public:
	static Result<Pad> find(Call &call, uint32_t which, uint32_t index);

	std::vector<uint32_t> codes() const;
	std::vector<camera::SizeRange> sizes() const;

	camera::PadFormat format() const;
	Status setFormat(const camera::PadFormat &format);

	/* EINVAL for a target that the pad lacks, or that cannot be set. */
	Result<Rect> selection(uint32_t target) const;
	Status setSelection(uint32_t target, const Rect &wanted, camera::Adjust adjust);

private:
	enum class Role { SensorSource, Sink, BridgeSource, ScalerSource };

	Pad(Call &call, bool active, Role role);

	const camera::StageRules &rules() const;
	Status store();

	Call &call_;
	bool active_;
	Role role_;
	camera::Entity entity_;
	camera::BridgeRules bridgeRules_;
	camera::ScalerRules scalerRules_;
	/* The sensor has no stage of its own: its one format is that of the bridge's sink. */
	camera::Stage stage_;
};

} // namespace sn9c::ioctl
