// SPDX-License-Identifier: GPL-2.0-or-later
/* The values and their order are those of gspca's sn9c20x. */
#include "bridge/sn9c20x/set_up.h"

#include "bridge/sn9c20x/registers.h"
#include "bridge/sn9c20x/wiring.h"

namespace sn9c::bridge::sn9c20x {

namespace {

/* Values for registers that follow each other. Each is a transfer of its own. */
struct Run {
	uint16_t first;
	std::initializer_list<uint8_t> values;
};

constexpr uint8_t kGreenGain = 0x1f;

} // namespace

Status setUp(sonix::Registers &registers, const Product &product)
{
	const Run runs[] = {
		{ 0x1000, { 0x78, 0x40, 0x1c } },
		{ 0x1020, { 0x80 } },
		{ kTransfer, { kTransferOff } },
		{ 0x1067, { 0x40, 0x30, 0x20, 0x10, 0x08 } },
		{ 0x1188, { 0x87 } },
		{ kMeterWindow, { 0, 0, 106, 80 } },
		{ kBalanceWindow, { 0, 0, 80, 60 } },
		{ 0x118a, { 0x04 } },
		{ 0x0395, { 0x04 } },
		{ 0x11b8, { 0x3a } },
		{ 0x118b, { 0x0e } },
		{ 0x10f7, { 0x05, 0x14 } },
		{ 0x10fa, { 0xff } },
		{ 0x10f9, { 0x00 } },
		{ 0x11ba, { 0x0a } },
		{ 0x11a5, { 0x2d, 0x2d, 0x3a, 0x05, 0x04, 0x3f } },
		{ kBalanceLimits, { 0x28, 0xd8, 0x14, 0xec, 0x32, 0xdd, 0x32, 0xdd } },
		{ kFormat, { kFormatAtRest } },
		{ 0x11bc, { 0x40, 0x01, 0xf0, 0x00 } },
		{ kRedGain, { kGreenGain, kGreenGain, kGreenGain, kGreenGain } },
		{ kWindowStart, { 1, 0, 1, 0, 80, 128 } },
		{ kPinOutputs, { 0 } },
		{ kPinLevels, { ledLevels(product) } },
	};

	registers.forget();
	for (const Run &run : runs) {
		uint16_t address = run.first;
		for (const uint8_t value : run.values)
			TRY(registers.write(address++, { value }));
	}

	/* The older sn9c20x driver says that the first command is not acknowledged without this. */
	const Wiring *expected = findWiring(product.sensor);
	return registers.write(
		kSerialPort,
		{ sonix::kSerialTwoWire, uint8_t(expected ? expected->address : 0), 0, 0, 0, 0, 0, 0, 0x03 });
}

/* No control changes the green gains. */
Result<bool> isSetUp(sonix::Registers &registers)
{
	return TRY(registers.read(kGreenGains)) == kGreenGain;
}

uint8_t ledLevels(const Product &product)
{
	return product.traits & kInvertedLed ? 0 : kPinLed;
}

} // namespace sn9c::bridge::sn9c20x
