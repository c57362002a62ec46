// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sensor/sensor.h"

namespace sn9c::sensor {

/* Carries a sensor's data out on its register bus. */
class Driver
{
public:
	Driver(const Sensor &sensor, RegisterBus &bus) : sensor_(sensor), bus_(bus) {}

	/* Stops at the first error. */
	Status send(std::span<const Write> writes);

	/* The last step of the recipe's wake-up. */
	Status activate(const Recipe &recipe);

	/* What the sensor answers where its identity should be. */
	Result<uint16_t> readIdentity();

	/* Sends what differs from the last program, or all of it after forget(). */
	Status run(const Program &program);
	void forget();

	Result<uint32_t> readRegister(uint8_t address);
	Status writeRegister(uint8_t address, uint32_t value);

private:
	Status transfer(const Write &write);
	Result<Write> completed(Write write);
	Write toRegister(uint8_t address, uint32_t value) const;

	const Sensor &sensor_;
	RegisterBus &bus_;
	std::vector<Write> sent_;
	/* The page that is selected, if we know. */
	std::optional<uint8_t> page_;
};

} // namespace sn9c::sensor
