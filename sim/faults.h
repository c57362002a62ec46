// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/camera.h"
#include "sim/oddities.h"

namespace sn9c::sim {

enum class DescriptorLie { None, NoVideo, Huge, Tiny, Reversed, OneSetting, Malformed };

struct LightChange {
	double factor;
	Time after;
};

/* What is wrong with one camera; docs/simulator.md explains each. Times are in milliseconds. */
struct Faults : Oddities {
	Number lostPacket;
	Number shortPacket;
	Number corruptPacket;
	Number repeatPacket;
	Number falseHeader;
	Number slowStart;

	Number stall;
	Number timeout;
	bool i2cBusy = false;
	Number bandwidth;
	Number bandwidthFor;
	bool bandwidthEnomem = false;
	bool fullSpeed = false;

	DescriptorLie descriptors = DescriptorLie::None;
	bool hostileProduct = false;

	Number unplug;
	Number unplugAfter;
	Number unplugStreaming;
	Number unplugCount;
	Number replug;
	Number replugCount;
	Number resetAfter;
	Number resetIdle;
	Number freezeAfter;
	Number button;
	/* In the order of their times. */
	std::vector<LightChange> lights;
};

/* The faults of each camera, from a list of [CAMERA:]NAME[=VALUE]. */
Result<std::vector<Faults>> parseFaults(const std::vector<std::string> &texts, size_t cameras);

/*
 * What a high-speed camera says of itself on a full-speed port. No dump of that is known, so this is the
 * least change that USB 2.0 demands.
 */
std::vector<uint8_t> atFullSpeed(std::vector<uint8_t> descriptors);

std::vector<uint8_t> falsify(std::vector<uint8_t> descriptors, DescriptorLie lie);

} // namespace sn9c::sim
