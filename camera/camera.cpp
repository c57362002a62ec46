// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/camera.h"

#include "base/log.h"

namespace sn9c::camera {

Camera::Camera(std::shared_ptr<Executor> executor, std::unique_ptr<usb::Device> device,
	       std::unique_ptr<bridge::Bridge> bridge)
	: executor_(std::move(executor)), description_(device->description()), caps_(bridge->capabilities()),
	  device_(std::move(device)), bridge_(std::move(bridge)),
	  stream_(*this, executor_, *device_, *bridge_), pipeline_(*caps_), tuner_(*caps_),
	  knownSensor_(controls(Entity::Sensor)), knownSoftware_(controls(Entity::Scaler))
{
	tuner_.context().mode = pipeline_.mode();
}

void Camera::disconnect()
{
	if (!connected())
		return;
	stop();
	stream_.release();
	bridge_.reset();
	device_.reset();
	if (listener_)
		listener_->stateChanged();
}

Status Camera::checkConnected() const
{
	if (!connected())
		return fail(ENODEV, "the camera is unplugged");
	return {};
}

/* A transfer often learns of an unplug before the bus reports it. */
Status Camera::checked(Status status)
{
	if (status.code() == ENODEV)
		disconnect();
	return status;
}

Status Camera::setPipeline(const Pipeline &pipeline)
{
	if (!streaming()) {
		pipeline_ = pipeline;
		return {};
	}

	if (&pipeline.format() != &pipeline_.format() || pipeline.size() != pipeline_.size())
		return fail(EBUSY, "the stream is on");
	TRY(pipeline.validate());

	const Pipeline old = std::exchange(pipeline_, pipeline);
	Status status = configureProcessor(pipeline_.mode());
	if (status)
		status = stream_.changeMode(old.mode());
	if (!status) {
		pipeline_ = old;
		if (streaming())
			TRY(configureProcessor(pipeline_.mode()));
	}
	return status;
}

Status Camera::configureProcessor(const bridge::Mode &mode)
{
	TRY(processor_.configure(pipeline_, mode.encoding));
	const bridge::Mode before = std::exchange(tuner_.context().mode, mode);
	tuner_.context().raw = pipeline_.passesOn();
	if (mode.encoding != before.encoding)
		tuner_.refresh();
	return {};
}

const Controls &Camera::controls(Entity entity) const
{
	if (entity == Entity::Scaler)
		return tuner_.context().software;
	return entity == Entity::Sensor ? settings().sensor : settings().bridge;
}

Status Camera::setControls(std::span<const ControlChange> changes)
{
	TRY(checkConnected());
	const auto set = [this](const ControlChange &change) {
		const_cast<Controls &>(controls(change.entity)).set(change.id, change.value);
		tuner_.controlSet(change.id);
	};
	algorithms::Context &context = tuner_.context();
	const bridge::Settings oldSettings = context.settings;
	const Controls oldSoftware = context.software;
	std::for_each(changes.begin(), changes.end(), set);

	Status status = checked(applySettings());
	/* Values that an unplug has cut short stay, to be given to the camera when it returns. */
	if (!status && connected()) {
		context.settings = oldSettings;
		context.software = oldSoftware;
		tuner_.refresh();
		if (!applySettings())
			log::error("{}: the camera's registers may no longer match its controls", name());
	}
	knownSensor_ = context.settings.sensor;
	knownSoftware_ = context.software;
	return status;
}

Status Camera::applySettings()
{
	Status status = bridge_->update(mode(), settings());
	tuner_.context().registersChanged = executor_->now();
	return status;
}

void Camera::sensorRetimed()
{
	tuner_.context().registersChanged = executor_->now();
	framePeriod_ = {};
}

Interval Camera::interval() const
{
	/* A sensor's true rate is a few percent off the nominal one. */
	constexpr double kTolerance = 1.1;
	const Interval nominal = mode().interval;
	if (!streaming() || framePeriod_ < nominal.duration() * kTolerance)
		return nominal;
	return Interval{ 1, 1000 }.times(uint32_t(framePeriod_ / 1ms));
}

Status Camera::start()
{
	TRY(checkConnected());
	TRY(pipeline_.validate());
	TRY(configureProcessor(pipeline_.mode()));
	tuner_.start(executor_->now());

	Status status = stream_.start();
	if (!status)
		processor_.release();
	return status;
}

void Camera::stop()
{
	stream_.stop();
	processor_.release();
}

void Camera::tune(const bridge::FrameInfo &frame, const decode::Samples *samples)
{
	if (std::exchange(tuned_, true))
		return;
	tuner_.context().mode = mode();
	tuner_.process(frame, samples);
}

Result<decode::Report> Camera::deliver(const bridge::Frame &frame, uint32_t sequence)
{
	tuned_ = false;
	if (mode().encoding != processor_.encoding())
		TRY(configureProcessor(mode()));
	if (tuner_.wantsPreview()) {
		tune(frame, TRY(processor_.sample(frame.data)));
		if (tuner_.starting())
			return fail(EAGAIN, "the exposure is not right yet");
	}

	Processor::Output output;
	const auto fill = [&](std::span<uint8_t> buffer) -> Result<size_t> {
		output = TRY(processor_.process(frame.data, tuner_.corrections(), buffer));
		return output.bytes;
	};
	TRY(listener_->deliver(sequence, frame.ended, std::ref(fill)));
	tune(frame, output.samples);
	return output.report;
}

/* Only now do the algorithms' changes go to the chips: a transfer that fails may take the frame away. */
void Camera::frameEnded(const bridge::FrameInfo &frame)
{
	tune(frame, nullptr);
	tuned_ = false;
	if (!frame.damage && frame.began >= tuner_.context().registersChanged)
		framePeriod_ = frame.ended - frame.began;

	if (knownSensor_ != settings().sensor) {
		if (const Status status = checked(applySettings()); !status)
			log::debug("{}: cannot set the exposure: {}", name(), status.error().reason);
	}
	announceChanges(Entity::Sensor, knownSensor_);
	announceChanges(Entity::Scaler, knownSoftware_);
}

void Camera::announceChanges(Entity entity, Controls &known)
{
	for (const Control &control : controls(entity).all()) {
		if (known[control.id] != control.value) {
			known.set(control.id, control.value);
			listener_->controlChanged(entity, control.id);
		}
	}
}

Status Camera::checkRegister(bridge::Chip chip, uint32_t address, uint32_t value) const
{
	TRY(checkConnected());
	const bridge::RegisterSpace &space = caps_->registers(chip);
	if (!space.has(address))
		return fail(EINVAL, "there is no register {:#x}", address);
	if (value >> (8 * space.bytes))
		return fail(EINVAL, "{:#x} does not fit a register of {} bits", value, 8 * space.bytes);
	return {};
}

Result<uint32_t> Camera::readRegister(bridge::Chip chip, uint32_t address)
{
	TRY(checkRegister(chip, address, 0));
	return bridge_->readRegister(chip, address);
}

Status Camera::writeRegister(bridge::Chip chip, uint32_t address, uint32_t value)
{
	TRY(checkRegister(chip, address, value));
	return bridge_->writeRegister(chip, address, value);
}

} // namespace sn9c::camera
