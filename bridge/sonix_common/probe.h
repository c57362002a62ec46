// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/text.h"
#include "sensor/sensor.h"
#include "usb/device.h"

/* What the owner is told when a probe has not found the sensor. */
namespace sn9c::bridge::sonix {

/* Adds to a list such as "OV7630 at 21: ffff, HV7131R at 11: 00". */
inline void noteAnswer(std::string &answers, const sensor::Sensor &askedFor, uint8_t address, uint16_t answer)
{
	answers += fmt::format("{}{} at {:02x}: {:0{}x}", answers.empty() ? "" : ", ", askedFor.name, address,
			       answer, 2 * askedFor.identity.bytes);
}

/* For a camera that we could only take on trust, while a kernel driver is known to want it. */
inline Error backToTheKernel(std::string_view why, usb::Id id, std::string_view chip, std::string_view sensor)
{
	return fail(ENOTSUP,
		    "{}, so it goes back to its kernel driver; to try ours, give --force-model {}={}+{}", why,
		    usb::toString(id), lowerCase(chip), lowerCase(sensor));
}

} // namespace sn9c::bridge::sonix
