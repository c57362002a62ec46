// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/camera.h"

#include "base/log.h"

namespace sn9c::camera {

Camera::Camera(std::shared_ptr<Executor> executor, std::unique_ptr<usb::Device> device,
	       std::unique_ptr<bridge::Bridge> bridge)
	: executor_(std::move(executor)), description_(device->description()), caps_(bridge->capabilities()),
	  device_(std::move(device)), bridge_(std::move(bridge)), pipeline_(*caps_),
	  settings_(caps_->defaults), scalerControls_(Scaler::defaultControls(*caps_)), exposure_(*caps_)
{
	if (AutoExposure::possible(settings_.sensor))
		settings_.sensor.add({ V4L2_CID_AUTOGAIN, 0, 1, 1 });
}

void Camera::disconnect()
{
	if (!connected())
		return;
	stop();
	link_.reset();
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
	if (!streaming_) {
		pipeline_ = pipeline;
		return {};
	}

	if (&pipeline.format() != &pipeline_.format() || pipeline.size() != pipeline_.size())
		return fail(EBUSY, "the stream is on");
	TRY(pipeline.validate());
	const bridge::Mode mode = pipeline.mode();
	bridge::Mode panned = pipeline_.mode();
	panned.window.left = mode.window.left;
	panned.window.top = mode.window.top;

	const Pipeline old = std::exchange(pipeline_, pipeline);
	Status status = scaler_.configure(pipeline_);
	if (status && mode == panned && link_->running()) {
		status = link_->pan(mode.window, settings_);
	} else if (status) {
		link_->stop();
		status = startLink();
	}

	if (!status) {
		/* The watchdog restarts a stream that this has left stopped. */
		pipeline_ = old;
		TRY(scaler_.configure(pipeline_));
	}
	return checked(status);
}

const Controls &Camera::controls(Entity entity) const
{
	if (entity == Entity::Scaler)
		return scalerControls_;
	return entity == Entity::Sensor ? settings_.sensor : settings_.bridge;
}

Status Camera::setControls(std::span<const ControlChange> changes)
{
	TRY(checkConnected());
	const bridge::Settings oldSettings = settings_;
	const Controls oldScaler = scalerControls_;
	for (const ControlChange &change : changes)
		const_cast<Controls &>(controls(change.entity)).set(change.id, change.value);

	Status status = checked(applySettings());
	/* Values that an unplug has cut short stay, to be given to the camera when it returns. */
	if (!status && connected()) {
		settings_ = oldSettings;
		scalerControls_ = oldScaler;
		if (!applySettings())
			log::error("{}: the camera's registers may no longer match its controls", name());
	}
	return status;
}

Status Camera::applySettings()
{
	Status status = bridge_->update(mode(), settings_);
	exposure_.settingsChanged(executor_->now());
	return status;
}

bridge::Mode Camera::mode() const
{
	return link_ && link_->running() ? link_->mode() : pipeline_.mode();
}

Status Camera::checkRegister(bridge::Chip chip, uint32_t address, uint32_t value) const
{
	TRY(checkConnected());
	const bridge::RegisterSpace &space = caps_->registers(chip);
	if (address >= space.count)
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
