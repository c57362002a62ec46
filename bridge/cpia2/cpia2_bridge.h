// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <map>

#include "bridge/cpia2/rules.h"

namespace sn9c::bridge::cpia2 {

/* Wakes the processor, which takes the chip several tries. */
Status wake(Registers &registers);

/* An STV0672 or STV0676. The sequences are those of Linux's cpia2 driver. */
class Cpia2Bridge : public Bridge
{
public:
	/* The patch is VP4's: a load address, high byte first, and then code. */
	Cpia2Bridge(usb::Device &device, std::shared_ptr<const Cpia2Rules> rules, bool hasLamps,
		    std::vector<uint8_t> patch)
		: device_(device), registers_(device), rules_(std::move(rules)),
		  caps_(std::make_shared<Capabilities>(describe(rules_, hasLamps, device.description()))),
		  patch_(std::move(patch))
	{}
	~Cpia2Bridge() override; // NOLINT(bugprone-exception-escape)

	std::shared_ptr<const Capabilities> capabilities() const override { return caps_; }
	Status resume(const Settings &settings) override;
	Status start(const Mode &mode, const Settings &settings, int alternate) override;
	Status suspend() override;
	Status update(const Mode &mode, const Settings &settings) override;
	std::unique_ptr<Framer> createFramer(const Mode &mode, Framer::Receiver receiver) const override;
	Advice review(Frame &) override { return Advice::None; }
	Result<uint32_t> readRegister(Chip chip, uint32_t address) override;
	Status writeRegister(Chip chip, uint32_t address, uint32_t value) override;

private:
	bool hasLamps() const { return caps_->defaults.bridge.find(V4L2_CID_ILLUMINATORS_1); }
	Status change(Register to, uint8_t value);
	Status prepareCompressor(const Mode &mode);
	Status addressProcessor();
	Status prepareProcessor();
	Status sendPatch();
	Status setLamps(const Controls &controls);
	Status setIdleLamps(const Controls &controls);
	Status setPicture(const Settings &settings);
	Status setFlicker(int mains);
	Status limitLowLightBoost();
	Status switchOffAudio();
	Status setTarget(const Mode &mode, const Settings &settings);
	Status restartCompressor(const Mode &mode, const Settings &settings);
	Status closeEndpoint();
	Result<Register> reach(uint32_t address);

	usb::Device &device_;
	Registers registers_;
	std::shared_ptr<const Cpia2Rules> rules_;
	std::shared_ptr<const Capabilities> caps_;
	std::vector<uint8_t> patch_;

	bool streaming_ = false;
	/* The serial bus points at the sensor, so the processor is out of reach. An error can leave it so. */
	bool addressesSensor_ = false;
	int packetSize_ = 0;
	uint8_t effects_ = 0;

	/* What the camera was last told, if it still knows. */
	std::optional<int> mains_;
	std::optional<uint8_t> lamps_ = 0;
	std::optional<uint8_t> target_;
	/* By the number of the processor's register. */
	std::map<uint8_t, uint8_t> picture_;
};

} // namespace sn9c::bridge::cpia2
