// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <chrono>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "base/controls.h"
#include "base/geometry.h"
#include "base/interval.h"
#include "sensor/bus.h"

/*
 * A sensor is one header of constant data: a Sensor, and a Recipe for each way of running it, with a pure
 * function from its settings to register values. It knows nothing of hosts; each host has a table of the
 * recipes that it runs. Register numbers that have no name are undocumented, and hold what the Linux drivers
 * put in them.
 */
namespace sn9c::sensor {

/* Of V4L2_CID_EXPOSURE, on every sensor. */
constexpr std::chrono::microseconds kExposureUnit(100);

constexpr Size kVga{ 640, 480 };
constexpr Size kSxga{ 1280, 1024 };
constexpr Size kCif{ 352, 288 };

/* One transfer to a register and those that follow it. */
struct Write {
	constexpr Write(uint8_t first, std::initializer_list<int> values, uint8_t pauseMs = 0)
		: address(first), settleMs(pauseMs)
	{
		for (const int value : values)
			data.at(count++) = value;
	}

	/* The same write, for which the driver first selects this page unless it is selected. */
	constexpr Write onPage(uint8_t number) const
	{
		Write paged = *this;
		paged.page = std::optional(number);
		return paged;
	}

	/*
	 * The same write to one register, for which the driver first reads these bits,
	 * to leave them as they are.
	 */
	constexpr Write keeping(uint16_t bits) const
	{
		Write partial = *this;
		partial.kept = bits;
		return partial;
	}

	bool operator==(const Write &) const = default;

	uint8_t address;
	uint8_t settleMs;
	uint8_t count = 0;
	std::array<uint8_t, 4> data{};
	std::optional<uint8_t> page;
	uint16_t kept = 0;
};

/* To 16-bit registers. */
constexpr Write word(uint8_t address, int value, uint8_t pauseMs = 0)
{
	return { address, { value >> 8, value }, pauseMs };
}

constexpr Write words(uint8_t address, int first, int second)
{
	return { address, { first >> 8, first, second >> 8, second } };
}

/* The sensor is there if these bits of what it answers have this value. */
struct Identity {
	uint8_t address = 0;
	/* 0 for a sensor that is known by the camera's USB ID alone. */
	int bytes = 0;
	uint16_t mask = 0;
	uint16_t value = 0;
	/* What brings that register into reach. */
	std::span<const Write> select = {};

	constexpr bool matches(uint16_t answer) const { return (answer & mask) == value; }
};

struct Sensor {
	/* In lower case this is its part of a model's name. */
	std::string_view name;
	Size array;
	Port port;
	Identity identity = {};
	/* Makes the sensor take over what a program has written. */
	std::span<const Write> commit = {};
};

/* How a divider makes a frame last longer. Blank lines leave the picture's lines as fast as they were. */
enum class Slowing { ByClock, ByBlankLines };

/* One way of reading the array out. */
struct Readout {
	Size size;
	/* The frame interval is the unit times one of the dividers, which rise. */
	Interval unit;
	std::span<const int> dividers;
	/* The picture's lines and the blank ones. */
	int frameLines;
	/* What chooses it, if the recipe has two. */
	std::span<const Write> writes = {};
	Slowing slowing = Slowing::ByClock;

	double lineTime(int divider) const
	{
		return unit.seconds() * (slowing == Slowing::ByClock ? divider : 1) / frameLines;
	}
	int dividerFor(Interval interval) const;
};

/* For a sensor that is slowed by its master clock. */
inline constexpr int kClockDividers[] = { 1, 2, 3, 4, 6, 8, 12, 15 };
/* The same, where a host can make no odd share of the clock. */
inline constexpr int kEvenDividers[] = { 1, 2, 4, 6, 8, 12 };
/* For a readout that is slow to begin with. */
inline constexpr int kFewDividers[] = { 1, 2, 3, 4 };

/* The law of a gain that counts sixteenths, and doubles every 16 steps. */
constexpr double doublingGain(int steps)
{
	return (1 + steps % 16 / 16.0) * (1 << steps / 16);
}

/* Factors for red and blue, green being 1. */
struct Balance {
	double red = 1;
	double blue = 1;

	bool operator==(const Balance &) const = default;
};

struct Request {
	const Readout &readout;
	const Controls &controls;
	/* One of the readout's. */
	int divider;
	/* What the host cannot do with gains of its own. A sensor may give some or none of it. */
	Balance balance = {};

	double period() const { return readout.unit.seconds() * divider; }
	double lineTime() const { return readout.lineTime(divider); }
	double exposure() const
	{
		return std::chrono::duration<double>(controls[V4L2_CID_EXPOSURE] * kExposureUnit).count();
	}
	/* The exposure in whole lines, from 1 to the most that the registers hold. */
	int exposedLines(int most) const { return std::clamp<int>(exposure() / lineTime(), 1, most); }
	/* For a sensor that cannot expose for longer than a frame: the request, slowed to make room. */
	Request slowedForExposure() const;
};

/* What a request comes to. After the start only the writes that have changed are sent. */
struct Program {
	std::vector<Write> writes;
	/* Seconds of exposure times gain, as well as the gain curve is known. */
	double sensitivity = 0;
	/* By how much the host is to divide the master clock. */
	int clockDivider = 1;
	/* The part of the request's balance that the sensor gives. */
	Balance balance = {};

	Program onPage(uint8_t number) const;
};

/* How a sensor is run. The Linux drivers' recipes for one sensor differ by host, and must not be mixed. */
struct Recipe {
	const Sensor &sensor;
	Bus bus;

	/* Before the host finishes its power-up; then the set-up; then after the host's own; and to stop. */
	std::span<const Write> wake = {};
	std::span<const Write> init = {};
	std::span<const Write> lateInit = {};
	std::span<const Write> stop = {};
	/*
	 * gspca reads so many bytes from register 0 before the set-up, and says that
	 * this activates the sensor.
	 */
	int wakeRead = 0;

	/* Of every pixel; and of fewer across the same view, if the sensor can do that. */
	Readout readout;
	std::optional<Readout> reduced = {};
	/* The array's rows that lie above what the reduced readout shows. */
	int reducedTop = 0;

	std::span<const Control> controls;
	Program (*program)(const Request &);
	/* The sensor takes the colour of the light out by itself, well enough to need no help. */
	bool balancesWhite = false;
	bool monochrome = false;
};

/* EINVAL, saying what does not match, unless the host can give the sensor its bus. */
Status negotiate(const Recipe &recipe, const HostBus &host);

} // namespace sn9c::sensor
