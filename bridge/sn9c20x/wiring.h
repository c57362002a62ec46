// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix_common/serial_port.h"
#include "sensor/sensor.h"

namespace sn9c::bridge::sn9c20x {

/* Where the picture starts after the sync edges. An odd error here swaps the colours. */
struct Start {
	int left = 0;
	int top = 0;
};

/* How gspca comes to believe in a sensor. */
enum class Proof {
	/* By the USB ID alone. */
	None,
	/* The USB ID names it, and it must say who it is. */
	Identity,
	/* It may be behind the USB IDs that name no sensor. */
	Probe,
};

/* What this bridge needs for one sensor. */
struct Wiring {
	const sensor::Recipe &recipe;
	Proof proof = Proof::None;
	Start start;
	Start reducedStart = {};
	/* How far the start moves down when the sensor reads its rows backwards. */
	int flipShift = 0;

	uint8_t address = recipe.sensor.port.address;
	sonix::SerialManner serial = {};
	/* In place of its other framings, during a stream. */
	std::span<const sonix::Framing> liveFramings = {};

	sensor::Port port() const
	{
		sensor::Port moved = recipe.sensor.port;
		moved.address = address;
		return moved;
	}
};

/* In the order of the probe. */
std::span<const Wiring> wirings();
/* The first for a sensor, by its name in any letter case. */
const Wiring *findWiring(std::string_view sensor);

} // namespace sn9c::bridge::sn9c20x
