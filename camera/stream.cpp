// SPDX-License-Identifier: GPL-2.0-or-later
#include "camera/stream.h"

#include "base/log.h"
#include "sensor/sensor.h"

namespace sn9c::camera {

namespace {

constexpr auto kWatchPeriod = 100ms;
/* Half of the default frame timeout, so that a restart has time to succeed. */
constexpr auto kStallTime = 900ms;
/* A start takes one frame to find the first header and another to fill a picture. */
constexpr int kStallFrames = 3;
/* Linux waits for ever for a first frame. We start afresh after this, and wait twice as long each time. */
constexpr auto kWakingTime = 5s;
constexpr int kMostDoublings = 4;

/* The kernel is still busy with a reset when it ends our transfers. */
constexpr auto kResetTime = 250ms;
constexpr auto kResetsForgottenAfter = 10s;
constexpr int kMostResets = 5;

using Advice = bridge::Bridge::Advice;

} // namespace

Stream::Stream(Owner &owner, std::shared_ptr<Executor> executor, usb::Device &device, bridge::Bridge &bridge)
	: owner_(owner), executor_(std::move(executor)), name_(device.description().port), device_(&device),
	  bridge_(&bridge)
{
	/* The device may outlive the stream, and must not keep its executor alive. */
	device.watchReset([weak = std::weak_ptr(executor_), self = self_] {
		if (const std::shared_ptr<Executor> executor = weak.lock()) {
			executor->post([self] {
				if (*self)
					(*self)->noteReset();
			});
		}
	});
}

Status Stream::start()
{
	if (!link_) {
		const auto notify = [this, executor = executor_, lifetime = owner_.lifetime()] {
			executor->post([this, lifetime] {
				if (const auto alive = lifetime.lock())
					takeFrame();
			});
		};
		link_ = std::make_unique<Link>(name_, *device_, *bridge_, notify);
	}

	/* The camera may have been reset, or the system suspended, since it was last used. */
	silentStarts_ = 0;
	Status status = startLink();
	if (!status && status.code() != ENOSPC)
		status = recover();
	if (!status)
		return checked(status);

	streaming_ = true;
	sequence_.reset();
	refusals_ = {};
	lastFrame_ = lastAwake_ = executor_->now();
	later(kWatchPeriod, &Stream::watch);
	return {};
}

void Stream::stop()
{
	if (!std::exchange(streaming_, false))
		return;
	generation_++;
	link_->stop();
}

void Stream::release()
{
	stop();
	*self_ = nullptr;
	link_.reset();
	bridge_ = nullptr;
	device_ = nullptr;
}

Status Stream::changeMode(const bridge::Mode &before)
{
	const bridge::Mode mode = owner_.wantedMode();
	bridge::Mode panned = before;
	panned.window.left = mode.window.left;
	panned.window.top = mode.window.top;
	if (mode == panned && link_->running())
		return checked(link_->pan(mode.window, owner_.settings()));

	link_->stop();
	return checked(startLink());
}

/* A transfer often learns of an unplug before the bus reports it. */
Status Stream::checked(Status status)
{
	if (status.code() == ENODEV)
		owner_.unplugged();
	return status;
}

Status Stream::startLink()
{
	Status status = link_->start(owner_.wantedMode(), owner_.lighterEncoding(), owner_.settings());
	lastActivity_ = executor_->now();
	if (status)
		expectFirstFrame();
	owner_.sensorRetimed();
	return status;
}

void Stream::expectFirstFrame()
{
	if (silentStarts_++ == 0)
		wakingUntil_ = executor_->now() + kWakingTime;
}

/* The limit keeps a button whose transfer always fails from having the camera reset for ever. */
void Stream::noteReset()
{
	const Clock::time_point now = executor_->now();
	resets_ = now - std::exchange(lastReset_, now) > kResetsForgottenAfter ? 1 : resets_ + 1;
	if (resets_ <= kMostResets)
		later(kResetTime, &Stream::reclaim);
}

/* A reset takes the interface away, and a kernel driver may have it by now. A stream notices by itself. */
void Stream::reclaim()
{
	if (streaming_ || !device_)
		return;

	Status status = device_->claim(true);
	if (status)
		status = bridge_->resume(owner_.settings());
	if (checked(status))
		log::info("{}: the camera was reset; took it back", name_);
	else if (device_)
		noteReset();
}

Status Stream::recover()
{
	link_->stop();
	TRY(device_->claim(true));
	TRY(bridge_->resume(owner_.settings()));
	return startLink();
}

void Stream::restart(const char *why)
{
	statistics_.restarts++;
	noteAwake();
	const Status status = checked(recover());
	lastActivity_ = lastAwake_ = executor_->now();
	if (status)
		log::info("{}: {}; restarted it", name_, why);
	else if (device_)
		log::error("{}: {}, and a restart failed: {}", name_, why, status.error().reason);
}

void Stream::later(Clock::duration delay, void (Stream::*method)())
{
	executor_->postAfter(delay, [this, lifetime = owner_.lifetime(), generation = generation_, method] {
		if (const auto alive = lifetime.lock(); alive && generation_ == generation)
			(this->*method)();
	});
}

/*
 * A watchdog that is long overdue shows that the daemon itself stood still,
 * which is not the camera's fault.
 */
Clock::time_point Stream::lastFrame() const
{
	const Clock::time_point now = executor_->now();
	return now - lastAwake_ > kStallTime ? now : std::max(lastFrame_, std::min(now, wakingUntil_));
}

void Stream::noteAwake()
{
	lastFrame_ = lastFrame();
	lastAwake_ = executor_->now();
}

/* How long the camera may be silent before it is restarted. */
Clock::duration Stream::patience() const
{
	const auto exposure = owner_.settings().sensor[V4L2_CID_EXPOSURE] * sensor::kExposureUnit;
	const auto period = std::max<Clock::duration>(mode().interval.duration(), exposure);
	const bool waking = silentStarts_ && link_->running();
	const Clock::duration least =
		waking ? kWakingTime * (1 << std::min(silentStarts_ - 1, kMostDoublings))
		       : Clock::duration(kStallTime);
	return std::max(least, kStallFrames * period);
}

void Stream::watch()
{
	later(kWatchPeriod, &Stream::watch);
	noteAwake();

	if (executor_->now() - lastActivity_ > patience())
		restart("the stream stalled");

	if (executor_->now() - lastFrame_ > kStallTime)
		owner_.starved();
}

void Stream::adapt()
{
	if (const Status status = checked(bridge_->update(mode(), owner_.settings())); !status)
		log::debug("{}: cannot adapt the quality: {}", name_, status.error().reason);
}

/* One frame a task, so that calls get their turn even where frames come faster than they are decoded. */
void Stream::takeFrame()
{
	if (!receiving())
		return;
	if (bridge::Frame *frame = link_->receiver().take()) {
		lastActivity_ = executor_->now();
		silentStarts_ = 0;
		wakingUntil_ = std::min(wakingUntil_, lastActivity_);
		if (!frame->partial)
			process(*frame);
	} else if (link_->receiver().broken()) {
		restart("the stream broke off");
	}

	/* Each step may have ended the stream or replaced the receiver. */
	if (receiving())
		link_->receiver().giveBack();
}

void Stream::process(bridge::Frame &frame)
{
	const Advice advice = bridge_->review(frame);
	statistics_.overflows += frame.overflowed;
	if (advice == Advice::Update)
		later(frame.untilNextMiddle() - (device_->busTime() - frame.ended), &Stream::adapt);

	const unsigned strainCodes = deliver(frame);
	statistics_.strainCodes += strainCodes;

	/* From here on each step may take away the receiver, which holds the frame. */
	const bridge::FrameInfo info = frame;
	owner_.frameEnded(info);
	if (receiving())
		regulate({ info.began, info.ended, info.overflowed, advice == Advice::Relieve, strainCodes });
}

void Stream::regulate(const Congestion::Symptoms &frame)
{
	const Result<bool> changed = link_->regulate(frame, owner_.settings());
	if (changed && !*changed)
		return;
	if (!changed && checked(changed.error()).code() != ENODEV)
		log::error("{}: cannot relieve the bus: {}", name_, changed.error().reason);

	/* The frame timeout starts again, because the remedy needs a few frames to show. */
	lastActivity_ = lastFrame_ = executor_->now();
	owner_.sensorRetimed();
}

void Stream::refuse(const std::string &reason)
{
	statistics_.damaged++;
	log::debug("{}: dropped a frame: {}", name_, reason);
	if (refusals_.refused(countRefusal(statistics_.refused, reason)))
		log::error("{}: most frames are being dropped, for this reason: {}", name_, reason);
}

unsigned Stream::deliver(const bridge::Frame &frame)
{
	/* Numbering starts with the first good frame: until then the camera is only finding its feet. */
	const uint32_t sequence = sequence_ ? *sequence_ + frame.missed : 0;
	if (sequence_)
		statistics_.missed += frame.missed;

	const Result<decode::Report> status =
		frame.damage ? fail(EBADMSG, "{}", frame.damage) : owner_.deliver(frame, sequence);

	if (status.code() == EBADMSG) {
		refuse(status.error().reason);
	} else if (status.code() == EAGAIN) {
		lastFrame_ = lastActivity_;
	} else {
		(status ? statistics_.delivered : statistics_.missed)++;
		lastFrame_ = lastActivity_;
		lastHeader_ = frame.header;
		refusals_.accepted();
	}

	if (sequence_ || (status.code() != EBADMSG && status.code() != EAGAIN)) {
		/* The end of one frame is the only sign of the start of the next. */
		if (!sequence_)
			owner_.frameStarted(0);
		sequence_ = sequence + 1;
		owner_.frameStarted(*sequence_);
	}
	return status ? status->strainCodes : 0;
}

} // namespace sn9c::camera
