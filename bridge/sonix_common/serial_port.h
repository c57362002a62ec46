// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix_common/registers.h"
#include "sensor/bus.h"

namespace sn9c::bridge::sonix {

constexpr uint8_t kSerialTwoWire = 0x80;

/* What differs between the bridges' serial ports. */
struct SerialMaster {
	/* The address of its control register, which the others follow. */
	uint16_t first;
	/* Whether a write fails if the bridge reports that it was not acknowledged. */
	bool trustErrorBit = false;
	/* Whether a command that is never reported done counts as done. */
	bool mayStayBusy = false;
};

/* Writes of this many bytes to this register are sent otherwise than the sensor's others. */
struct Framing {
	uint8_t address;
	uint8_t bytes;
	bool fast;
	uint8_t trailer;
};

/* How commands are sent to one sensor. */
struct SerialManner {
	/* 400 kHz rather than 100. */
	bool fast = false;
	/* The undocumented last byte of a command. */
	uint8_t trailer = 0x10;
	std::span<const Framing> others = {};
};

/* The bridge's I2C and three-wire master, set up for one sensor. */
class SerialPort : public sensor::RegisterBus
{
public:
	SerialPort(Registers &registers, const SerialMaster &master, const sensor::Port &port,
		   const SerialManner &manner)
		: registers_(registers), master_(master), port_(port), manner_(manner)
	{}

	Status write(uint8_t address, std::span<const uint8_t> bytes) override;
	Status read(uint8_t address, std::span<uint8_t> bytes) override;
	void wait(std::chrono::milliseconds duration) override { registers_.device().wait(duration); }

private:
	/* Returns the status once the bridge is ready again. */
	Result<uint8_t> command(uint8_t flags, size_t count, std::span<const uint8_t> bytes);

	Registers &registers_;
	SerialMaster master_;
	const sensor::Port &port_;
	const SerialManner &manner_;
};

/* The control register while no command is given. */
uint8_t idleSerialControl(const sensor::Port &port, const SerialManner &manner);

/*
 * What an idle port with that control register answers to a read; false for a
 * request that is not about it.
 */
bool improviseSerial(uint16_t first, const usb::Setup &setup, std::span<uint8_t> data);

} // namespace sn9c::bridge::sonix
