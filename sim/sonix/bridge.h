// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <bitset>

#include "sim/sonix/controller.h"
#include "sim/sonix/serial_bus.h"

namespace sn9c::sim::sonix {

/* The first register of the sensor's serial bus. */
constexpr uint16_t kSerialControl = 0x08;

/* An SN9C1xx. */
class Bridge final : public Controller
{
public:
	Bridge(const Product &product, const Oddities &oddities);

	void write(Time now, uint16_t first, std::span<const uint8_t> values) override;
	void read(Time now, uint16_t first, std::span<uint8_t> values) const override;
	std::map<std::string, uint16_t> written() const override;

	bool videoOn() const override;
	bool buttonWorks() const override;
	bool microphoneConnected() const override;

	std::optional<Shot> shot(double light, Time start) const override;
	Framing framing() const override;
	std::vector<uint8_t> header(const Report &report) const override;

private:
	static constexpr size_t kRegisterCount = 0x180;

	bool readsBack(size_t number) const;
	bool clockStopped() const;
	bool sensorPowered() const;
	bool lampOn() const;
	Drive drive() const;
	void describeColourPath(FrameSettings &settings) const;

	Chip chip_;
	SerialBus serial_;
	std::array<uint8_t, kRegisterCount> registers_{};
	std::bitset<kRegisterCount> written_;
	Quantisers quantisers_{};
};

} // namespace sn9c::sim::sonix
