// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/attach.h"

#include "base/log.h"
#include "base/text.h"
#include "bridge/sonix/sonix_bridge.h"
#include "bridge/sonix_common/probe.h"

namespace sn9c::bridge::sonix {

namespace {

Result<Pair> parseModel(std::string_view model)
{
	const std::vector<std::string_view> parts = split(model, '+');
	const Chip *chip = findChip(parts.front());
	if (!chip || parts.size() != 2)
		return fail(EINVAL, "'{}' is no SN9C1xx BRIDGE+SENSOR", model);
	if (const std::optional<Pair> pair = findPair(*chip, parts.back()))
		return *pair;
	return fail(EINVAL,
		    "'{}' is no SN9C1xx BRIDGE+SENSOR: no source says how to run that sensor on the {}",
		    model, chip->name);
}

Result<std::unique_ptr<SonixBridge>> pairUp(usb::Device &device, const Product &product, const Pair &pair)
{
	TRY(sensor::negotiate(pair.recipe(), pair.chip->bus));
	return std::make_unique<SonixBridge>(device, pair, product);
}

/* Those that can be asked, the likeliest first, because a stranger's wake-up may upset a sensor. */
std::vector<Pair> candidates(const Product &product)
{
	std::vector<Pair> result;
	for (const Pair &pair : pairsOf(*product.chip)) {
		if (pair.sensor().identity.bytes)
			result.push_back(pair);
	}
	if (product.sensor.empty())
		return result;

	const auto rank = [&](const Pair &pair) {
		return pair.sensor().name == product.sensor          ? 0
		       : pair.wiring().standsInFor == product.sensor ? 1
								     : 2;
	};
	std::stable_sort(result.begin(), result.end(),
			 [&](const Pair &a, const Pair &b) { return rank(a) < rank(b); });
	return result;
}

/* An idle data line reads as all ones or all zeros. */
bool isSilence(uint16_t answer)
{
	return answer == 0 || answer == 0xff || answer == 0xffff;
}

Result<Pair> detectSensor(usb::Device &device, const Product &product, bool takenFromKernel)
{
	const std::optional<Pair> expected = findPair(*product.chip, product.sensor);
	if (expected && !expected->sensor().identity.bytes)
		return *expected;

	std::string answers;
	bool silent = true;
	for (const Pair &pair : candidates(product)) {
		const sensor::Sensor &sensor = pair.sensor();
		const std::unique_ptr<SonixBridge> bridge = TRY(pairUp(device, product, pair));
		TRY(bridge->reset());
		const uint16_t answer = TRY(bridge->readSensorIdentity());
		if (sensor.identity.matches(answer))
			return pair;

		silent &= isSilence(answer);
		noteAnswer(answers, sensor, sensor.port.address, answer);
	}

	/* gspca never reads most of these sensors, so a camera that it drives may well not answer. */
	if (expected && silent) {
		if (takenFromKernel)
			return backToTheKernel("no sensor answers", product.id, product.chip->name,
					       product.sensor);
		log::info("{}: no sensor answers; going by the USB ID, it is the {}",
			  device.description().port, product.sensor);
		return *expected;
	}
	return fail(ENOTSUP, "its sensor is none that we drive{} (asked for {})",
		    product.sensor.empty() || expected ? ""
						       : fmt::format(", probably the {}", product.sensor),
		    answers);
}

} // namespace

Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options)
{
	const std::string &forcedModel = options.model;
	const Product &product = *findProduct(device.description().id);
	const Pair pair = TRY(forcedModel.empty() ? detectSensor(device, product, options.takenFromKernel)
						  : parseModel(forcedModel));

	std::unique_ptr<SonixBridge> bridge = TRY(pairUp(device, product, pair));
	const uint8_t id = TRY(bridge->reset());
	if (id != pair.chip->id && forcedModel.empty())
		return fail(ENOTSUP,
			    "its bridge has the ID {:02x}, and an {} has {:02x}; --force-model names another",
			    id, pair.chip->name, pair.chip->id);
	return std::unique_ptr<Bridge>(std::move(bridge));
}

Status checkModel(std::string_view model)
{
	TRY(parseModel(model));
	return {};
}

bool improvise(const usb::Setup &setup, std::span<uint8_t> data)
{
	return improviseSerial(kSerialControl, setup, data);
}

uint8_t modeBits(const usb::Setup &setup, size_t byte)
{
	constexpr uint8_t kScaleAndEncoding = 0xb0;
	const size_t address = setup.value + byte;
	if (setup != writeRequest(setup.value))
		return 0;
	if (address == kFormat)
		return kScaleAndEncoding;
	return address == kWindowSize || address == kWindowSize + 1 ? UINT8_MAX : 0;
}

} // namespace sn9c::bridge::sonix
