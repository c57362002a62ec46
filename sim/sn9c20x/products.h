// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/models.h"
#include "sim/sonix/products.h"

/* The SN9C201, and the SN9C202, which adds a microphone. All but the bridge is shared with sim/sonix/. */
namespace sn9c::sim::sn9c20x {

struct Product {
	usb::Id id;
	sonix::SensorType sensor;
	/* The LED is lit while its pin is low. */
	bool invertedLed = false;
	bool hasTorch = false;
};

std::vector<Model> models();

/* By a model's name or a USB ID. Null if it is of another family. The options must have a scene. */
std::unique_ptr<Camera> createCamera(std::string_view name, const Options &options, const Oddities &oddities);

} // namespace sn9c::sim::sn9c20x
