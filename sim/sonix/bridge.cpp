// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/bridge.h"

#include <algorithm>

namespace sn9c::sim::sonix {

namespace {

constexpr uint16_t kChipId = 0x00;
constexpr uint16_t kSystem = 0x01;
constexpr uint8_t kSystemPowerDown = 0x01;
constexpr uint8_t kSystemInvertPowerDown = 0x02;
constexpr uint8_t kSystemVideo = 0x04;
constexpr uint8_t kSystemFastClock = 0x40;
constexpr uint16_t kGpio = 0x02;
constexpr uint8_t kGpioMicrophone = 0x04;
constexpr uint16_t kRedGain = 0x05;
constexpr uint16_t kBlueGain = 0x06;
constexpr uint16_t kGreenGain = 0x07;
constexpr uint16_t kNibbleGains = 0x10;
constexpr uint16_t kStartX = 0x12;
constexpr uint16_t kStartY = 0x13;
constexpr uint16_t kBlackOffset = 0x14;
constexpr uint16_t kWidth = 0x15;
constexpr uint16_t kHeight = 0x16;
constexpr uint16_t kSensorClock = 0x17;
constexpr uint8_t kSensorClockOn = 0x20;
constexpr uint16_t kFormat = 0x18;
constexpr uint8_t kFormatTakeQuantisers = 0x40;
/* Compresses on the SN9C10x, and selects raw data on the others. */
constexpr uint8_t kFormatEncoding = 0x80;
constexpr uint16_t kTiming = 0x19;
constexpr uint8_t kTimingDriveSyncAndPixelClock = 0x03;
constexpr uint8_t kTimingSlowPixelClock = 0x08;
constexpr uint16_t kSyncWidth = 0x1a;
constexpr uint16_t kSyncHeight = 0x1b;
/* Left, top, right, bottom. */
constexpr uint16_t kMeterWindow = 0x1c;
constexpr uint16_t kGamma = 0x20;
constexpr uint16_t kMatrix = 0x84;
constexpr uint16_t kCellWidth = 0xd2;
constexpr uint16_t kCellHeight = 0xd3;
constexpr uint16_t kClockGate = 0xf1;
constexpr uint16_t kQuantisers = 0x100;

constexpr int kWindowUnit = 16;
constexpr int kCoarseUnit = 32;
constexpr size_t kFifoSize = 2048;
/* Made up: what a camera's own lamp adds to the light. */
constexpr double kLampLight = 0.5;

struct HeaderLayout {
	size_t size;
	size_t flags;
	size_t luma;
	size_t sums;
};

constexpr HeaderLayout kSn9c102Header{ 12, 7, 8, 2 };
constexpr HeaderLayout kSn9c103Header{ 18, 8, 9, 2 };
constexpr HeaderLayout kJpegHeader{ 62, 6, 21, 9 };

uint8_t chipIdOf(Chip chip)
{
	if (!makesJpeg(chip))
		return 0x10;
	return chip == Chip::Sn9c102p || chip == Chip::Sn9c105 ? 0x11 : 0x12;
}

} // namespace

Bridge::Bridge(const Product &product, const Oddities &oddities)
	: Controller(product.sensor, boardOf(product), oddities), chip_(product.chip),
	  serial_(product.chip == Chip::Sn9c102)
{
	registers_[kChipId] = chipIdOf(chip_);
	registers_[kGpio] = chip_ == Chip::Sn9c105 ? kGpioMicrophone : 0;
	registers_[kSensorClock] = 0x04;
	/* sn9c102 runs the sensors that need sync signals without setting these. */
	const bool vga = board_.array.width == 640;
	registers_[kSyncWidth] = vga ? 0x1d : 0x14;
	registers_[kSyncHeight] = vga ? 0x10 : 0x0a;
	std::copy(kStraightGamma.begin(), kStraightGamma.end(), &registers_[kGamma]);
}

void Bridge::write(Time now, uint16_t first, std::span<const uint8_t> values)
{
	if (first == kSerialControl && !serial_.accepts(now))
		return;

	const uint8_t format = registers_[kFormat];
	for (size_t i = 0, number = first; i < values.size() && number < kRegisterCount; i++, number++) {
		written_.set(number);
		if (number != kChipId)
			registers_[number] = values[i];
	}
	if ((format ^ registers_[kFormat]) & kFormatTakeQuantisers)
		std::copy_n(&registers_[kQuantisers], quantisers_.size(), quantisers_.begin());
	if (first == kSerialControl)
		serial_.run(now, std::span(registers_).subspan<kSerialControl, SerialBus::kRegisterCount>(),
			    *sensor_,
			    drive().clockHz > 0 && (sensorPowered() || sensor_->port().answersInPowerDown));
}

bool Bridge::readsBack(size_t number) const
{
	if (makesJpeg(chip_))
		return number < kQuantisers;
	if (chip_ == Chip::Sn9c103)
		return number != kNibbleGains + 1 && number < kGamma + kStraightGamma.size();
	return number < kNibbleGains;
}

void Bridge::read(Time now, uint16_t first, std::span<uint8_t> values) const
{
	size_t number = first;
	for (uint8_t &value : values) {
		value = readsBack(number) ? registers_[number] : 0;
		if (number >= kSerialControl)
			value = serial_.read(now, number - kSerialControl, value);
		number++;
	}
}

std::map<std::string, uint16_t> Bridge::written() const
{
	std::map<std::string, uint16_t> result = writtenToSensor();
	for (size_t number = 0; number < kRegisterCount; number++)
		if (written_[number])
			result[fmt::format("bridge.{:02x}", number)] = registers_[number];
	if (board_.lampPins)
		result["lamp"] = lampOn();
	return result;
}

bool Bridge::videoOn() const
{
	return registers_[kSystem] & kSystemVideo;
}

bool Bridge::clockStopped() const
{
	return makesJpeg(chip_) && registers_[kClockGate] & 1;
}

bool Bridge::buttonWorks() const
{
	return !clockStopped();
}

bool Bridge::microphoneConnected() const
{
	return chip_ != Chip::Sn9c105 || registers_[kGpio] & kGpioMicrophone;
}

bool Bridge::sensorPowered() const
{
	const uint8_t system = registers_[kSystem];
	const bool pin = bool(system & kSystemPowerDown) != bool(system & kSystemInvertPowerDown);
	return pin == board_.runsWithPinHigh;
}

bool Bridge::lampOn() const
{
	return board_.lampPins && (registers_[kGpio] & board_.lampPins) == board_.lampPins;
}

Drive Bridge::drive() const
{
	const uint8_t clock = registers_[kSensorClock];
	if (!(clock & kSensorClockOn) || clockStopped())
		return {};

	const double systemHz =
		(makesJpeg(chip_) ? 24e6 : 12e6) * (registers_[kSystem] & kSystemFastClock ? 2 : 1);
	if (makesJpeg(chip_))
		return { systemHz / std::max(clock & 0x1f, 1) };

	const uint8_t timing = registers_[kTiming];
	const int fixedRate = clock >> 2 & 3;
	Drive result{ fixedRate ? 6e6 * (1 << fixedRate) : systemHz / std::max(timing >> 4, 2) };

	const Size sync{ (registers_[kSyncWidth] & 0x3f) * kCoarseUnit,
			 (registers_[kSyncHeight] & 0x1f) * kCoarseUnit };
	if ((timing & kTimingDriveSyncAndPixelClock) == kTimingDriveSyncAndPixelClock &&
	    sync.covers(board_.array)) {
		result.syncLines = sync.height;
		result.syncPeriod =
			double(sync.area()) * (timing & kTimingSlowPixelClock ? 2 : 1) / result.clockHz;
	}
	return result;
}

std::optional<Shot> Bridge::shot(double light, Time start) const
{
	const Rect window{ registers_[kStartX], registers_[kStartY],
			   (registers_[kWidth] & 0x3f) * kWindowUnit,
			   (registers_[kHeight] & 0x1f) * kWindowUnit };
	const int scale = 1 << std::min(registers_[kFormat] >> 4 & 3, 2);
	auto shot = expose(drive(), window, scale, light + (lampOn() ? kLampLight : 0), start);
	if (!shot || !sensorPowered())
		return std::nullopt;

	shot->settings.black -= registers_[kBlackOffset];
	/* The JPEG bridges have a filter for them. */
	if (!makesJpeg(chip_))
		shot->settings.imperfections.hotPixels = oddities_.hotPixels.value_or(0);
	describeColourPath(shot->settings);
	return shot;
}

/*
 * gspca_sonixj adds a stray byte after a packet that ends in FF. That would spoil a large share of all
 * frames, so real bridges are taken not to send such packets.
 */
Framing Bridge::framing() const
{
	return { .fifoSize = kFifoSize, .headerFirst = !makesJpeg(chip_), .holdsBackFf = true };
}

std::vector<uint8_t> Bridge::header(const Report &report) const
{
	const bool jpeg = makesJpeg(chip_);
	const HeaderLayout &layout = jpeg                     ? kJpegHeader
				     : chip_ == Chip::Sn9c103 ? kSn9c103Header
							      : kSn9c102Header;
	std::vector<uint8_t> header = blankHeader(layout.size, layout.flags, report);
	for (size_t i = 0; i < layout.sums; i++) {
		header[layout.luma + 2 * i + jpeg] = report.luma[i] & 0xff;
		header[layout.luma + 2 * i + !jpeg] = report.luma[i] >> 8;
	}
	return header;
}

void Bridge::describeColourPath(FrameSettings &settings) const
{
	if (chip_ == Chip::Sn9c102) {
		const auto gain = [](int nibble) { return 1 + (nibble & 0x0f) / 8.0; };
		const double green = gain(registers_[kNibbleGains + 1]);
		settings.bridgeGain = { gain(registers_[kNibbleGains] >> 4), green, green,
					gain(registers_[kNibbleGains]) };
		settings.gamma = kStraightGamma;
	} else {
		const auto gain = [&](uint16_t number) { return sevenBitGain(registers_[number]); };
		const double red = gain(kRedGain), green = gain(kGreenGain), blue = gain(kBlueGain);
		/*
		 * An owner measured that an SN9C103 lays its gains out for a mosaic
		 * that starts with green.
		 */
		if (chip_ == Chip::Sn9c103 && !oddities_.gainsByColour)
			settings.bridgeGain = { green, red, blue, green };
		else
			settings.bridgeGain = { blue, green, green, red };
		std::copy_n(&registers_[kGamma], settings.gamma.size(), settings.gamma.begin());
	}

	const bool encodingBit = registers_[kFormat] & kFormatEncoding;
	if (!makesJpeg(chip_)) {
		const auto edge = [&](int i, int mask) {
			return (registers_[kMeterWindow + i] & mask) * kCoarseUnit;
		};
		const int left = edge(0, 0x07);
		const int top = edge(1, 0x07);
		settings.meter = { left, top, edge(2, 0x1f) - left, edge(3, 0x0f) - top };
		settings.encoding = encodingBit ? Encoding::Huffman : Encoding::Raw;
		return;
	}

	settings.rawSkipsGamma = true;
	settings.metering = Metering::Grid;
	settings.meter = { 0, 0, registers_[kCellWidth] * 2, registers_[kCellHeight] * 2 };
	settings.encoding = encodingBit ? Encoding::Raw : Encoding::Jpeg;
	settings.quantisers = quantisers_;
	describeMatrix(std::span(registers_).subspan<kMatrix, 21>(), settings);
}

} // namespace sn9c::sim::sonix
