// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/capabilities.h"

#include "bridge/sonix_common/limits.h"

namespace sn9c::bridge::sonix {

namespace {

constexpr std::array kHuffmanLevels{ 0, 1 };
constexpr std::array kJpegLevels{ 40, 85 };

void addGains(Controls &controls, const Chip &chip)
{
	const int most = chip.hasWideGains() ? 127 : 15;
	const int unity = chip.hasWideGains() ? 32 : 0;
	for (const uint32_t id :
	     { uint32_t(V4L2_CID_RED_BALANCE), kCidGreenBalance, uint32_t(V4L2_CID_BLUE_BALANCE) })
		controls.add({ id, 0, most, unity });
	/* Added to all three. */
	controls.add({ V4L2_CID_GAIN, 0, most - unity, 0 });
}

void addOwn(Capabilities &caps, const BayerWiring &, const Product &)
{
	caps.encodings = { Encoding::Huffman, Encoding::Bayer };
	caps.qualityLevels = kHuffmanLevels;
	caps.defaults.bridge.add({ V4L2_CID_JPEG_COMPRESSION_QUALITY, 0, 1, kHuffmanLevels[1] });
}

void addOwn(Capabilities &caps, const JpegWiring &row, const Product &product)
{
	caps.encodings = { Encoding::Jpeg, Encoding::Bayer };
	caps.qualityLevels = kJpegLevels;

	Controls &controls = caps.defaults.bridge;
	controls.add({ V4L2_CID_JPEG_COMPRESSION_QUALITY, 25, 90, kJpegLevels[1] });
	controls.add({ V4L2_CID_BRIGHTNESS, 0, 255, kNeutralBrightness });
	controls.add({ V4L2_CID_CONTRAST, 0, 127, 20 });
	controls.add({ V4L2_CID_SATURATION, 0, 40, kNeutralSaturation });
	controls.add({ V4L2_CID_GAMMA, 0, 40, kNeutralGamma });
	controls.add({ V4L2_CID_SHARPNESS, 0, 255, row.tuning.sharpness });
	if (row.lampOf(product))
		controls.add({ V4L2_CID_ILLUMINATORS_1, 0, 1, 0 });
}

} // namespace

Capabilities describe(std::shared_ptr<const SonixRules> rules, const Product &product,
		      const usb::Description &description)
{
	const Pair &pair = rules->pair;
	const sensor::Sensor &sensor = pair.sensor();

	Capabilities caps;
	caps.bridgeName = pair.chip->name;
	caps.sensorName = sensor.name;
	caps.array = sensor.array;
	caps.sizes = { sensor.array, { 320, 240 }, { 160, 120 } };
	if (sensor.array == sensor::kCif)
		caps.sizes.insert(caps.sizes.end() - 1, { 176, 144 });
	caps.mostIntervals = kListedIntervals;
	caps.packetSizes = usablePacketSizes(description);

	caps.defaults.sensor.add(pair.recipe().controls);
	addGains(caps.defaults.bridge, *pair.chip);
	std::visit([&](const auto *row) { addOwn(caps, *row, product); }, pair.row);

	caps.lumaTarget = kLumaTarget;
	caps.balancesWhite = pair.recipe().balancesWhite;
	caps.upsideDown = pair.wiring().upsideDown;

	caps.bridgeRegisters = { kRegisterCount };
	if (!sensor.port.threeWire)
		caps.sensorRegisters = { 256, unsigned(sensor.port.registerBytes) };
	caps.gainFiles = { kCidGreenBalance };
	if (pair.chip->hasWideGains())
		caps.gainFiles.insert(caps.gainFiles.end(), { V4L2_CID_RED_BALANCE, V4L2_CID_BLUE_BALANCE });
	caps.hasRegisterFiles = caps.hasButton = true;
	caps.buttonCode = 1;
	caps.rules = std::move(rules);
	return caps;
}

} // namespace sn9c::bridge::sonix
