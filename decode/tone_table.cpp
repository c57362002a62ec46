// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/tone_table.h"

#include <algorithm>
#include <cmath>

namespace sn9c::decode {

namespace {

double limited(double value, double low, double high)
{
	return std::isnan(value) ? 1 : std::clamp(value, low, high);
}

int16_t fixedGain(double gain)
{
	return int16_t(std::lround(limited(gain, 0, 16) * ToneTable::kUnity));
}

} // namespace

void ToneTable::set(const Tone &tone)
{
	red_ = fixedGain(tone.red);
	blue_ = fixedGain(tone.blue);

	const double gamma = limited(tone.gamma, 0.1, 10);
	if (gamma == gamma_)
		return;
	gamma_ = gamma;
	for (size_t level = 0; level < curve_.size(); level++)
		curve_[level] = uint8_t(std::lround(255 * std::pow(double(level) / 255, 1 / gamma)));
}

} // namespace sn9c::decode
