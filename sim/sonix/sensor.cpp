// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/sensor.h"

#include <algorithm>

namespace sn9c::sim::sonix {

namespace {

/* A sensor of which only the address and the two identity bytes are known. */
class Blind final : public Sensor
{
public:
	explicit Blind(std::optional<uint8_t> address, uint8_t idRegister = 0, uint16_t id = 0)
		: Sensor({ .address = address, .answersInPowerDown = true })
	{
		registers_[idRegister] = id >> 8;
		registers_[idRegister + 1] = id & 0xff;
	}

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

void Sensor::receive(std::span<const uint8_t> bytes)
{
	if (bytes.empty())
		return;
	next_ = bytes[0];
	const size_t width = port_.registerBytes;
	for (size_t at = 1; at + width <= bytes.size(); at += width, next_++) {
		const uint16_t value = width == 2 ? bytes[at] << 8 | bytes[at + 1] : bytes[at];
		written_[next_] = value;
		store(next_, value, at == 1);
	}
}

void Sensor::send(std::span<uint8_t> bytes)
{
	for (size_t at = 0; at < bytes.size(); at++) {
		if (port_.registerBytes == 2 && at % 2 == 0)
			bytes[at] = registers_[next_] >> 8;
		else
			bytes[at] = registers_[next_++];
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
	case Mt9v111:
		return createMicron(type);
	case Ov6650:
	case Ov7630:
	case Ov7648:
	case Ov7660:
	case Soi768:
		return createOmniVision(type);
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
	case Ov7670:
		return std::make_unique<Blind>(0x21, 0x0a, 0x7673);
	case Unknown:
		break;
	}
	return std::make_unique<Blind>(std::nullopt);
}

} // namespace sn9c::sim::sonix
