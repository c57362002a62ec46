// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/bridge.h"

#include <algorithm>
#include <cmath>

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
constexpr uint8_t kSerialFast = 0x01;
constexpr uint8_t kSerialRead = 0x02;
constexpr uint8_t kSerialError = 0x08;
constexpr uint8_t kSerialTwoWire = 0x80;
constexpr uint16_t kSerialAddress = 0x09;
constexpr uint16_t kSerialData = 0x0a;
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
constexpr uint16_t kYuvOffset = 0x96;
constexpr uint16_t kCellWidth = 0xd2;
constexpr uint16_t kCellHeight = 0xd3;
constexpr uint16_t kClockGate = 0xf1;
constexpr uint16_t kQuantisers = 0x100;

constexpr int kWindowUnit = 16;
constexpr int kCoarseUnit = 32;
constexpr int kClocksPerSerialByte = 9;
/* Made up: what a camera's own lamp adds to the light. */
constexpr double kLampLight = 0.5;

constexpr auto kStraightGamma = [] {
	std::array<uint8_t, 17> points{};
	for (size_t i = 0; i < points.size(); i++)
		points[i] = std::min<size_t>(i * 16, UINT8_MAX);
	return points;
}();

uint8_t chipIdOf(Chip chip)
{
	if (!makesJpeg(chip))
		return 0x10;
	return chip == Chip::Sn9c102p || chip == Chip::Sn9c105 ? 0x11 : 0x12;
}

} // namespace

Bridge::Bridge(const Product &product, const Oddities &oddities)
	: chip_(product.chip), oddities_(oddities), board_(boardOf(product)),
	  sensor_(createSensor(product.sensor))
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
	/* A command that comes before the last one has finished is lost. */
	if (first == kSerialControl && now < serialDone_) {
		serialError_ = true;
		return;
	}

	const uint8_t format = registers_[kFormat];
	for (size_t i = 0, number = first; i < values.size() && number < kRegisterCount; i++, number++) {
		written_.set(number);
		if (number != kChipId)
			registers_[number] = values[i];
	}
	if ((format ^ registers_[kFormat]) & kFormatTakeQuantisers)
		std::copy_n(&registers_[kQuantisers], quantisers_.size(), quantisers_.begin());
	if (first == kSerialControl)
		runSerialCommand(now);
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
	const bool ready = now >= serialDone_;
	size_t number = first;
	for (uint8_t &value : values) {
		value = readsBack(number) ? registers_[number] : 0;
		if (number == kSerialControl) {
			value &= ~(kSerialReady | kSerialError);
			if (ready)
				value |= kSerialReady | (serialError_ ? kSerialError : 0);
		} else if (ready && number >= kSerialData && number < kSerialData + serialInput_.size()) {
			value = serialInput_[number - kSerialData];
		}
		number++;
	}
}

void Bridge::runSerialCommand(Time now)
{
	const uint8_t command = registers_[kSerialControl];
	const size_t count = std::min<size_t>(command >> 4 & 7, serialInput_.size());
	serialError_ = false;
	if (count == 0)
		return;
	serialDone_ =
		now + Time(1ms) * int(count + 1) * kClocksPerSerialByte / (command & kSerialFast ? 400 : 100);

	const Sensor::Port &port = sensor_->port();
	const bool awake = drive().clockHz > 0 && (sensorPowered() || port.answersInPowerDown);
	const std::span<const uint8_t> output(&registers_[kSerialData], count);

	/* Three wires have no acknowledgement. The sensor keeps the last 16 bits that were shifted in. */
	if (!(command & kSerialTwoWire)) {
		if (awake && !port.address && count >= 2 && !(command & kSerialRead))
			sensor_->receive(output.last(2));
		return;
	}

	const bool answers = awake && port.address == (registers_[kSerialAddress] & 0x7f);
	if (!(command & kSerialRead)) {
		serialError_ = !answers;
		if (answers)
			sensor_->receive(output);
		return;
	}

	/* With nobody driving it, the data line reads high. */
	serialInput_ = {};
	const auto input = std::span(serialInput_).last(count);
	std::fill(input.begin(), input.end(), 0xff);
	if (answers && port.readable)
		sensor_->send(input);
	/* The SN9C102 raises the error bit after a good read, too. */
	serialError_ = !answers || !port.readable || chip_ == Chip::Sn9c102;
}

std::map<std::string, uint16_t> Bridge::written() const
{
	std::map<std::string, uint16_t> result;
	for (size_t number = 0; number < kRegisterCount; number++)
		if (written_[number])
			result[fmt::format("bridge.{:02x}", number)] = registers_[number];
	for (const auto &[number, value] : sensor_->written())
		result[fmt::format("sensor.{:02x}", number)] = value;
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

std::optional<Bridge::Shot> Bridge::shot(double light, Time start) const
{
	const Drive signals = drive();
	const Rect window{ registers_[kStartX] - board_.originX, registers_[kStartY] - board_.originY,
			   (registers_[kWidth] & 0x3f) * kWindowUnit,
			   (registers_[kHeight] & 0x1f) * kWindowUnit };
	if (signals.clockHz == 0 || !sensorPowered() || window.size().area() == 0)
		return std::nullopt;
	const auto readout = sensor_->readout(signals);
	if (!readout)
		return std::nullopt;

	if (lampOn())
		light += kLampLight;

	FrameSettings settings;
	const int scale = 1 << std::min(registers_[kFormat] >> 4 & 3, 2);
	settings.view = { window, scale, readout->mirrored, readout->upsideDown, board_.softness };
	const Rgb colour =
		oddities_.lamp && !readout->balanced ? lampColour(*oddities_.lamp) : Rgb{ 1, 1, 1 };
	for (int c = 0; c < 3; c++)
		settings.exposure[c] =
			light * colour[c] * readout->seconds * readout->gain[c] / board_.fullExposure[c];
	settings.black = readout->offset + board_.pedestal - registers_[kBlackOffset];
	describeColourPath(settings);
	settings.missingRows = oddities_.missingRows.value_or(0);
	settings.strainCodes = oddities_.strainCodes.value_or(0);
	settings.imperfections = imperfections(*readout, settings.view, start);

	const auto toTime = [](double seconds) {
		return std::max<Time>(Time(std::llround(seconds * 1e6)), 1ms);
	};
	return Shot{ toTime(readout->period),
		     toTime(std::min(window.height * readout->line, readout->period)), settings };
}

Imperfections Bridge::imperfections(const Readout &readout, const View &view, Time start) const
{
	Imperfections flaws;
	if (oddities_.noise) {
		flaws.noise = *oddities_.noise;
		flaws.gain = readout.gain[1];
		flaws.seed = uint32_t(start.count());
	}
	/* The JPEG bridges have a filter for them. */
	if (!makesJpeg(chip_))
		flaws.hotPixels = oddities_.hotPixels.value_or(0);
	if (oddities_.flicker) {
		flaws.mainsHz = *oddities_.flicker;
		flaws.exposure = readout.seconds;
		flaws.firstRow = start / 1.0s;
		flaws.secondRow = flaws.firstRow + readout.line * view.scale;
	}
	return flaws;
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
		const auto gain = [&](uint16_t number) { return 0.5 + (registers_[number] & 0x7f) / 64.0; };
		const double red = gain(kRedGain), green = gain(kGreenGain), blue = gain(kBlueGain);
		/* An owner measured that an SN9C103 lays its gains out for a mosaic that starts with green.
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

	settings.jpegBridge = true;
	settings.meter = { 0, 0, registers_[kCellWidth] * 2, registers_[kCellHeight] * 2 };
	settings.encoding = encodingBit ? Encoding::Raw : Encoding::Jpeg;
	settings.quantisers = quantisers_;
	/* Twelve bits with a sign, low byte first. */
	for (size_t i = 0; i < settings.matrix.size(); i++)
		settings.matrix[i] =
			int16_t(registers_[kMatrix + 2 * i + 1] << 12 | registers_[kMatrix + 2 * i] << 4) >>
			4;
	for (size_t i = 0; i < settings.yuvOffset.size(); i++)
		settings.yuvOffset[i] = (registers_[kYuvOffset + i] ^ 0x80) - 0x80;
}

} // namespace sn9c::sim::sonix
