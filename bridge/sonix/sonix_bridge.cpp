// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix/sonix_bridge.h"

#include "base/algorithm.h"
#include "base/log.h"
#include "bridge/sonix/capabilities.h"

namespace sn9c::bridge::sonix {

namespace {

/* From power to the first serial command. Stream starts follow gspca, which does not wait. */
constexpr auto kWakeTime = 10ms;

} // namespace

/* gspca checks the error bit on the older bridges only, so it is known to be right only there. */
SonixBridge::SonixBridge(usb::Device &device, const Pair &pair, const Product &product)
	: device_(device), rules_(std::make_shared<SonixRules>(pair)),
	  caps_(std::make_shared<Capabilities>(describe(rules_, product, device.description()))),
	  registers_(device, kRegisterCount),
	  host_(std::visit([&](const auto *row) { return createHost(registers_, *row, *pair.chip, product); },
			   pair.row)),
	  serial_(registers_, { .first = kSerialControl, .trustErrorBit = !pair.chip->makesJpeg() },
		  pair.sensor().port, pair.wiring().serial),
	  sensor_(pair.sensor(), serial_), mode_{ Rect::whole(caps_->array), caps_->array,
						  caps_->encodings.front() },
	  settings_(caps_->defaults), clockDivider_(sensorProgram().clockDivider)
{}

SonixBridge::~SonixBridge()
{
	if (const Status status = sleep(); !status && status.code() != ENODEV)
		log::debug("{}: cannot power the sensor down: {}", device_.description().port,
			   status.error().reason);
}

sensor::Program SonixBridge::sensorProgram() const
{
	return rules_->program(mode_, settings_.sensor, rules_->balanceBeyondGains(settings_.bridge));
}

Result<uint8_t> SonixBridge::reset()
{
	power_ = Power::Off;
	registers_.forget();
	return host_->reset();
}

Status SonixBridge::resume(const Settings &settings)
{
	TRY(reset());
	settings_ = settings;
	return {};
}

Result<uint16_t> SonixBridge::readSensorIdentity()
{
	TRY(wake(false));
	const uint16_t answer = TRY(sensor_.readIdentity());
	power_ = Power::Off;
	TRY(host_->powerDown());
	return answer;
}

Status SonixBridge::wake(bool forVideo)
{
	if (!forVideo && power_ != Power::Off)
		return {};

	power_ = Power::SensorAwake;
	sensor_.forget();
	TRY(host_->powerUp(setup(), forVideo));
	if (!forVideo)
		device_.wait(kWakeTime);

	TRY(sensor_.send(recipe().wake));
	TRY(host_->finishPowerUp());
	return forVideo ? sensor_.activate(recipe()) : Status();
}

/* Goes on after an error: the sensor must lose its power even if it no longer answers. */
Status SonixBridge::sleep()
{
	if (std::exchange(power_, Power::Off) == Power::Off)
		return {};

	Status status = host_->stopVideo();
	if (status)
		status = sensor_.send(recipe().stop);
	TRY(host_->powerDown());
	return status;
}

Status SonixBridge::start(const Mode &mode, const Settings &settings, int alternate)
{
	TRY(device_.selectAlternate(alternate));
	packetSize_ = caps_->packetSizes[alternate];

	mode_ = mode;
	settings_ = settings;
	const sensor::Program program = sensorProgram();
	clockDivider_ = program.clockDivider;

	TRY(wake(true));
	TRY(sensor_.send(recipe().init));
	TRY(host_->configure(setup()));
	TRY(sensor_.send(recipe().lateInit));
	/* Before the video, unlike gspca, so that the first frame has the right rate and exposure. */
	TRY(sensor_.run(program));
	TRY(host_->startVideo(setup()));
	power_ = Power::Streaming;
	return {};
}

Status SonixBridge::suspend()
{
	Status asleep = sleep();
	TRY(device_.selectAlternate(0));
	return asleep;
}

Status SonixBridge::update(const Mode &mode, const Settings &settings)
{
	/* A start writes everything. Until then the bridge's controls only show in its register files. */
	const std::span<const Control> controls = settings.bridge.all();
	const bool changed = findIf(controls, [&](const Control &control) {
		return control.value != settings_.bridge[control.id];
	});
	settings_ = settings;
	if (power_ != Power::Streaming)
		return changed ? host_->updateControls(setup()) : Status();

	TRY(host_->updateControls(setup()));
	mode_ = mode;
	const sensor::Program program = sensorProgram();
	clockDivider_ = program.clockDivider;
	TRY(sensor_.run(program));
	return host_->updateStream(setup());
}

std::unique_ptr<Framer> SonixBridge::createFramer(const Mode &mode, Framer::Receiver receiver) const
{
	const SonixFramer::Shape shape{
		rules_->pair.chip->header,
		{ rules_->largestFrame(mode.size, mode.encoding), host_->headroom(mode),
		  mode.encoding == Encoding::Bayer ? mode.size.area() : 0, size_t(mode.size.width) }
	};
	return std::make_unique<SonixFramer>(shape, std::move(receiver));
}

Bridge::Advice SonixBridge::review(Frame &frame)
{
	const Advice advice = host_->review(setup(), frame, packetSize_);

	*frame.luma *= SonixRules::brightnessAllowance(settings_.sensor);
	/* After an overflow the header is still the camera's own; after other damage it may be anything. */
	if (frame.damage && !frame.overflowed)
		frame.luma.reset();
	return advice;
}

Result<uint32_t> SonixBridge::readRegister(bridge::Chip chip, uint32_t address)
{
	/* Below the gains lie the status registers, where a 0 means 0. */
	if (chip == bridge::Chip::Bridge)
		return TRY(address < kNibbleGains ? registers_.read(address) : registers_.peek(address));
	TRY(wake(false));
	return sensor_.readRegister(address);
}

Status SonixBridge::writeRegister(bridge::Chip chip, uint32_t address, uint32_t value)
{
	if (chip == bridge::Chip::Bridge)
		return registers_.poke(address, value);
	TRY(wake(false));
	return sensor_.writeRegister(address, value);
}

} // namespace sn9c::bridge::sonix
