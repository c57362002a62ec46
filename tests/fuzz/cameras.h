// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/models.h"

namespace sn9c::fuzz {

/* Each kind of frame header, sensor bus and CPiA2 processor. Saved inputs choose by index: add last. */
constexpr std::string_view kModels[] = {
	"sn9c102+tas5110c1b", "sn9c103+ov7630", "sn9c120+mi0360", "stv0672+vv6410", "qx5", "sn9c201+ov9650"
};

/* A still scene, whose frames last from one input to the next: making them is no part of the test. */
inline const sim::Options &simulation()
{
	static const sim::Options options{ .scene = sim::Scene::testChart(), .prerecorded = true };
	static const auto keepers = std::pair(sim::createCamera("sn9c103+ov7630", options).take(),
					      sim::createCamera("qx5", options).take());
	return options;
}

} // namespace sn9c::fuzz
