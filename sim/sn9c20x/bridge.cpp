// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * No data sheet is public. The registers are those that gspca_sn9c20x and the older microdia driver give a
 * meaning; the rest are stored and do nothing.
 */
#include "sim/sn9c20x/bridge.h"

#include <algorithm>

#include "sim/sonix/encoders.h"

namespace sn9c::sim::sn9c20x {

using sonix::Encoding;

namespace {

constexpr uint16_t kPinLevels = 0x1006;
constexpr uint16_t kPinsDriven = 0x1007;
constexpr uint8_t kPinLed = 0x20;
constexpr uint8_t kPinTorch = 0x40;
constexpr uint16_t kTransfer = 0x1061;
constexpr uint8_t kTransferOn = 0x02;

constexpr uint16_t kFormat = 0x10e0;
constexpr uint8_t kFormatKind = 0x03;
constexpr uint8_t kKindJpeg = 0;
constexpr uint8_t kKindRaw = 1;
constexpr uint8_t kKindTiles = 3;
/*
 * gspca inverts these two after it has loaded new quantisers. That there are two sets, and which bit is
 * which, is an assumption: the only one under which both drivers' tables end up in use.
 */
constexpr uint8_t kFormatSetInUse = 0x04;
constexpr uint8_t kFormatSetWritten = 0x08;
constexpr uint8_t kFormatQuantisersWritable = 0x20;
constexpr uint16_t kMatrix = 0x10e1;
/* A quarter of the width and half the height of what the colour path works on, and their high bits. */
constexpr uint16_t kColourWidth = 0x10fc;
constexpr uint16_t kColourHeight = 0x10fe;
constexpr uint16_t kColourSizeHigh = 0x10ff;
constexpr uint16_t kQuantisers = 0x1100;

/* Two bytes each, low byte first. */
constexpr uint16_t kStartX = 0x1180;
constexpr uint16_t kStartY = 0x1182;
constexpr uint16_t kWidth = 0x1184;
constexpr uint16_t kHeight = 0x1185;
constexpr Size kWindowUnit{ 16, 8 };
/* An assumption: that this bit of the drivers' start-up gives the sensor its clock. */
constexpr uint16_t kSensorClock = 0x1188;
constexpr uint8_t kSensorClockOn = 0x80;
constexpr uint16_t kScale = 0x1189;
constexpr uint8_t kScaleLongLines = 0x40;
constexpr uint16_t kRedGain = 0x118c;
constexpr uint16_t kGreen1Gain = 0x118d;
constexpr uint16_t kGreen2Gain = 0x118e;
constexpr uint16_t kBlueGain = 0x118f;
constexpr uint16_t kGamma = 0x1190;

/* An assumption: at this rate, the alternate settings that gspca picks just carry its modes. */
constexpr double kSensorHz = 24e6;
/* Also assumed. */
constexpr size_t kFifoSize = 4096;
constexpr double kTorchLight = 1;

constexpr int kLongestColourLine = 640;

constexpr size_t kHeaderSize = 64;
constexpr size_t kHeaderFlags = 6;
/* Each sum has 18 bits: the high 16 in order from this offset, and the low two where they found room. */
constexpr size_t kHeaderSums = 19;
constexpr struct {
	size_t offset;
	int shift;
} kHeaderLowBits[] = {
	{ 35, 2 }, { 35, 4 }, { 35, 6 }, { 36, 0 }, { 36, 2 }, { 36, 4 }, { 36, 6 }, { 44, 4 }
};

} // namespace

Bridge::Bridge(const Product &product, const sonix::Board &board, const Oddities &oddities)
	: Controller(product.sensor, board, oddities), product_(product)
{}

void Bridge::write(Time now, uint16_t first, std::span<const uint8_t> values)
{
	if (first == kSerialControl && !serial_.accepts(now))
		return;

	for (size_t i = 0, number = first; i < values.size() && number < kRegisterCount; i++, number++) {
		written_[number] = values[i];
		const uint8_t format = registers_[kFormat];
		sonix::Quantisers &set = quantisers_[bool(format & kFormatSetWritten)];
		if (number < kQuantisers || number >= kQuantisers + set.size())
			registers_[number] = values[i];
		else if (format & kFormatQuantisersWritable)
			set[number - kQuantisers] = values[i];
	}
	if (first == kSerialControl)
		serial_.run(now, block<sonix::SerialBus::kRegisterCount>(first), *sensor_,
			    drive().clockHz > 0);
}

void Bridge::read(Time now, uint16_t first, std::span<uint8_t> values) const
{
	size_t number = first;
	for (uint8_t &value : values) {
		value = number < kRegisterCount ? registers_[number] : 0;
		if (number >= kSerialControl)
			value = serial_.read(now, number - kSerialControl, value);
		number++;
	}
}

std::map<std::string, uint16_t> Bridge::written() const
{
	std::map<std::string, uint16_t> result = writtenToSensor();
	for (const auto &[number, value] : written_)
		result[fmt::format("bridge.{:04x}", number)] = value;
	result["led"] = drives(kPinLed, !product_.invertedLed);
	if (product_.hasTorch)
		result["torch"] = torchLit();
	return result;
}

bool Bridge::drives(uint8_t pin, bool high) const
{
	return registers_[kPinsDriven] & pin && bool(registers_[kPinLevels] & pin) == high;
}

bool Bridge::torchLit() const
{
	return product_.hasTorch && drives(kPinTorch, true);
}

bool Bridge::videoOn() const
{
	return registers_[kTransfer] & kTransferOn;
}

sonix::Drive Bridge::drive() const
{
	return { registers_[kSensorClock] & kSensorClockOn ? kSensorHz : 0 };
}

/* Nothing for a combination that neither driver uses, since nothing shows that it works. */
std::optional<Encoding> Bridge::encodingFor(Size window, int scale) const
{
	const int kind = registers_[kFormat] & kFormatKind;
	if (registers_[kScale] & kScaleLongLines)
		return kind == kKindRaw && scale == 1 ? std::optional(Encoding::Raw) : std::nullopt;
	if (window.width > kLongestColourLine)
		return std::nullopt;
	if (kind == kKindRaw)
		return Encoding::Raw;

	const int high = registers_[kColourSizeHigh];
	const Size size{ ((high & 1) << 8 | registers_[kColourWidth]) * 4,
			 ((high & 6) << 7 | registers_[kColourHeight]) * 2 };
	if (size != Size{ window.width / scale, window.height / scale })
		return std::nullopt;
	if (kind == kKindJpeg)
		return Encoding::Jpeg;
	if (kind == kKindTiles && size.width % sonix::kTile.width == 0 &&
	    size.height % sonix::kTile.height == 0)
		return Encoding::Tiles;
	return std::nullopt;
}

std::optional<sonix::Shot> Bridge::shot(double light, Time start) const
{
	const auto word = [&](uint16_t number) { return registers_[number + 1] << 8 | registers_[number]; };
	const Rect window{ word(kStartX), word(kStartY), registers_[kWidth] * kWindowUnit.width,
			   registers_[kHeight] * kWindowUnit.height };
	const int scale = 1 << std::min(registers_[kScale] >> 4 & 3, 2);

	const std::optional<Encoding> encoding = encodingFor(window.size(), scale);
	auto shot = expose(drive(), window, scale, light + (torchLit() ? kTorchLight : 0), start);
	if (!encoding || !shot)
		return std::nullopt;
	shot->settings.encoding = *encoding;
	describeColourPath(shot->settings);
	return shot;
}

/*
 * Two assumptions. Raw data bypasses all of the path: gspca's red and blue gains would otherwise lay a
 * pattern over the monochrome sensor's picture. And luma is metered as it is sent, since gspca aims for the
 * same sums in every format.
 */
void Bridge::describeColourPath(sonix::FrameSettings &settings) const
{
	settings.metering = sonix::Metering::Eighths;
	if (settings.encoding == Encoding::Raw) {
		settings.gamma = sonix::kStraightGamma;
		settings.matrix = { 16, 32, 16 };
		settings.imperfections.hotPixels = oddities_.hotPixels.value_or(0);
		return;
	}

	/* The gains and the matrix are taken to count as the SN9C120's do, whose values they resemble. */
	settings.bridgeGain = { sevenBitGain(registers_[kBlueGain]), sevenBitGain(registers_[kGreen1Gain]),
				sevenBitGain(registers_[kGreen2Gain]), sevenBitGain(registers_[kRedGain]) };
	std::copy_n(&registers_[kGamma], settings.gamma.size(), settings.gamma.begin());
	describeMatrix(block<21>(kMatrix), settings);
	settings.quantisers = quantisers_[bool(registers_[kFormat] & kFormatSetInUse)];
}

/*
 * gspca divides by the number of packets that came before a JPEG frame's header, so a header follows its
 * frame. It also disables the transfer in mid-stream to load quantisers, and goes on with the same frame.
 */
sonix::Framing Bridge::framing() const
{
	return { .fifoSize = kFifoSize, .headerStartsPacket = true, .pauses = true };
}

std::vector<uint8_t> Bridge::header(const sonix::Report &report) const
{
	std::vector<uint8_t> header = blankHeader(kHeaderSize, kHeaderFlags, report);
	for (size_t i = 0; i < std::size(kHeaderLowBits); i++) {
		const unsigned sum = report.luma[i];
		header[kHeaderSums + 2 * i] = sum >> 10;
		header[kHeaderSums + 2 * i + 1] = sum >> 2;
		header[kHeaderLowBits[i].offset] |= (sum & 3) << kHeaderLowBits[i].shift;
	}
	return header;
}

} // namespace sn9c::sim::sn9c20x
