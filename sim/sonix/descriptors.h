// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <vector>

#include "sim/sonix/products.h"

namespace sn9c::sim::sonix {

constexpr int kVideoInterface = 0;
constexpr int kVideoAlternates = 9;
constexpr int kAudioControlInterface = 1;
constexpr int kAudioStreamInterface = 2;
constexpr uint8_t kAudioEndpoint = 0x84;

size_t videoPacketSize(Chip chip, int alternate);
/* Empty without a microphone. */
std::vector<int> sampleRates(Chip chip);
std::vector<uint8_t> descriptorsOf(const Product &product);

} // namespace sn9c::sim::sonix
