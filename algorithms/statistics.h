// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <optional>

#include "decode/corrections.h"
#include "decode/samples.h"

namespace sn9c::algorithms {

/* A colour with a channel at this level or above may have been brighter than the camera can say. */
constexpr int kClippedLevel = 245;

/* How many zones have each level. */
using Histogram = std::array<uint16_t, 256>;

/* What one frame shows, as the camera sent it. */
struct Statistics {
	/* A colour for each zone of the picture. */
	decltype(decode::Samples::colours) zones;
	/* Of the luma in the middle of the picture and around it, and of each zone's brightest channel. */
	Histogram centre{}, surround{}, peaks{};
	decode::NoiseProfile noise{}, chromaNoise{};
};

/* Makes the statistics of a stream's frames. It keeps the last one's samples, to see what noise changes. */
class StatisticsGatherer
{
public:
	void restart() { previous_.reset(); }
	Statistics gather(const decode::Samples &samples, bool ycbcr);

private:
	std::optional<decode::Samples> previous_;
};

} // namespace sn9c::algorithms
