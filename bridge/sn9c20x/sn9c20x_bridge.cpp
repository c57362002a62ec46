// SPDX-License-Identifier: GPL-2.0-or-later
/* The values and their order are those of gspca's sn9c20x. */
#include "bridge/sn9c20x/sn9c20x_bridge.h"

#include <bit>

#include "base/log.h"
#include "bridge/sn9c20x/colour.h"
#include "bridge/sn9c20x/framer.h"
#include "bridge/sn9c20x/registers.h"
#include "bridge/sn9c20x/set_up.h"

namespace sn9c::bridge::sn9c20x {

namespace {

/* gspca says that a command may never be reported done, and carries on. */
constexpr sonix::SerialMaster kMaster{ .first = kSerialPort, .trustErrorBit = true, .mayStayBusy = true };

uint8_t formatOf(Encoding encoding)
{
	if (encoding == Encoding::Jpeg)
		return kFormatJpeg;
	return encoding == Encoding::I420 ? kFormatI420 : kFormatRaw;
}

} // namespace

Sn9c20xBridge::Sn9c20xBridge(sonix::Registers registers, const Product &product, const Wiring &wiring,
			     bool upsideDown)
	: registers_(std::move(registers)), device_(registers_.device()), product_(product), wiring_(wiring),
	  upsideDown_(upsideDown), rules_(wiring.recipe),
	  caps_(std::make_shared<Capabilities>(describe(product, wiring.recipe, device_.description()))),
	  port_(wiring.port()), manner_(wiring.serial), serial_(registers_, kMaster, port_, manner_),
	  sensor_(wiring.recipe.sensor, serial_)
{}

Sn9c20xBridge::~Sn9c20xBridge()
{
	if (const Status status = stopVideo(); !status && status.code() != ENODEV)
		log::debug("{}: cannot stop the video: {}", device_.description().port,
			   status.error().reason);
}

Status Sn9c20xBridge::setUpSensor()
{
	sensor_.forget();
	return sensor_.send(wiring_.recipe.init);
}

Status Sn9c20xBridge::resume(const Settings &)
{
	setStreaming(false);
	TRY(setUp(registers_, product_));
	return setUpSensor();
}

void Sn9c20xBridge::adopt(const Mode &mode, const Settings &settings)
{
	mode_ = mode;
	settings_ = settings;
	for (const uint32_t id : { V4L2_CID_HFLIP, V4L2_CID_VFLIP })
		settings_.sensor.set(id, settings.sensor[id] != upsideDown_);
}

void Sn9c20xBridge::setStreaming(bool streaming)
{
	streaming_ = streaming;
	manner_.others = streaming ? wiring_.liveFramings : wiring_.serial.others;
}

int Sn9c20xBridge::qualityCeiling() const
{
	const Control *quality = settings_.bridge.find(kQualityControl.id);
	return (quality ? *quality : kQualityControl).value;
}

bool Sn9c20xBridge::torchOn() const
{
	return settings_.bridge[V4L2_CID_FLASH_LED_MODE] == V4L2_FLASH_LED_MODE_TORCH;
}

Status Sn9c20xBridge::start(const Mode &mode, const Settings &settings, int alternate)
{
	/* The system may have slept since the last stream. */
	if (!TRY(isSetUp(registers_)))
		TRY(resume(settings));

	TRY(device_.selectAlternate(alternate));
	bytesPerMs_ = caps_->carriedBy(caps_->packetSizes[alternate]);
	adopt(mode, settings);

	/* A fast bus has room for the quality that is asked for, and each change of it costs a frame. */
	quality_.reset();
	if (mode.encoding == Encoding::Jpeg)
		quality_.emplace(mode.size, qualityCeiling(),
				 caps_->speed == usb::Speed::High ? qualityCeiling()
								  : kQualityControl.minimum);

	sensor_.forget();
	TRY(sensor_.send(rules_.readout(mode).writes));
	/* gspca lacks this, and so may code a second JPEG stream with the tables of the first. */
	if (quality_ && registers_.last(kFormat) == kFormatJpeg)
		TRY(registers_.write(kFormat, { kFormatAtRest }));
	TRY(writeQuantisers(quality_ ? quality_->header() : sonix::JpegHeader(mode.size, qualityCeiling())));
	TRY(writeGeometry());
	TRY(registers_.write(kFormat, { formatOf(mode.encoding) }));

	const Colour colour(settings_.bridge);
	TRY(registers_.write(kColourMatrix, colour.matrix()));
	TRY(registers_.write(kGamma, colour.curve()));
	TRY(registers_.write(kRedGain, { colour.redGain() }));
	TRY(registers_.write(kBlueGain, { colour.blueGain() }));
	TRY(sensor_.run(rules_.program(mode_, settings_.sensor)));

	setStreaming(true);
	TRY(registers_.update(kPinLevels, { ledLevels(product_) }));
	TRY(registers_.write(kPinOutputs, { kPinLed }));
	TRY(registers_.write(kTransfer, { kTransferOn }));
	return updateTorch();
}

std::array<uint8_t, 4> Sn9c20xBridge::windowStart() const
{
	const Rect window = rules_.sentWindow(mode_);
	const Start &start = rules_.isReduced(mode_) ? wiring_.reducedStart : wiring_.start;
	const int left = start.left + window.left;
	const int top = start.top + window.top + (settings_.sensor[V4L2_CID_VFLIP] ? wiring_.flipShift : 0);
	return { uint8_t(left), uint8_t(left >> 8), uint8_t(top), uint8_t(top >> 8) };
}

Status Sn9c20xBridge::writeGeometry()
{
	const auto [width, height] = mode_.size;
	TRY(registers_.write(kOutputWindow, { 0, uint8_t(width / 4), 0, uint8_t(height / 2),
					      uint8_t(width / 4 >> 8 | height / 2 >> 8 << 1) }));

	const Size window = rules_.sentWindow(mode_).size();
	const std::array<uint8_t, 4> start = windowStart();
	TRY(registers_.write(kWindowStart, { start[0], start[1], start[2], start[3],
					     uint8_t(window.width / 16), uint8_t(window.height / 8) }));

	const int halvings = std::countr_zero(unsigned(window.width / width));
	return registers_.write(kScale, { uint8_t(kScaleAtRest | halvings << kScaleShift |
						  (sensor::kVga.covers(window) ? 0 : kScaleBeyondVga)) });
}

Status Sn9c20xBridge::writeQuantisers(const sonix::JpegHeader &header)
{
	for (const int table : { 0, 1 })
		TRY(registers_.write(kQuantisers[table], header.quantisers(table)));
	return {};
}

Status Sn9c20xBridge::stopVideo()
{
	if (!streaming_)
		return {};
	setStreaming(false);
	TRY(registers_.write(kPinOutputs, { 0 }));
	return registers_.write(kTransfer, { kTransferOff });
}

Status Sn9c20xBridge::suspend()
{
	Status stopped = stopVideo();
	TRY(device_.selectAlternate(0));
	return stopped;
}

/* Between streams there is nothing to do, because a start writes all the controls. */
Status Sn9c20xBridge::update(const Mode &mode, const Settings &settings)
{
	if (!streaming_)
		return {};

	adopt(mode, settings);
	TRY(updateColour());
	const std::array<uint8_t, 4> start = windowStart();
	for (size_t i = 0; i < start.size(); i++)
		TRY(registers_.update(kWindowStart + i, { start[i] }));
	TRY(sensor_.run(rules_.program(mode_, settings_.sensor)));
	TRY(updateTorch());
	return updateQuality();
}

Status Sn9c20xBridge::updateColour()
{
	const Colour colour(settings_.bridge);
	TRY(registers_.update(kColourMatrix, colour.matrix()));
	TRY(registers_.update(kGamma, colour.curve()));
	TRY(registers_.update(kRedGain, { colour.redGain() }));
	return registers_.update(kBlueGain, { colour.blueGain() });
}

/*
 * Its pin is driven from the first time that it is switched on, until the stream ends. gspca's levels also
 * put the LED out.
 */
Status Sn9c20xBridge::updateTorch()
{
	if (torchOn() == bool(registers_.last(kPinLevels) & kPinTorch))
		return {};
	TRY(registers_.write(kPinOutputs, { kPinLed | kPinTorch }));
	return registers_.write(kPinLevels, { uint8_t(torchOn() ? kPinTorch : 0) });
}

/* The new tables go into the set that is not in use, and then the two change places. */
Status Sn9c20xBridge::updateQuality()
{
	if (!quality_)
		return {};
	quality_->setCeiling(qualityCeiling());
	std::optional<sonix::JpegHeader> header = quality_->pending(device_.busTime());
	if (!header)
		return {};

	const uint8_t format = registers_.last(kFormat);
	TRY(registers_.write(kTransfer, { kTransferOff }));
	TRY(registers_.write(kFormat, { format }));
	TRY(writeQuantisers(*header));
	TRY(registers_.write(kTransfer, { kTransferOn }));
	TRY(registers_.write(kFormat, { format }));
	TRY(registers_.write(kFormat, { uint8_t(format ^ kFormatTableSets) }));
	quality_->uploaded(std::move(*header), device_.busTime());
	return {};
}

std::unique_ptr<Framer> Sn9c20xBridge::createFramer(const Mode &mode, Framer::Receiver receiver) const
{
	sonix::Payload payload{ .capacity = rules_.largestFrame(mode.size, mode.encoding) };
	if (mode.encoding == Encoding::Jpeg)
		payload.headroom = sonix::JpegHeader::length();
	else
		payload.rawBytes = payload.capacity;
	payload.rawWidth = payload.rawBytes / mode.size.height;
	return std::make_unique<PacketFramer>(payload, std::move(receiver));
}

Bridge::Advice Sn9c20xBridge::review(Frame &frame)
{
	/* After an overflow the header is still the camera's own; after other damage it may be anything. */
	if (frame.damage && !frame.overflowed)
		frame.luma.reset();
	else
		frame.luma = rules_.lightCurve(mode_, settings_)(*frame.luma);

	if (quality_)
		return quality_->review(frame, bytesPerMs_);
	return frame.overflowed ? Advice::Relieve : Advice::None;
}

Result<uint32_t> Sn9c20xBridge::readRegister(Chip chip, uint32_t address)
{
	if (chip == Chip::Bridge)
		return TRY(registers_.read(address));
	return sensor_.readRegister(address);
}

Status Sn9c20xBridge::writeRegister(Chip chip, uint32_t address, uint32_t value)
{
	return chip == Chip::Bridge ? registers_.poke(address, value) : sensor_.writeRegister(address, value);
}

} // namespace sn9c::bridge::sn9c20x
