// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <span>

#include "sim/sonix/products.h"

namespace sn9c::sim::sonix {

/* What the bridge feeds a sensor. */
struct Drive {
	double clockHz = 0;
	/* The frame time in seconds if the bridge makes the sync signals, else 0. */
	double syncPeriod = 0;
	int syncLines = 0;
};

/* What a sensor's registers amount to for one frame. */
struct Readout {
	/* In seconds: the frame, blanking included; one of its lines; and the exposure. */
	double period = 0;
	double line = 0;
	double seconds = 0;
	Rgb gain{ 1, 1, 1 };
	/* Added to every pixel, in 8-bit steps. */
	double offset = 0;
	/* The sensor takes the colour of the light out. */
	bool balanced = false;
	bool mirrored = false;
	bool upsideDown = false;
	bool monochrome = false;
	/* It reads one of so many pixels, in both directions. */
	int skip = 1;
	/* Which of the pixels that it reads comes where the board's first usually does. */
	int left = 0;
	int top = 0;
};

/* The timing of a sensor whose frame grows to hold a longer exposure. */
Readout elasticFrame(double linePeriod, int frameLines, double exposedLines);

/*
 * By what factor a sensor that sets its own exposure changes it after a frame of this mean: most of the
 * error. Nothing if the frame was near enough.
 */
std::optional<double> exposureCorrection(double level);

/* A register file behind a serial port, whose address advances with each register moved. */
class Sensor
{
public:
	struct Port {
		/* None on the three-wire bus. */
		std::optional<uint8_t> address;
		int registerBytes = 1;
		bool readable = true;
		bool answersInPowerDown = false;
	};

	explicit Sensor(const Port &port) : port_(port) {}
	virtual ~Sensor() = default;

	const Port &port() const { return port_; }
	/* A register number, then values. */
	void receive(std::span<const uint8_t> bytes);
	void send(std::span<uint8_t> bytes);
	/* The page, where there are pages, is the high byte of the key. */
	const std::map<uint16_t, uint16_t> &written() const { return written_; }

	/* Nothing while the sensor gives no frames. */
	virtual std::optional<Readout> readout(const Drive &drive) const = 0;
	/* The mean of the frame just made, 1 being full scale, for a sensor that sets its own exposure. */
	virtual void meter(double /* level */) {}

protected:
	using Registers = std::array<uint16_t, 256>;

	/* `first` tells the first register of a transfer from those reached by advancing. */
	virtual void store(uint8_t number, uint16_t value, bool first) = 0;
	virtual uint16_t load(uint8_t number) const { return registers_[number]; }
	virtual int page() const { return 0; }

	/* Two registers of a byte each, the high one first. */
	int word(uint8_t number) const { return registers_[number] << 8 | registers_[number + 1]; }

	Registers registers_{};

private:
	Port port_;
	uint8_t next_ = 0;
	std::map<uint16_t, uint16_t> written_;
};

/* As it is after power-on. */
std::unique_ptr<Sensor> createSensor(SensorType type);

std::unique_ptr<Sensor> createAgilent();
std::unique_ptr<Sensor> createGalaxyCore();
std::unique_ptr<Sensor> createHynix(SensorType type);
std::unique_ptr<Sensor> createLaterOmniVision(SensorType type);
std::unique_ptr<Sensor> createMicron(SensorType type);
std::unique_ptr<Sensor> createOmniVision(SensorType type);
std::unique_ptr<Sensor> createPagedMicron(SensorType type);
std::unique_ptr<Sensor> createPixArt(SensorType type);
std::unique_ptr<Sensor> createPixelPlus(SensorType type);
std::unique_ptr<Sensor> createTasc(SensorType type);
std::unique_ptr<Sensor> createUndocumented(SensorType type);

} // namespace sn9c::sim::sonix
