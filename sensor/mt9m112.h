// SPDX-License-Identifier: GPL-2.0-or-later
/* Micron MT9M112, which both gspca and Linux's mt9m111 run as they do the MT9M111. */
#pragma once

#include "sensor/mt9m111.h"

namespace sn9c::sensor::mt9m112 {

using namespace micron;
using namespace micron::soc;

inline constexpr Sensor kSensor{ "MT9M112", kSxga, kPagedPort, { kVersion, 2, 0xffff, 0x148c, kSelectCore } };
inline constexpr Recipe kOnSn9c201 = mt9m111::onSn9c201(kSensor);

} // namespace sn9c::sensor::mt9m112
