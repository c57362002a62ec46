// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace sn9c::sim {

/*
 * The faults that lie inside a camera: ways in which a real one may differ from the model, and with which
 * the Linux drivers cope. docs/simulator.md explains each.
 */
struct Oddities {
	using Number = std::optional<uint32_t>;

	Number padding;
	Number missingBytes;
	Number missingRows;
	Number noise;

	/* SONiX. */
	Number hotPixels;
	Number flicker;
	Number lamp;
	Number strainCodes;
	bool gainsByColour = false;
	bool upsideDown = false;

	/* CPiA2. */
	Number slowWake;
	bool refuseMask = false;
	bool refuseCall = false;
	bool deafAsleep = false;
};

/* Pads or cuts a frame's data. In a JPEG frame that is what comes before the end marker. */
void alterEnd(std::vector<uint8_t> &frame, bool jpeg, const Oddities &oddities);

} // namespace sn9c::sim
