// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>

#include "sim/scene.h"
#include "sim/sonix/frame.h"

namespace sn9c::sim::sonix {

/* Softens, flips, crops and scales a scene. It redoes only the rows that have changed since last time. */
class Lens
{
public:
	const Picture &project(const std::shared_ptr<const Picture> &scene, const View &view);

private:
	void projectRow(int y, std::span<const int> rows, std::span<const uint16_t> weights);

	std::shared_ptr<const Picture> scene_;
	View view_;
	Picture image_;
	std::vector<uint16_t> sums_;
};

} // namespace sn9c::sim::sonix
