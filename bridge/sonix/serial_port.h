// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix/registers.h"
#include "sensor/bus.h"

namespace sn9c::bridge::sonix {

/* The bridge's I2C and three-wire master, set up for one sensor. */
class SerialPort : public sensor::RegisterBus
{
public:
	SerialPort(Registers &registers, const sensor::Port &port, const sensor::Bus &bus, bool trustErrorBit)
		: registers_(registers), port_(port), bus_(bus), trustErrorBit_(trustErrorBit)
	{}

	Status write(uint8_t address, std::span<const uint8_t> bytes) override;
	Status read(uint8_t address, std::span<uint8_t> bytes) override;
	void wait(std::chrono::milliseconds duration) override { registers_.device().wait(duration); }

private:
	/* Returns the status once the bridge is ready again. */
	Result<uint8_t> command(uint8_t flags, size_t count, std::span<const uint8_t> bytes);

	Registers &registers_;
	const sensor::Port &port_;
	const sensor::Bus &bus_;
	bool trustErrorBit_;
};

/* The control register while no command is given. */
uint8_t idleSerialControl(const sensor::Port &port, const sensor::Bus &bus);

} // namespace sn9c::bridge::sonix
