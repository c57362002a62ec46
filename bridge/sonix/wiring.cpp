// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/wiring.h"

#include "base/text.h"

namespace sn9c::bridge::sonix {

std::vector<Pair> pairsOf(const Chip &chip)
{
	std::vector<Pair> pairs;
	if (chip.makesJpeg()) {
		for (const JpegWiring &row : jpegWirings())
			pairs.push_back({ &chip, &row });
		return pairs;
	}
	for (const BayerWiring &row : bayerWirings()) {
		if (row.only.value_or(chip.family) == chip.family)
			pairs.push_back({ &chip, &row });
	}
	return pairs;
}

std::optional<Pair> findPair(const Chip &chip, std::string_view sensor)
{
	for (const Pair &pair : pairsOf(chip)) {
		if (lowerCase(pair.sensor().name) == lowerCase(sensor))
			return pair;
	}
	return std::nullopt;
}

} // namespace sn9c::bridge::sonix
