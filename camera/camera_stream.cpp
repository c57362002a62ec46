// SPDX-License-Identifier: GPL-2.0-or-later
/* The streaming half of Camera: starting, the way of a frame, and recovery. */
#include "camera/camera.h"

#include "base/log.h"
#include "sensor/sensor.h"

namespace sn9c::camera {

namespace {

constexpr auto kWatchPeriod = 100ms;
/* Half of the default frame timeout, so that a restart has time to succeed. */
constexpr auto kStallTime = 900ms;
/* A start takes one frame to find the first header and another to fill a picture. */
constexpr int kStallFrames = 3;

using Advice = bridge::Bridge::Advice;

} // namespace

Status Camera::start()
{
	TRY(checkConnected());
	TRY(pipeline_.validate());
	TRY(scaler_.configure(pipeline_));

	if (!link_) {
		const auto notify = [executor = executor_, weak = weak_from_this()] {
			executor->post([weak] {
				if (const auto self = weak.lock())
					self->takeFrame();
			});
		};
		link_ = std::make_unique<Link>(name(), *device_, *bridge_, notify);
	}

	/* The camera may have been reset, or the system suspended, since it was last used. */
	Status status = startLink();
	if (!status && status.code() != ENOSPC)
		status = recover();
	if (!status) {
		scaler_.release();
		return checked(status);
	}

	streaming_ = true;
	sequence_.reset();
	lastFrame_ = lastAwake_ = executor_->now();
	later(kWatchPeriod, &Camera::watch);
	return {};
}

void Camera::stop()
{
	if (!std::exchange(streaming_, false))
		return;
	generation_++;
	link_->stop();
	scaler_.release();
}

Status Camera::startLink()
{
	Status status = link_->start(pipeline_.mode(), settings_);
	lastActivity_ = lastRelief_ = executor_->now();
	exposure_.settingsChanged(lastActivity_);
	return status;
}

Status Camera::recover()
{
	link_->stop();
	TRY(device_->claim(true));
	TRY(bridge_->resume(settings_));
	return startLink();
}

void Camera::restart(const char *why)
{
	statistics_.restarts++;
	noteAwake();
	const Status status = checked(recover());
	lastActivity_ = lastAwake_ = executor_->now();
	if (status)
		log::info("{}: {}; restarted it", name(), why);
	else if (connected())
		log::error("{}: {}, and a restart failed: {}", name(), why, status.error().reason);
}

void Camera::later(Clock::duration delay, void (Camera::*method)())
{
	executor_->postAfter(delay, [weak = weak_from_this(), generation = generation_, method] {
		if (const auto self = weak.lock(); self && self->generation_ == generation)
			((*self).*method)();
	});
}

/*
 * A watchdog that is long overdue shows that the daemon itself stood still,
 * which is not the camera's fault.
 */
Clock::time_point Camera::lastFrame() const
{
	const Clock::time_point now = executor_->now();
	return now - lastAwake_ > kStallTime ? now : lastFrame_;
}

void Camera::noteAwake()
{
	lastFrame_ = lastFrame();
	lastAwake_ = executor_->now();
}

void Camera::watch()
{
	later(kWatchPeriod, &Camera::watch);
	noteAwake();

	const auto exposure = settings_.sensor[V4L2_CID_EXPOSURE] * sensor::kExposureUnit;
	const auto period = std::max<Clock::duration>(mode().interval.duration(), exposure);
	if (executor_->now() - lastActivity_ > std::max<Clock::duration>(kStallTime, kStallFrames * period))
		restart("the stream stalled");

	if (executor_->now() - lastFrame_ > kStallTime)
		listener_->stateChanged();
}

void Camera::adapt()
{
	if (const Status status = checked(bridge_->update(mode(), settings_)); !status)
		log::debug("{}: cannot adapt the quality: {}", name(), status.error().reason);
}

/* One frame a task, so that calls get their turn even where frames come faster than they are decoded. */
void Camera::takeFrame()
{
	if (!receiving())
		return;
	if (bridge::Frame *frame = link_->receiver().take()) {
		lastActivity_ = executor_->now();
		if (!frame->partial) {
			const Advice advice = process(*frame);
			follow(advice, *frame);
		}
	} else if (link_->receiver().broken()) {
		restart("the stream broke off");
	}

	/* Each step may have ended the stream or replaced the receiver. */
	if (receiving())
		link_->receiver().giveBack();
}

/* The frame comes by value, because relieving the bus replaces the receiver that holds it. */
void Camera::follow(Advice advice, bridge::FrameInfo frame)
{
	if (advice == Advice::Update)
		later(link_->mode().interval.duration() / 2, &Camera::adapt);

	/* Frames that were under way before the last relief say nothing about its effect. */
	if (advice != Advice::Relieve || frame.began <= lastRelief_)
		return expose(frame);

	if (const Status status = checked(link_->relieve(settings_)); !status)
		log::error("{}: cannot relieve the bus: {}", name(), status.error().reason);
	lastActivity_ = lastRelief_ = executor_->now();
	exposure_.settingsChanged(lastRelief_);
}

Advice Camera::process(bridge::Frame &frame)
{
	Advice advice = bridge_->review(frame);
	statistics_.overflows += frame.overflowed;

	/* Numbering starts with the first good frame: until then the camera is only finding its feet. */
	const uint32_t sequence = sequence_ ? *sequence_ + frame.missed : 0;
	if (sequence_)
		statistics_.missed += frame.missed;

	unsigned strainCodes = 0;
	const auto fill = [&](std::span<uint8_t> buffer) -> Result<size_t> {
		const Scaler::Output output = TRY(scaler_.process(frame.data, scalerControls_, buffer));
		strainCodes = output.report.strainCodes;
		return output.bytes;
	};
	const Status status = frame.damage ? fail(EBADMSG, "{}", frame.damage)
					   : listener_->deliver(sequence, frame.ended, std::ref(fill));

	if (status.code() == EBADMSG) {
		statistics_.damaged++;
		log::debug("{}: dropped a frame: {}", name(), status.error().reason);
	} else {
		(status ? statistics_.delivered : statistics_.missed)++;
		lastFrame_ = lastActivity_;
		lastHeader_ = frame.header;
	}

	if (sequence_ || status.code() != EBADMSG) {
		/* The end of one frame is the only sign of the start of the next. */
		if (!sequence_)
			listener_->frameStarted(0);
		sequence_ = sequence + 1;
		listener_->frameStarted(*sequence_);
	}

	/* Nobody knows the coarser steps that these codes announce, so keep the camera from needing them. */
	statistics_.strainCodes += strainCodes;
	return strainCodes ? Advice::Relieve : advice;
}

void Camera::expose(const bridge::FrameInfo &frame)
{
	if (!settings_.sensor[V4L2_CID_AUTOGAIN] ||
	    !exposure_.process(frame, link_->mode(), settings_.sensor))
		return;

	if (const Status status = checked(applySettings()); !status)
		log::debug("{}: cannot set the exposure: {}", name(), status.error().reason);
	for (const uint32_t id : kAutoExposed)
		listener_->controlChanged(Entity::Sensor, id);
}

} // namespace sn9c::camera
