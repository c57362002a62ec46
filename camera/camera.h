// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "algorithms/tuner.h"
#include "base/executor.h"
#include "camera/processor.h"
#include "camera/stream.h"

namespace sn9c::camera {

struct ControlChange {
	Entity entity;
	uint32_t id;
	int value;
};

/* One camera: its configuration, its controls and its stream. Everything runs on its executor. */
class Camera : public std::enable_shared_from_this<Camera>, private Stream::Owner
{
public:
	class Listener
	{
	public:
		/* Writes a picture into a buffer and returns its length. */
		using Fill = std::function<Result<size_t>(std::span<uint8_t>)>;

		virtual ~Listener() = default;
		virtual void frameStarted(uint32_t sequence) = 0;
		/*
		 * Calls fill on a queued buffer, which stays queued if that fails.
		 * ENOBUFS if there is none.
		 */
		virtual Status deliver(uint32_t sequence, Clock::time_point time, const Fill &fill) = 0;
		/* An algorithm has moved a control. */
		virtual void controlChanged(Entity entity, uint32_t id) = 0;
		/* The camera is gone, or time has passed without a frame. */
		virtual void stateChanged() = 0;
	};

	Camera(std::shared_ptr<Executor> executor, std::unique_ptr<usb::Device> device,
	       std::unique_ptr<bridge::Bridge> bridge);

	void setListener(Listener *listener) { listener_ = listener; }
	Executor &executor() const { return *executor_; }

	/* For the log, such as "1-2.3". */
	const std::string &name() const { return description_.port; }
	const usb::Description &description() const { return description_; }
	const bridge::Capabilities &caps() const { return *caps_; }

	/* Lets go of the hardware. From then on whatever needs it fails with ENODEV. */
	void disconnect();
	bool connected() const { return device_ != nullptr; }

	const Pipeline &pipeline() const { return pipeline_; }
	/* While streaming, EBUSY for another format or size on the video node. */
	Status setPipeline(const Pipeline &pipeline);

	const Controls &controls(Entity entity) const;
	/* All or nothing. Other controls may follow those that are set. */
	Status setControls(std::span<const ControlChange> changes);

	Status start();
	void stop();
	bool streaming() const { return stream_.streaming(); }
	/* The mode in use, which may be slower than the pipeline's. */
	bridge::Mode mode() const { return stream_.mode(); }
	/* The time between frames: the mode's, unless they come more slowly, as for a long exposure. */
	Interval interval() const;
	int packetSize() const { return stream_.packetSize(); }

	/* When the stream started, last brought a good frame, or went on after the system slept. */
	Clock::time_point lastFrame() const { return stream_.lastFrame(); }
	const bridge::FrameHeader &lastHeader() const { return stream_.lastHeader(); }
	const Statistics &statistics() const { return stream_.statistics(); }

	Result<uint32_t> readRegister(bridge::Chip chip, uint32_t address);
	Status writeRegister(bridge::Chip chip, uint32_t address, uint32_t value);

private:
	Status checkConnected() const;
	Status checkRegister(bridge::Chip chip, uint32_t address, uint32_t value) const;
	Status checked(Status status);
	Status applySettings();
	Status configureProcessor(const bridge::Mode &mode);
	void tune(const bridge::FrameInfo &frame, const decode::Samples *samples);
	void announceChanges(Entity entity, Controls &known);

	std::weak_ptr<void> lifetime() override { return weak_from_this(); }
	bridge::Mode wantedMode() const override { return pipeline_.mode(); }
	std::optional<decode::Encoding> lighterEncoding() const override
	{
		return pipeline_.lighterEncoding();
	}
	const bridge::Settings &settings() const override { return tuner_.context().settings; }
	void frameStarted(uint32_t sequence) override { listener_->frameStarted(sequence); }
	Result<decode::Report> deliver(const bridge::Frame &frame, uint32_t sequence) override;
	void frameEnded(const bridge::FrameInfo &frame) override;
	void sensorRetimed() override;
	void starved() override { listener_->stateChanged(); }
	void unplugged() override { disconnect(); }

	std::shared_ptr<Executor> executor_;
	usb::Description description_;
	std::shared_ptr<const bridge::Capabilities> caps_;
	Listener *listener_ = nullptr;

	/* Each borrows the one before it. */
	std::unique_ptr<usb::Device> device_;
	std::unique_ptr<bridge::Bridge> bridge_;
	Stream stream_;

	Pipeline pipeline_;
	Processor processor_;
	algorithms::Tuner tuner_;

	/* The algorithms have seen the frame that is in hand. */
	bool tuned_ = false;
	/* The controls as the chips and the listener last heard of them. */
	Controls knownSensor_, knownSoftware_;
	/* How long the latest whole frame took. Zero after the sensor was retimed. */
	Clock::duration framePeriod_{};
};

} // namespace sn9c::camera
