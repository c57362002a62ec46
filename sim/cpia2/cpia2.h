// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <memory>

#include "sim/camera.h"
#include "sim/oddities.h"
#include "sim/scene.h"

namespace sn9c::sim::cpia2 {

enum class Chip { Stv0672, Stv0676 };
enum class Sensor { Vv6410, Vv6500 };

constexpr uint16_t kVendor = 0x0553;
constexpr uint16_t kProductStv0672 = 0x0100;
constexpr uint16_t kProductStv0676 = 0x0140;
/* An STV0676 with two lamps on its port pins. */
constexpr uint16_t kProductQx5 = 0x0151;

struct Config {
	Chip chip = Chip::Stv0676;
	Sensor sensor = Sensor::Vv6500;
	uint16_t product = kProductStv0676;
	std::shared_ptr<Scene> scene;
	/* Multiplies the light that falls on the scene. */
	double light = 1;
	Oddities oddities = {};
};

/* The configuration must have a scene. */
std::unique_ptr<Camera> createCamera(Config config);

} // namespace sn9c::sim::cpia2
