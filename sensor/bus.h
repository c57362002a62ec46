// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>

#include "base/result.h"

/* The wires between a sensor and its host: what a sensor needs of them, and what a host can give. */
namespace sn9c::sensor {

/* The serial port for the registers. */
struct Port {
	uint8_t address;
	int registerBytes = 1;
	bool threeWire = false;
	bool readable = true;
	/* The register that chooses among pages of registers. It is on all of them. */
	std::optional<uint8_t> pageSelect = {};
};

/* Which edges and levels count. */
using Polarities = unsigned;
constexpr Polarities kPixelOnRise = 1 << 0;
constexpr Polarities kLineOnRise = 1 << 1;
constexpr Polarities kFrameOnRise = 1 << 2;
constexpr Polarities kFrameSyncHigh = 1 << 3;
constexpr Polarities kAnyPolarity = kPixelOnRise | kLineOnRise | kFrameOnRise | kFrameSyncHigh;

/* Who makes the timing signals. The sensor does unless these say otherwise. */
using Timing = unsigned;
constexpr Timing kHostSync = 1 << 0;
constexpr Timing kHostPixelClock = 1 << 1;
constexpr Timing kHalfPixelClock = 1 << 2;

/* The bus for the pixels. */
struct Bus {
	/* The master clock, before a program has it divided. */
	int clockMHz;
	Polarities polarities = 0;
	Timing timing = 0;
	int dataBits = 8;
};

struct HostBus {
	std::span<const int> clocksMHz;
	Polarities polarities;
	Timing timing;
	int dataBits;
	bool threeWire;
};

/* A sensor's registers, through whatever host it is on. */
class RegisterBus
{
public:
	virtual ~RegisterBus() = default;
	virtual Status write(uint8_t address, std::span<const uint8_t> bytes) = 0;
	virtual Status read(uint8_t address, std::span<uint8_t> bytes) = 0;
	virtual void wait(std::chrono::milliseconds duration) = 0;
};

} // namespace sn9c::sensor
