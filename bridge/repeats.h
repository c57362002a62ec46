// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>
#include <bitset>
#include <span>
#include <vector>

namespace sn9c::bridge {

/* Notices a packet that equals the one before it. */
class RepeatDetector
{
public:
	RepeatDetector() { last_.reserve(1024); }

	bool repeats(std::span<const uint8_t> packet)
	{
		if (packet.empty())
			return false;
		const bool same = std::equal(packet.begin(), packet.end(), last_.begin(), last_.end());
		last_.assign(packet.begin(), packet.end());
		return same;
	}

	/* A plain picture has equal packets too, but those hold few different bytes. */
	static bool isVaried(std::span<const uint8_t> packet)
	{
		constexpr size_t kManyValues = 48;
		std::bitset<256> seen;
		for (const uint8_t byte : packet)
			seen.set(byte);
		return seen.count() >= kManyValues;
	}

private:
	std::vector<uint8_t> last_;
};

} // namespace sn9c::bridge
