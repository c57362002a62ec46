// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sonix/host.h"
#include "sensor/driver.h"

namespace sn9c::bridge::sonix {

/* An SN9C1xx with a sensor attached. It never asks which sensor that is. */
class SonixBridge : public Bridge
{
public:
	SonixBridge(usb::Device &device, const Pair &pair, const Product &product);
	~SonixBridge() override;

	/* Puts the bridge to rest and returns its ID. */
	Result<uint8_t> reset();
	/* Wakes the sensor as its recipe says, asks who it is, and powers it down again. */
	Result<uint16_t> readSensorIdentity();

	std::shared_ptr<const Capabilities> capabilities() const override { return caps_; }
	Status resume(const Settings &settings) override;
	Status start(const Mode &mode, const Settings &settings, int alternate) override;
	Status suspend() override;
	Status update(const Mode &mode, const Settings &settings) override;
	std::unique_ptr<Framer> createFramer(const Mode &mode, Framer::Receiver receiver) const override;
	Advice review(Frame &frame) override;
	Result<uint32_t> readRegister(bridge::Chip chip, uint32_t address) override;
	Status writeRegister(bridge::Chip chip, uint32_t address, uint32_t value) override;

private:
	enum class Power { Off, SensorAwake, Streaming };

	Setup setup() const { return { *rules_, mode_, settings_.bridge, clockDivider_ }; }
	const sensor::Recipe &recipe() const { return rules_->pair.recipe(); }
	sensor::Program sensorProgram() const;
	Status wake(bool forVideo);
	Status sleep();

	usb::Device &device_;
	std::shared_ptr<const SonixRules> rules_;
	std::shared_ptr<const Capabilities> caps_;
	Registers registers_;
	std::unique_ptr<Host> host_;
	SerialPort serial_;
	sensor::Driver sensor_;

	Power power_ = Power::Off;
	Mode mode_;
	Settings settings_;
	int clockDivider_;
	int packetSize_ = 0;
};

} // namespace sn9c::bridge::sonix
