// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/cpia2/cpia2_bridge.h"

#include "base/log.h"
#include "bridge/cpia2/framer.h"
#include "bridge/cpia2/geometry.h"

namespace sn9c::bridge::cpia2 {

namespace {

constexpr auto kWakePause = 10ms;
constexpr auto kLongestWake = 1000ms;
constexpr auto kProcessorPause = 100ms;
/* The Windows driver lets time pass by reading, and nobody knows how little would do. */
constexpr int kReadsBeforeReset = 50;

constexpr uint8_t kIsochronousLimit = 0xb9;

constexpr Write kVp5Fixes[] = {
	/* Black level, range, ceiling and saturation: from video levels to JPEG's full range. */
	{ { Bank::Processor, 0x3a }, 0x00 },
	{ { Bank::Processor, 0x3b }, 0x92 },
	{ { Bank::Processor, 0x3c }, 0xff },
	{ { Bank::Processor, 0x3d }, 0xff },
	/* No flicker avoidance. */
	{ { Bank::Processor, 0x22 }, 0x80 },
	/* Two bytes in the processor's memory, without which QVGA does not reach 30 fps. */
	{ kRamAddressHigh, 0x01 },
	{ kRamAddressLow, 0xe3 },
	{ kRamData, 0x02 },
	{ kRamData, 0xfc },
};

/* Written to VP5's effects register, where it is said to strengthen the sensor's signal. */
constexpr uint8_t kVp5DriveStrength = 0x10;

uint8_t lampBits(const Controls &controls)
{
	return (controls[V4L2_CID_ILLUMINATORS_1] ? kPortTopLamp : 0) |
	       (controls[V4L2_CID_ILLUMINATORS_2] ? kPortBottomLamp : 0);
}

} // namespace

Status wake(Registers &registers)
{
	usb::Device &device = registers.device();
	for (auto waited = 0ms; waited < kLongestWake; waited += kWakePause) {
		if (TRY(registers.read(kPower)) & kPowerSerialError)
			TRY(registers.write(kPower, { kPowerClearError }));
		TRY(registers.write(kPower, { kPowerHigh }));

		/* A processor that is still asleep may refuse to be read. */
		const Result<uint8_t> state = registers.read(kProcessorState);
		if (!state && state.code() != EPIPE)
			return state.error();
		if (state && (*state & kProcessorAlive))
			return {};
		device.wait(kWakePause);
	}

	/* As in Linux. If it really sleeps, the next request to it fails. */
	log::info("{}: the video processor does not say that it is awake; carrying on",
		  device.description().port);
	return {};
}

Cpia2Bridge::~Cpia2Bridge() // NOLINT(bugprone-exception-escape)
{
	if (const Status status = Cpia2Bridge::resume(caps_->defaults); !status && status.code() != ENODEV)
		log::error("{}: cannot switch the camera off: {}", device_.description().port,
			   status.error().reason);
}

Status Cpia2Bridge::resume(const Settings &settings)
{
	streaming_ = false;
	lamps_.reset();
	return hasLamps() ? setIdleLamps(settings.bridge) : registers_.write(kPower, { 0 });
}

/* What Linux does at STREAMON, to a camera that it has woken at open. */
Status Cpia2Bridge::start(const Mode &mode, const Settings &settings, int alternate)
{
	const Variant &variant = rules_->variant;
	packetSize_ = caps_->packetSizes[alternate];
	mains_.reset();
	lamps_.reset();
	picture_.clear();

	TRY(addressProcessor());
	TRY(wake(registers_));
	TRY(prepareCompressor(mode));
	TRY(prepareProcessor());
	TRY(registers_.write(variant.userMode, { userMode(*rules_, mode.size) }));
	TRY(change(variant.frameRate, rules_->frameRate(mode.interval)));
	device_.wait(kProcessorPause);

	TRY(setLamps(settings.bridge));
	effects_ = TRY(registers_.read(variant.effects)) | (variant.isVp4 ? 0 : kVp5DriveStrength);
	TRY(setPicture(settings));
	TRY(registers_.write(kWakeUpSources, { 0 }));
	TRY(limitLowLightBoost());
	TRY(switchOffAudio());
	TRY(restartCompressor(mode, settings));

	/* The chip wants to go to a setting by way of 0, which is where suspend() has left it. */
	TRY(device_.selectAlternate(alternate));
	TRY(registers_.write(variant.effects, { effects_ }));
	streaming_ = true;
	return {};
}

/* Writes a register of the processor, unless it is known to hold the value. */
Status Cpia2Bridge::change(Register to, uint8_t value)
{
	if (auto known = picture_.extract(to.address); !known || known.mapped() != value)
		TRY(registers_.write(to, { value }));
	picture_[to.address] = value;
	return {};
}

Status Cpia2Bridge::prepareCompressor(const Mode &mode)
{
	const int payload = packetSize_ - int(kSumBytes);
	TRY(registers_.write(kIsochronous,
			     { kIsochronousLimit, 0, uint8_t(payload >> 8), uint8_t(payload) }));
	TRY(registers_.modify(kEndpoints, kEndpointsVideoAndButton, kEndpointsIsochronous));
	TRY(registers_.write(geometry(*rules_, mode.size)));

	constexpr Write kEmptyFifo[] = { { kStream, kStreamFindFrameEnd },
					 { kStream, kStreamFindFrameEnd | kStreamFifoOn } };
	return registers_.write(kEmptyFifo);
}

Status Cpia2Bridge::addressProcessor()
{
	if (addressesSensor_)
		TRY(registers_.write(kSerialTarget, { rules_->variant.serialAddress }));
	addressesSensor_ = false;
	return {};
}

Status Cpia2Bridge::prepareProcessor()
{
	TRY(wake(registers_));
	if (!rules_->variant.isVp4) {
		device_.wait(2 * kProcessorPause);
		return registers_.write(kVp5Fixes);
	}

	constexpr Write kReportButton[] = { { kInterruptPackets, 0x01 } };
	TRY(registers_.write(kReportButton));
	device_.wait(kProcessorPause);
	TRY(sendPatch());
	device_.wait(kProcessorPause);
	return {};
}

Status Cpia2Bridge::sendPatch()
{
	const std::span<const uint8_t> patch = patch_;
	const auto point = [&]() -> Status {
		TRY(registers_.repeat(kRamAddressHigh, patch.subspan(0, 1)));
		return registers_.repeat(kRamAddressLow, patch.subspan(1, 1));
	};

	TRY(point());
	TRY(registers_.repeat(kRamData, patch.subspan(2)));
	TRY(point());

	/* The processor may be off into the patch before it has acknowledged this. Linux does not look. */
	Status called = registers_.repeat(kRamCall, std::array<uint8_t, 1>{ 1 });
	return called.code() == EPIPE ? Status() : called;
}

/* On other cameras the port stays an input, since nobody knows what is wired to it. */
Status Cpia2Bridge::setLamps(const Controls &controls)
{
	const uint8_t lamps = lampBits(controls);
	if (std::exchange(lamps_, std::nullopt) != lamps) {
		TRY(registers_.write(kPortDirection, { uint8_t(hasLamps() ? 0xff : 0) }));
		TRY(registers_.write(kPortData, { lamps }));
	}
	lamps_ = lamps;
	return {};
}

/* Linux only ever switches the lamps of a camera that is awake. They stay as they are when it sleeps. */
Status Cpia2Bridge::setIdleLamps(const Controls &controls)
{
	Status status = wake(registers_);
	if (status)
		status = setLamps(controls);
	TRY(registers_.write(kPower, { 0 }));
	return status;
}

Status Cpia2Bridge::setPicture(const Settings &settings)
{
	const Variant &variant = rules_->variant;
	TRY(change(variant.brightness, settings.bridge[V4L2_CID_BRIGHTNESS]));
	TRY(change(kContrast, settings.bridge[V4L2_CID_CONTRAST]));
	TRY(change(variant.saturation, settings.bridge[V4L2_CID_SATURATION]));

	effects_ &= ~(kEffectsMirror | (variant.isVp4 ? 0 : kEffectsFlip));
	effects_ |= (settings.sensor[V4L2_CID_HFLIP] ? kEffectsMirror : 0) |
		    (settings.sensor[V4L2_CID_VFLIP] ? kEffectsFlip : 0);
	TRY(change(variant.effects, effects_));
	return variant.isVp4 ? setFlicker(settings.sensor[V4L2_CID_POWER_LINE_FREQUENCY]) : Status();
}

Status Cpia2Bridge::setFlicker(int mains)
{
	if (std::exchange(mains_, std::nullopt) != mains) {
		const uint8_t flicker = !mains                                        ? kFlickerNever
					: mains == V4L2_CID_POWER_LINE_FREQUENCY_50HZ ? kFlicker50Hz
										      : 0;
		TRY(registers_.modify(kFlicker, kFlickerNever | kFlicker50Hz, flicker));
		TRY(registers_.modify(kExposureModes, kExposureIgnoreFlicker,
				      mains ? 0 : kExposureIgnoreFlicker));
		TRY(registers_.write(kRecalculate, { 1 }));
	}
	mains_ = mains;
	return {};
}

/* A word at 0059 in VP4's memory, for the VGA sensor: 6 leaves the boost off. */
Status Cpia2Bridge::limitLowLightBoost()
{
	if (!rules_->variant.isVp4 || !rules_->vga)
		return {};
	TRY(registers_.write(kRamAddressHigh, { 0x00, 0x59, 0x00 }));
	TRY(registers_.write(kRamData, { 0x06 }));
	return registers_.write(kRecalculate, { 1 });
}

/* The processor must let go of the sensor while we talk to that directly. */
Status Cpia2Bridge::switchOffAudio()
{
	const uint8_t control = TRY(registers_.read(kProcessorControl));
	const uint8_t config = TRY(registers_.read(kProcessorConfig));
	const Write release[] = { { kProcessorControl, uint8_t(control & ~kProcessorRunsExposure) },
				  { kProcessorConfig, uint8_t(config | kProcessorBridgesToSensor) } };
	TRY(registers_.write(release));

	addressesSensor_ = true;
	TRY(registers_.write(kSerialTarget, { kSerialTargetSensor }));
	TRY(registers_.write(kSensorPower, { kSensorAudioOff }));
	TRY(addressProcessor());
	if (!rules_->variant.isVp4)
		TRY(registers_.write(rules_->variant.effects, { kVp5DriveStrength }));

	const Write retake[] = { { kProcessorConfig, uint8_t(config & ~kProcessorBridgesToSensor) },
				 { kProcessorControl, uint8_t(control | kProcessorRunsExposure) } };
	return registers_.write(retake);
}

Status Cpia2Bridge::setTarget(const Mode &mode, const Settings &settings)
{
	const uint8_t kilobytes = rules_->targetKilobytes(
		mode, settings.bridge[V4L2_CID_JPEG_COMPRESSION_QUALITY], packetSize_);
	const Write target[] = { { kTargetKilobytes, kilobytes } };
	if (std::exchange(target_, std::nullopt) != kilobytes)
		TRY(registers_.write(target));
	target_ = kilobytes;
	return {};
}

Status Cpia2Bridge::restartCompressor(const Mode &mode, const Settings &settings)
{
	/* With its Huffman tables each frame is a JPEG file that any program opens. */
	TRY(registers_.modify(kCompressorControl, kCompressorOmitHuffmanTables, 0));
	target_.reset();
	TRY(setTarget(mode, settings));

	uint8_t resets = 0;
	for (int i = 0; i < kReadsBeforeReset; i++)
		resets = TRY(registers_.read(kResets));
	TRY(registers_.write(kResets, { uint8_t(resets & ~kResetsCompressorRuns) }));
	TRY(registers_.write(kResets, { uint8_t(resets | kResetsCompressorRuns) }));

	constexpr Write kSqueeze[] = { { kSqueezeOptions, kSqueezeDouble },
				       { kSqueezeStart, 20 },
				       { kSqueezePeriod, 2 },
				       { kSqueezeOptions, kSqueezeDouble | kSqueezeAutomatic } };
	return registers_.write(kSqueeze);
}

Status Cpia2Bridge::suspend()
{
	streaming_ = false;
	Status released = device_.selectAlternate(0);
	Status closed = closeEndpoint();
	TRY(addressProcessor());
	TRY(registers_.write(kPower, { 0 }));
	return released ? closed : released;
}

Status Cpia2Bridge::closeEndpoint()
{
	TRY(registers_.write(kIsochronous, { 0, 0, 0, 0 }));
	return registers_.modify(kEndpoints, kEndpointsVideoAndButton, 0);
}

Status Cpia2Bridge::update(const Mode &mode, const Settings &settings)
{
	if (!streaming_)
		return hasLamps() && lamps_ != lampBits(settings.bridge) ? setIdleLamps(settings.bridge)
									 : Status();

	TRY(setLamps(settings.bridge));
	TRY(setPicture(settings));
	TRY(change(rules_->variant.frameRate, rules_->frameRate(mode.interval)));
	return setTarget(mode, settings);
}

std::unique_ptr<Framer> Cpia2Bridge::createFramer(const Mode &mode, Framer::Receiver receiver) const
{
	return std::make_unique<Cpia2Framer>(rules_->largestFrame(mode.size, mode.encoding),
					     std::move(receiver));
}

/* The camera stays awake after this, until a stream ends or a lamp is switched. */
Result<Register> Cpia2Bridge::reach(uint32_t address)
{
	const Register target{ Bank(address >> 8), uint8_t(address) };
	if (target.bank != Bank::System && !streaming_)
		TRY(wake(registers_));
	return target;
}

Result<uint32_t> Cpia2Bridge::readRegister(Chip, uint32_t address)
{
	const Register target = TRY(reach(address));
	return TRY(registers_.read(target));
}

Status Cpia2Bridge::writeRegister(Chip, uint32_t address, uint32_t value)
{
	return registers_.write(TRY(reach(address)), { uint8_t(value) });
}

} // namespace sn9c::bridge::cpia2
