// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/sensor.h"

#include <algorithm>
#include <cmath>

namespace sn9c::sim::sonix {

namespace {

/* Where a sensor's own exposure control settles, and how near is near enough. */
constexpr double kTargetLevel = 0.28;
constexpr double kTolerance = 1.06;

/* A sensor of which nothing is known. */
class Blind final : public Sensor
{
public:
	Blind() : Sensor({}) {}

	std::optional<Readout> readout(const Drive &) const override { return std::nullopt; }

private:
	void store(uint8_t, uint16_t, bool) override {}
};

} // namespace

Readout elasticFrame(double linePeriod, int frameLines, double exposedLines)
{
	return { std::max<double>(frameLines, exposedLines + 1) * linePeriod, linePeriod,
		 exposedLines * linePeriod };
}

std::optional<double> exposureCorrection(double level)
{
	const double error = std::clamp(kTargetLevel / std::max(level, 1e-6), 1 / 8.0, 8.0);
	if (error < kTolerance && error > 1 / kTolerance)
		return std::nullopt;
	return std::pow(error, 0.7);
}

void Sensor::receive(std::span<const uint8_t> bytes)
{
	if (bytes.empty())
		return;
	next_ = bytes[0];
	const size_t width = port_.registerBytes;
	for (size_t at = 1; at + width <= bytes.size(); at += width, next_++) {
		const uint16_t value = width == 2 ? bytes[at] << 8 | bytes[at + 1] : bytes[at];
		written_[page() << 8 | next_] = value;
		store(next_, value, at == 1);
	}
}

void Sensor::send(std::span<uint8_t> bytes)
{
	for (size_t at = 0; at < bytes.size(); at++) {
		if (port_.registerBytes == 2 && at % 2 == 0)
			bytes[at] = load(next_) >> 8;
		else
			bytes[at] = load(next_++);
	}
}

std::unique_ptr<Sensor> createSensor(SensorType type)
{
	using enum SensorType;

	switch (type) {
	case Adcm1700:
		return createAgilent();
	case Gc0307:
		return createGalaxyCore();
	case Hv7131d:
	case Hv7131r:
		return createHynix(type);
	case Mi0343:
	case Mi0360:
	case Mi0360b:
	case Mt9m001:
	case Mt9m001Colour:
	case Mt9v011:
	case Mt9v111:
		return createMicron(type);
	case Mt9m111:
	case Mt9m112:
	case Mt9v112:
	case Mt9v112At48:
		return createPagedMicron(type);
	case Ov6650:
	case Ov7630:
	case Ov7648:
		return createOmniVision(type);
	case Ov7660:
	case Ov7670:
	case Ov9650:
	case Ov9655:
	case Soi768:
	case Soi968:
		return createLaterOmniVision(type);
	case Pas106b:
	case Pas202b:
		return createPixArt(type);
	case Po1030:
	case Po2030n:
		return createPixelPlus(type);
	case Tas5110c1b:
	case Tas5110d:
	case Tas5130d1b:
		return createTasc(type);
	case Mo4000:
	case Om6802:
	case Sp80708:
		return createUndocumented(type);
	case Unknown:
		break;
	}
	return std::make_unique<Blind>();
}

} // namespace sn9c::sim::sonix
