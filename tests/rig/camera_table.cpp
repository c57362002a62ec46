// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the driver's catalog: USB ID, bridge, sensor or "-", whether we drive it, and whether gspca does. */
#include <fmt/format.h>

#include "bridge/catalog.h"

using namespace sn9c;

int main() // NOLINT(bugprone-exception-escape)
{
	for (const bridge::KnownCamera &camera : bridge::knownCameras())
		fmt::print("{} {} {} {:d} {:d}\n", usb::toString(camera.id), camera.bridge,
			   camera.sensor.empty() ? "-" : camera.sensor, camera.driven, camera.inKernel);
	return 0;
}
