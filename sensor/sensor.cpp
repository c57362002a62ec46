// SPDX-License-Identifier: GPL-2.0-or-later
#include "sensor/sensor.h"

#include <cmath>

#include "base/algorithm.h"

namespace sn9c::sensor {

int Readout::dividerFor(Interval interval) const
{
	return std::max<int>(std::lround(interval.seconds() / unit.seconds()), dividers.front());
}

Request Request::slowedForExposure() const
{
	/* The slack keeps an exposure of one whole frame, rounded to the control's unit, in that frame. */
	const int needed = std::ceil(exposure() / readout.unit.seconds() - 0.02);
	return { readout, controls, std::clamp(needed, divider, readout.dividers.back()), balance };
}

Program Program::onPage(uint8_t number) const
{
	Program paged = *this;
	for (Write &write : paged.writes)
		write = write.onPage(number);
	return paged;
}

Status negotiate(const Recipe &recipe, const HostBus &host)
{
	const std::string_view name = recipe.sensor.name;
	const Bus &bus = recipe.bus;
	if (recipe.sensor.port.threeWire && !host.threeWire)
		return fail(EINVAL, "the {} needs a three-wire port", name);
	if (!contains(host.clocksMHz, bus.clockMHz))
		return fail(EINVAL, "the bridge cannot make the {}'s clock", name);
	if (bus.polarities & ~host.polarities)
		return fail(EINVAL, "the bridge cannot follow the {}'s sync polarity", name);
	if (bus.timing & ~host.timing)
		return fail(EINVAL, "the bridge cannot make the {}'s sync signals", name);
	if (bus.dataBits > host.dataBits)
		return fail(EINVAL, "the {} needs {} data lines and the bridge has {}", name, bus.dataBits,
			    host.dataBits);
	return {};
}

} // namespace sn9c::sensor
