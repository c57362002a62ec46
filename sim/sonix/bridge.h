// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <bitset>

#include "sim/camera.h"
#include "sim/oddities.h"
#include "sim/sonix/frame.h"
#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

/* The vendor requests, and the register that reports on the sensor's serial bus. */
constexpr uint8_t kReadType = 0xc1;
constexpr uint8_t kReadRequest = 0x00;
constexpr uint8_t kWriteType = 0x41;
constexpr uint8_t kWriteRequest = 0x08;
constexpr uint16_t kSerialControl = 0x08;
constexpr uint8_t kSerialReady = 0x04;

/* The bridge's registers, the sensor behind them, and what the two are set up to do. */
class Bridge
{
public:
	struct Shot {
		Time period;
		/* The part of the period in which the window's lines are read. */
		Time reading;
		FrameSettings settings;
	};

	Bridge(const Product &product, const Oddities &oddities);

	void write(Time now, uint16_t first, std::span<const uint8_t> values);
	void read(Time now, uint16_t first, std::span<uint8_t> values) const;
	std::map<std::string, uint16_t> written() const;

	bool videoOn() const;
	bool buttonWorks() const;
	bool microphoneConnected() const;

	/* The next frame, or nothing if the sensor gives none. */
	std::optional<Shot> shot(double light, Time start = {}) const;
	Size array() const { return board_.array; }
	Sensor &sensor() { return *sensor_; }

private:
	static constexpr size_t kRegisterCount = 0x180;

	bool readsBack(size_t number) const;
	bool clockStopped() const;
	bool sensorPowered() const;
	bool lampOn() const;
	Drive drive() const;
	void runSerialCommand(Time now);
	Imperfections imperfections(const Readout &readout, const View &view, Time start) const;
	void describeColourPath(FrameSettings &settings) const;

	Chip chip_;
	Oddities oddities_;
	Board board_;
	std::unique_ptr<Sensor> sensor_;
	std::array<uint8_t, kRegisterCount> registers_{};
	std::bitset<kRegisterCount> written_;
	Quantisers quantisers_{};

	Time serialDone_{};
	bool serialError_ = false;
	std::array<uint8_t, 5> serialInput_{};
};

} // namespace sn9c::sim::sonix
