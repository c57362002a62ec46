// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "sim/sn9c20x/products.h"
#include "sim/sonix/controller.h"
#include "sim/sonix/serial_bus.h"

namespace sn9c::sim::sn9c20x {

/* The first register of the sensor's serial bus. */
constexpr uint16_t kSerialControl = 0x10c0;

class Bridge final : public sonix::Controller
{
public:
	Bridge(const Product &product, const sonix::Board &board, const Oddities &oddities);

	void write(Time now, uint16_t first, std::span<const uint8_t> values) override;
	void read(Time now, uint16_t first, std::span<uint8_t> values) const override;
	/* Also "led" and, where there is one, "torch", which are 1 while they are lit. */
	std::map<std::string, uint16_t> written() const override;

	bool videoOn() const override;
	std::optional<sonix::Shot> shot(double light, Time start) const override;
	sonix::Framing framing() const override;
	std::vector<uint8_t> header(const sonix::Report &report) const override;

private:
	static constexpr size_t kRegisterCount = 0x1200;

	template<size_t Count>
	std::span<const uint8_t, Count> block(uint16_t first) const
	{
		return std::span<const uint8_t, Count>(&registers_[first], Count);
	}

	bool drives(uint8_t pin, bool high) const;
	bool torchLit() const;
	sonix::Drive drive() const;
	std::optional<sonix::Encoding> encodingFor(Size window, int scale) const;
	void describeColourPath(sonix::FrameSettings &settings) const;

	Product product_;
	sonix::SerialBus serial_;
	std::array<uint8_t, kRegisterCount> registers_{};
	std::map<uint16_t, uint8_t> written_;
	std::array<sonix::Quantisers, 2> quantisers_{};
};

} // namespace sn9c::sim::sn9c20x
