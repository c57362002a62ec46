// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/camera.h"
#include "sim/oddities.h"
#include "sim/sonix/frame.h"
#include "sim/sonix/sensor.h"

namespace sn9c::sim::sonix {

/* The vendor requests. */
constexpr uint8_t kReadType = 0xc1;
constexpr uint8_t kReadRequest = 0x00;
constexpr uint8_t kWriteType = 0x41;
constexpr uint8_t kWriteRequest = 0x08;

/* A frame, as the registers of the bridge and the sensor describe it. */
struct Shot {
	Time period;
	/* The part of the period in which the window's lines are read. */
	Time reading;
	/* The size of the sensor's array as it is read out, which the scene fills. */
	Size array;
	FrameSettings settings;
};

/* How a bridge puts frames into packets. */
struct Framing {
	size_t fifoSize;
	/* A header comes right before a frame's data, and not right after. */
	bool headerFirst = false;
	bool headerStartsPacket = false;
	/* No packet of JPEG data ends in FF. */
	bool holdsBackFf = false;
	/* Disabling video only keeps the packets back: the frame goes on into the FIFO. */
	bool pauses = false;
};

/* What a header says of the frame before it. */
struct Report {
	std::array<uint16_t, 9> luma{};
	int coarseness = 0;
	bool overflowed = false;
	/* These two are of the frame that is being read. */
	unsigned counter = 0;
	Encoding encoding = Encoding::Raw;
};

/* A bridge of any family: its registers, the sensor behind them, and what the two are set up to do. */
class Controller
{
public:
	virtual ~Controller() = default;

	virtual void write(Time now, uint16_t first, std::span<const uint8_t> values) = 0;
	virtual void read(Time now, uint16_t first, std::span<uint8_t> values) const = 0;
	/* As Camera::registers(). */
	virtual std::map<std::string, uint16_t> written() const = 0;

	virtual bool videoOn() const = 0;
	virtual bool buttonWorks() const { return true; }
	virtual bool microphoneConnected() const { return true; }

	/* The next frame, or nothing if the sensor gives none. */
	virtual std::optional<Shot> shot(double light, Time start) const = 0;
	virtual Framing framing() const = 0;
	virtual std::vector<uint8_t> header(const Report &report) const = 0;

	Sensor &sensor() { return *sensor_; }

protected:
	Controller(SensorType sensor, const Board &board, const Oddities &oddities);

	/*
	 * All of a shot that is the sensor's and the light's doing. The window is that of the bridge's
	 * registers, before scaling.
	 */
	std::optional<Shot> expose(const Drive &drive, Rect window, int scale, double light,
				   Time start) const;
	std::map<std::string, uint16_t> writtenToSensor() const;

	/* The marker, the flags at their offset, and zeros. */
	static std::vector<uint8_t> blankHeader(size_t size, size_t flagsAt, const Report &report);
	/* From the registers, which are laid out alike wherever there is a colour matrix. */
	static void describeMatrix(std::span<const uint8_t, 21> registers, FrameSettings &settings);
	static double sevenBitGain(uint8_t code) { return 0.5 + (code & 0x7f) / 64.0; }

	Oddities oddities_;
	Board board_;
	std::unique_ptr<Sensor> sensor_;

private:
	Imperfections imperfections(const Readout &readout, int scale, Time start) const;
};

} // namespace sn9c::sim::sonix
