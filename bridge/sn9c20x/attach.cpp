// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sn9c20x/attach.h"

#include "base/log.h"
#include "base/text.h"
#include "bridge/sn9c20x/registers.h"
#include "bridge/sn9c20x/set_up.h"
#include "bridge/sn9c20x/sn9c20x_bridge.h"
#include "bridge/sonix_common/probe.h"

namespace sn9c::bridge::sn9c20x {

namespace {

Result<std::string_view> sensorOfModel(std::string_view model)
{
	const std::vector<std::string_view> parts = split(model, '+');
	const Wiring *wiring = ownsModel(model) && parts.size() == 2 ? findWiring(parts.back()) : nullptr;
	if (!wiring)
		return fail(EINVAL, "'{}' is no {}+SENSOR", model, kChipName);
	return wiring->recipe.sensor.name;
}

struct Probe {
	/* The sensor that has said who it is. */
	const Wiring *found = nullptr;
	std::string answers;
};

/* Asks for one sensor at each of its addresses; or, given no name, for all that gspca probes for. */
Result<Probe> probe(sonix::Registers &registers, std::string_view name)
{
	Probe result;
	for (const Wiring &wiring : wirings()) {
		const sensor::Sensor &sensor = wiring.recipe.sensor;
		if (name.empty() ? wiring.proof != Proof::Probe : sensor.name != name)
			continue;

		/* An address that nobody has is no error here, and shows in the answer. */
		const sensor::Port port = wiring.port();
		sonix::SerialPort serial(registers, { .first = kSerialPort }, port, wiring.serial);
		const uint16_t answer = TRY(sensor::Driver(sensor, serial).readIdentity());
		if (sensor.identity.matches(answer))
			return Probe{ &wiring };
		sonix::noteAnswer(result.answers, sensor, port.address, answer);
	}
	return result;
}

} // namespace

std::vector<KnownCamera> knownCameras()
{
	std::vector<KnownCamera> cameras;
	for (const Product &product : products())
		cameras.push_back({ product.id, kChipName, product.sensor, true, true });
	return cameras;
}

Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options)
{
	const Product &product = *findProduct(device.description().id);
	const bool forced = !options.model.empty();
	const std::string_view name = forced ? TRY(sensorOfModel(options.model)) : product.sensor;

	sonix::Registers registers(device, kRegisterEnd);
	TRY(setUp(registers, product));
	const Probe asked = TRY(probe(registers, name));
	const Error stranger =
		fail(ENOTSUP, "its sensor is none that we drive (asked for {})", asked.answers);

	/* gspca takes most sensors on trust, so a camera that it drives may well give another answer. */
	const Wiring *wiring = asked.found ? asked.found : findWiring(name);
	const bool onTrust = !asked.found && !forced;
	if (onTrust && (!wiring || wiring->proof != Proof::None))
		return stranger;
	if (onTrust && options.takenFromKernel)
		return sonix::backToTheKernel(
			fmt::format("its sensor is not the expected one (asked for {})", asked.answers),
			product.id, kChipName, name);

	auto bridge = std::make_unique<Sn9c20xBridge>(std::move(registers), product, *wiring,
						      product.isUpsideDownIn(options.machine));
	if (const Status status = bridge->setUpSensor(); !status)
		return !asked.found && status.code() == EIO ? stranger : status.error();
	if (onTrust)
		log::info("{}: the sensor does not say who it is (asked for {}); going by the USB ID",
			  device.description().port, asked.answers);
	return std::unique_ptr<Bridge>(std::move(bridge));
}

bool ownsModel(std::string_view model)
{
	const std::string chip = lowerCase(split(model, '+').front());
	return chip == "sn9c201" || chip == "sn9c202";
}

Status checkModel(std::string_view model)
{
	TRY(sensorOfModel(model));
	return {};
}

bool improvise(const usb::Setup &setup, std::span<uint8_t> data)
{
	return sonix::improviseSerial(kSerialPort, setup, data);
}

uint8_t modeBits(const usb::Setup &setup, size_t byte)
{
	const size_t address = setup.value + byte;
	if (setup != sonix::writeRequest(setup.value))
		return 0;
	if (address == kFormat)
		return kFormatEncoding;
	return address == kScale || address == kWindowSize || address == kWindowSize + 1 ? UINT8_MAX : 0;
}

} // namespace sn9c::bridge::sn9c20x
