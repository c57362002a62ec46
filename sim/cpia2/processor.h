// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "sim/cpia2/cpia2.h"
#include "sim/cpia2/image.h"
#include "sim/cpia2/registers.h"

namespace sn9c::sim::cpia2 {

struct Lamps {
	bool top = false;
	bool bottom = false;
};

/* The video processor and its sensor. It exists only while it has power, so sleep loses its settings. */
class Processor
{
public:
	/* The configuration outlives it. */
	Processor(const Config &config, Time now);

	/* An access to bank 2 at a serial address. Nothing, or false, if nobody answers. */
	std::optional<uint8_t> read(Time now, uint8_t target, uint8_t address);
	bool write(Time now, uint8_t target, uint8_t address, uint8_t value);

	/* The start of a stream switches the effects off until their register is written again. */
	void dropEffects() { effects_ = 0; }

	/* Nothing while it makes no pictures. */
	std::optional<Time> framePeriod() const;
	/* Needs a frame period. The same pointer comes back for as long as the picture is the same. */
	std::shared_ptr<const Image> image(Time now, Lamps lamps);

	void list(std::map<std::string, uint16_t> &out) const;

private:
	enum class State { Booting, Unpatched, Running, Crashed };

	bool isVp4() const { return config_.chip == Chip::Stv0672; }
	void boot(Time now);
	Bank *reach(uint8_t target);
	uint16_t stepRamAddress();
	bool hasQvgaFix() const;
	Rendering rendering(Lamps lamps) const;

	const Config &config_;
	State state_ = State::Booting;
	Time poweredAt_;
	int polls_ = 0;

	Bank registers_;
	Bank sensor_;
	std::map<uint16_t, uint8_t> ram_;
	uint8_t effects_ = 0;

	std::shared_ptr<const Picture> picture_;
	Rendering rendering_;
	std::shared_ptr<const Image> image_;
};

} // namespace sn9c::sim::cpia2
