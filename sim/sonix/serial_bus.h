// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/camera.h"
#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

/* In the first of the bus's registers. */
constexpr uint8_t kSerialReady = 0x04;

/* The bridge's end of the sensor's serial bus. Every bridge has the same eight registers for it. */
class SerialBus
{
public:
	/* The command, the sensor's address, five bytes of data, and one that is undocumented. */
	static constexpr size_t kRegisterCount = 8;
	using Command = std::span<const uint8_t, kRegisterCount>;

	/* The SN9C102 raises the error bit after a good read, too. */
	explicit SerialBus(bool readsRaiseError = false) : readsRaiseError_(readsRaiseError) {}

	/* False while the last command runs. One that comes then is lost, and raises the error bit. */
	bool accepts(Time now);
	/* A sensor that is not awake does not answer. */
	void run(Time now, Command command, Sensor &sensor, bool awake);
	/* What a register reads as. Those beyond the bus's own read as they were written. */
	uint8_t read(Time now, size_t index, uint8_t written) const;

private:
	bool readsRaiseError_;
	Time done_{};
	bool error_ = false;
	std::array<uint8_t, 5> input_{};
};

} // namespace sn9c::sim::sonix
