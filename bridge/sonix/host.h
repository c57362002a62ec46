// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix/framer.h"
#include "bridge/sonix/registers.h"
#include "bridge/sonix/rules.h"

namespace sn9c::bridge::sonix {

/* Everything that the bridge's registers are computed from. */
struct Setup {
	const SonixRules &rules;
	const Mode &mode;
	const Controls &controls;
	/* What the sensor's program asks for. */
	int clockDivider;

	const Wiring &wiring() const { return rules.pair.wiring(); }
	const sensor::Bus &bus() const { return rules.pair.recipe().bus; }
	const sensor::Sensor &sensor() const { return rules.pair.sensor(); }
	/* Red, blue, green. */
	std::array<uint8_t, 3> gains() const { return rules.gains(controls); }
};

/* What differs between the bridges that send Bayer samples and those that send JPEG. */
class Host
{
public:
	explicit Host(Registers &registers) : registers_(registers) {}
	virtual ~Host() = default;

	/* From any state to idle. Returns the chip's ID. */
	virtual Result<uint8_t> reset() = 0;

	/*
	 * A start is these four. Between them come the sensor's wake writes, its set-up and its late set-up.
	 * After the second the sensor answers.
	 */
	virtual Status powerUp(const Setup &setup, bool forVideo) = 0;
	virtual Status finishPowerUp() { return {}; }
	virtual Status configure(const Setup &setup) = 0;
	virtual Status startVideo(const Setup &setup) = 0;

	/* A stop is these two, with the sensor's stop between them. */
	virtual Status stopVideo() = 0;
	virtual Status powerDown() = 0;

	/*
	 * Writes what has changed: the controls at any time, and the window's start and
	 * the clock while streaming.
	 */
	virtual Status updateControls(const Setup &setup) = 0;
	virtual Status updateStream(const Setup &setup) = 0;

	virtual size_t headroom(const Mode &) const { return 0; }
	/* Turns the frame's raw luma sum into a brightness, and completes its data. */
	virtual Bridge::Advice review(const Setup &setup, Frame &frame, int packetSize) = 0;

protected:
	static std::array<uint8_t, 2> windowStart(const Setup &setup);
	static std::array<uint8_t, 2> windowSize(const Setup &setup);
	/* The polarities and the scale. */
	static uint8_t formatBits(const Setup &setup);

	Registers &registers_;
};

std::unique_ptr<Host> createHost(Registers &registers, const BayerWiring &row, const Chip &chip,
				 const Product &product);
std::unique_ptr<Host> createHost(Registers &registers, const JpegWiring &row, const Chip &chip,
				 const Product &product);

} // namespace sn9c::bridge::sonix
