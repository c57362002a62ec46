// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <optional>
#include <span>

#include "base/geometry.h"
#include "sim/models.h"
#include "usb/device.h"

namespace sn9c::sim::sonix {

/* The SN9C101 behaves as the SN9C102. */
enum class Chip { Sn9c102, Sn9c103, Sn9c102p, Sn9c105, Sn9c110, Sn9c120 };

constexpr bool makesJpeg(Chip chip)
{
	return chip != Chip::Sn9c102 && chip != Chip::Sn9c103;
}

enum class SensorType {
	Adcm1700,
	Gc0307,
	Hv7131d,
	Hv7131r,
	Mi0343,
	Mi0360,
	Mi0360b,
	Mo4000,
	Mt9m001,
	Mt9m001Colour,
	Mt9m111,
	Mt9m112,
	Mt9v011,
	Mt9v111,
	Mt9v112,
	/* The same, at its other address. */
	Mt9v112At48,
	Om6802,
	Ov6650,
	Ov7630,
	Ov7648,
	Ov7660,
	Ov7670,
	Ov9650,
	Ov9655,
	Pas106b,
	Pas202b,
	Po1030,
	Po2030n,
	Soi768,
	Soi968,
	Sp80708,
	Tas5110c1b,
	Tas5110d,
	Tas5130d1b,
	/* No source gives an address, so it answers none. */
	Unknown,
};

struct Product {
	usb::Id id;
	Chip chip;
	SensorType sensor;
	/* The power-down pin is wired the other way round than on other cameras with this sensor. */
	bool invertedPowerDown = false;
};

/* In lower case: a model, a USB ID, or ID+SENSOR for that camera with another sensor in it. */
std::optional<Product> productNamed(std::string_view name);

std::vector<Model> models();

/* Red, green, blue. */
using Rgb = std::array<double, 3>;

/* How a sensor is wired and what lens it has, worked back from the settings that Linux uses with it. */
struct Board {
	Size array;
	/* The bridge's start registers that select the array's first pixel, a blue one. */
	int originX = 0;
	int originY = 0;
	/* The sensor's output for black, which the bridge's offset register has to take away. */
	int pedestal = 0;
	/* The level of the power-down pin at which the sensor runs. */
	bool runsWithPinHigh = false;
	/* The product of seconds and gain at which the scene's white just reaches full scale. */
	Rgb fullExposure{ 1, 1, 1 };
	/* How many times the lens smears each pixel over its neighbours. */
	int softness = 1;
	/* The GPIO pins that light the camera's lamp when they are all high. None if it has no lamp. */
	uint8_t lampPins = 0;
};

Board boardOf(const Product &product);

} // namespace sn9c::sim::sonix
