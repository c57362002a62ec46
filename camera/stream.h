// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/executor.h"
#include "camera/link.h"
#include "camera/refusals.h"

namespace sn9c::camera {

struct Statistics {
	uint64_t delivered = 0;
	uint64_t damaged = 0;
	/* The same frames, by reason. */
	RefusalCounts refused;
	/* Lost on the way, or for want of a buffer. */
	uint64_t missed = 0;
	uint64_t overflows = 0;
	uint64_t strainCodes = 0;
	uint64_t restarts = 0;
};

/*
 * Keeps a camera's frames coming: it starts the link, numbers and counts the frames, relieves the bus and
 * restarts a camera that has stalled. What a frame shows is its owner's business.
 */
class Stream
{
public:
	class Owner
	{
	public:
		virtual ~Owner() = default;

		/* A task that the stream has posted holds this while it runs, and is void once it expires. */
		virtual std::weak_ptr<void> lifetime() = 0;
		virtual bridge::Mode wantedMode() const = 0;
		/* One that will do as well, on a crowded bus. */
		virtual std::optional<decode::Encoding> lighterEncoding() const = 0;
		virtual const bridge::Settings &settings() const = 0;

		virtual void frameStarted(uint32_t sequence) = 0;
		/*
		 * EBADMSG if the frame turns out damaged, and ENOBUFS if nobody has room for it. Until it has
		 * taken a first frame, the owner may hold good ones back with EAGAIN; they get no number.
		 */
		virtual Result<decode::Report> deliver(const bridge::Frame &frame, uint32_t sequence) = 0;
		/* After each frame, delivered or not. */
		virtual void frameEnded(const bridge::FrameInfo &frame) = 0;
		/* The sensor has been started or given another rate, which earlier frames do not show. */
		virtual void sensorRetimed() = 0;
		/* Called again and again while no good frame comes. */
		virtual void starved() = 0;
		/* A transfer has found the camera gone. The owner is to call release(). */
		virtual void unplugged() = 0;
	};

	/* Borrows the device and the bridge until release(). */
	Stream(Owner &owner, std::shared_ptr<Executor> executor, usb::Device &device, bridge::Bridge &bridge);
	~Stream() { *self_ = nullptr; }

	Status start();
	void stop();
	/* Stops for good. The statistics stay. */
	void release();
	/* Takes up a change of the owner's mode. If that fails, the watchdog restarts the stream. */
	Status changeMode(const bridge::Mode &before);

	bool streaming() const { return streaming_; }
	/* The mode in use, which may be slower or lighter than the one that is wanted. */
	bridge::Mode mode() const { return receiving() ? link_->mode() : owner_.wantedMode(); }
	int packetSize() const { return receiving() ? link_->packetSize() : 0; }

	/*
	 * When the stream last brought a good frame, changed its pace, or went on after the system slept.
	 * While a camera that has just been started may still be waking, it is the present.
	 */
	Clock::time_point lastFrame() const;
	const bridge::FrameHeader &lastHeader() const { return lastHeader_; }
	const Statistics &statistics() const { return statistics_; }

private:
	Status checked(Status status);
	Status startLink();
	Status recover();
	void restart(const char *why);
	void expectFirstFrame();
	void noteReset();
	void reclaim();

	bool receiving() const { return streaming_ && link_->running(); }
	void takeFrame();
	void process(bridge::Frame &frame);
	/* Returns the strain codes that the frame held. */
	unsigned deliver(const bridge::Frame &frame);
	void refuse(const std::string &reason);
	void regulate(const Congestion::Symptoms &frame);
	void adapt();

	void later(Clock::duration delay, void (Stream::*method)());
	void noteAwake();
	Clock::duration patience() const;
	void watch();

	Owner &owner_;
	std::shared_ptr<Executor> executor_;
	std::string name_;
	/* Null after release(). */
	usb::Device *device_;
	bridge::Bridge *bridge_;
	std::unique_ptr<Link> link_;
	/* For the device's reports, which may come before the owner has a lifetime. Null after release(). */
	std::shared_ptr<Stream *> self_ = std::make_shared<Stream *>(this);

	bool streaming_ = false;
	/* Counts streams, so that a timer from an earlier one does nothing. */
	unsigned generation_ = 0;
	/* The next sequence number; empty until the first good frame. */
	std::optional<uint32_t> sequence_;
	Clock::time_point lastFrame_, lastActivity_, lastAwake_;
	/* Starts since the camera last sent anything, and until when the frame timeout waits for it. */
	int silentStarts_ = 0;
	Clock::time_point wakingUntil_;
	/* Resets in quick succession, and when the last was. */
	int resets_ = 0;
	Clock::time_point lastReset_;

	Refusals refusals_;
	bridge::FrameHeader lastHeader_{};
	Statistics statistics_;
};

} // namespace sn9c::camera
