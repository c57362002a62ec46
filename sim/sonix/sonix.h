// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <functional>

#include "sim/models.h"
#include "sim/sonix/controller.h"
#include "sim/sonix/descriptors.h"

namespace sn9c::sim::sonix {

/* Makes a bridge and its sensor as they are after a reset. */
using PowerOn = std::function<std::unique_ptr<Controller>()>;

/* A camera around a bridge of any family. The options must have a scene. */
std::unique_ptr<Camera> createCamera(const Layout &layout, PowerOn powerOn, const Options &options,
				     const Oddities &oddities);

/* One with an SN9C1xx. */
std::unique_ptr<Camera> createCamera(const Product &product, const Options &options,
				     const Oddities &oddities);

} // namespace sn9c::sim::sonix
