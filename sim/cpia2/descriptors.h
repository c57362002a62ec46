// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace sn9c::sim::cpia2 {

constexpr uint16_t kRelease = 0x0103;
constexpr uint8_t kStreamEndpoint = 0x81;

/* The isochronous packet size by alternate setting. Setting 0 has no endpoint and 1 has a bulk one. */
constexpr std::array<uint16_t, 8> kPacketSizes{ 0, 0, 128, 384, 640, 768, 896, 1023 };

/* No dump of a real camera's descriptors is known: these hold what the Linux driver relies on. */
std::vector<uint8_t> makeDescriptors(uint16_t product);

} // namespace sn9c::sim::cpia2
