// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/sn9c20x/rules.h"
#include "bridge/sonix_common/jpeg_quality.h"
#include "sensor/driver.h"

namespace sn9c::bridge::sn9c20x {

/*
 * An SN9C201 or SN9C202 with a sensor attached. It never asks which sensor that is. No source shows how to
 * take the sensor's power away, so it is set up once and runs between streams too.
 */
class Sn9c20xBridge : public Bridge
{
public:
	/* Takes over the registers of a bridge that is set up. The sensor is not yet. */
	Sn9c20xBridge(sonix::Registers registers, const Product &product, const Wiring &wiring,
		      bool upsideDown);
	~Sn9c20xBridge() override;

	Status setUpSensor();

	std::shared_ptr<const Capabilities> capabilities() const override { return caps_; }
	Status resume(const Settings &settings) override;
	Status start(const Mode &mode, const Settings &settings, int alternate) override;
	Status suspend() override;
	Status update(const Mode &mode, const Settings &settings) override;
	std::unique_ptr<Framer> createFramer(const Mode &mode, Framer::Receiver receiver) const override;
	Advice review(Frame &frame) override;
	Result<uint32_t> readRegister(Chip chip, uint32_t address) override;
	Status writeRegister(Chip chip, uint32_t address, uint32_t value) override;

private:
	void adopt(const Mode &mode, const Settings &settings);
	void setStreaming(bool streaming);
	int qualityCeiling() const;
	bool torchOn() const;
	std::array<uint8_t, 4> windowStart() const;

	Status writeGeometry();
	Status writeQuantisers(const sonix::JpegHeader &header);
	Status updateColour();
	Status updateTorch();
	Status updateQuality();
	Status stopVideo();

	sonix::Registers registers_;
	usb::Device &device_;
	const Product &product_;
	const Wiring &wiring_;
	bool upsideDown_;
	PairRules rules_;
	std::shared_ptr<const Capabilities> caps_;

	/* The serial port borrows these two. */
	sensor::Port port_;
	sonix::SerialManner manner_;
	sonix::SerialPort serial_;
	sensor::Driver sensor_;

	bool streaming_ = false;
	/* Of the stream. The flips are those that the sensor is to make. */
	Mode mode_;
	Settings settings_;
	int bytesPerMs_ = 0;
	/* While JPEG is streamed. */
	std::optional<sonix::JpegQuality> quality_;
};

} // namespace sn9c::bridge::sn9c20x
