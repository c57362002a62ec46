// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/port.h"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/cpia2/cpia2.h"
#include "sim/sn9c20x/bridge.h"
#include "sim/sonix/bridge.h"

namespace sn9c::sim {

namespace {

constexpr std::string_view kHostileProduct =
	"../../etc/%n%s\n\x1b[2J$(id)`id`;\"'\\ \xc3\x28"
	"AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";
constexpr uint8_t kSonixFrameStart[] = { 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 };
constexpr uint8_t kJpegFrameStart[] = { 0xff, 0xd8, 0xff };

usb::Description describeInPort(const Camera &camera, bool fullSpeedPort)
{
	if (fullSpeedPort && camera.speed() == usb::Speed::High)
		return usb::describe(atFullSpeed(camera.descriptors()), usb::Speed::Full).take();
	return usb::describe(camera.descriptors(), camera.speed()).take();
}

std::optional<Time> after(Time start, Faults::Number milliseconds)
{
	return milliseconds ? std::optional(start + *milliseconds * Time(1ms)) : std::nullopt;
}

/* True once, when the time has come. */
bool expire(std::optional<Time> &timer, Time now)
{
	return timer && *timer <= now && std::exchange(timer, std::nullopt);
}

/* Takes one from an allowance, which is endless if it is not set. */
bool spend(Faults::Number &allowance)
{
	if (!allowance)
		return true;
	return *allowance > 0 && (--*allowance, true);
}

class FaultyPort final : public Port
{
public:
	/* The faults' changes of the light multiply `light`, which the camera was made with. */
	FaultyPort(std::unique_ptr<Camera> camera, Faults faults, double light)
		: camera_(std::move(camera)), faults_(std::move(faults)), light_(light),
		  truth_(describeInPort(*camera_, faults_.fullSpeed))
	{
		plugIn({});
	}

	std::vector<uint8_t> descriptors() const override
	{
		return falsify(truth_.descriptors, faults_.descriptors);
	}
	usb::Speed speed() const override { return truth_.speed; }
	std::string product() const override
	{
		return faults_.hostileProduct ? std::string(kHostileProduct) : camera_->product();
	}
	void pressButton() override
	{
		if (plugged_)
			camera_->pressButton();
	}
	std::optional<uint8_t> interrupt() override { return camera_->interrupt(); }
	void setLight(double light) override { camera_->setLight(light_ = light); }
	std::map<std::string, uint16_t> registers() const override { return camera_->registers(); }

	void reset() override
	{
		camera_->reset();
		endStream();
	}

	Result<size_t> control(Time now, const usb::Setup &setup, std::span<uint8_t> data) override
	{
		TRY(countTransfer(now));
		controls_++;
		if (faults_.stall == controls_)
			return fail(EPIPE, "the camera stalled a control transfer");
		if (faults_.timeout == controls_)
			return fail(ETIMEDOUT, "a control transfer timed out");

		const bool stuck = faults_.i2cBusy && (setup.value == sonix::kSerialControl ||
						       setup.value == sn9c20x::kSerialControl);
		if (stuck && setup.requestType == sonix::kWriteType)
			return data.size();
		const size_t moved = TRY(camera_->control(now, setup, data));
		if (stuck && setup.requestType == sonix::kReadType && moved > 0)
			data[0] &= ~sonix::kSerialReady;
		return moved;
	}

	Status setInterface(Time now, int interface, int alternate) override
	{
		TRY(countTransfer(now));
		if (interface != 0)
			return camera_->setInterface(now, interface, alternate);

		if (faults_.bandwidth && size_t(alternate) < truth_.packetSizes.size() &&
		    truth_.packetSizes[alternate] > *faults_.bandwidth && spend(faults_.bandwidthFor))
			return fail(faults_.bandwidthEnomem ? ENOMEM : ENOSPC,
				    "the bus has no bandwidth for alternate setting {}", alternate);
		endStream();
		return camera_->setInterface(now, interface, alternate);
	}

	Result<size_t> isochronous(Time now, uint8_t endpoint, std::span<uint8_t> packet) override
	{
		if (!plugged_)
			return gone();
		if (endpoint != usb::kVideoEndpoint)
			return camera_->isochronous(now, endpoint, packet);

		if (!streamStart_)
			beginStream(now);
		auto &lights = faults_.lights;
		for (; !lights.empty() && streamStart_ <= now - lights.front().after;
		     lights.erase(lights.begin()))
			camera_->setLight(light_ * lights.front().factor);
		if (freezeAt_ && *freezeAt_ <= now) {
			faults_.freezeAfter.reset();
			return 0;
		}
		if (streamStart_ && after(*streamStart_, faults_.slowStart) > now)
			return 0;

		const size_t size = TRY(camera_->isochronous(now, endpoint, packet));
		return size ? damage(packet, size) : 0;
	}

	std::optional<Event> poll(Time now) override
	{
		if (expire(unplugAt_, now) && spend(faults_.unplugCount))
			pullOut(now);
		if (std::exchange(unplugToReport_, false))
			return Event::Unplugged;
		if (expire(replugAt_, now)) {
			plugIn(now);
			return Event::Replugged;
		}
		if (expire(resetAt_, now)) {
			faults_.resetAfter.reset();
			reset();
			return Event::Reset;
		}
		if (expire(idleResetAt_, now)) {
			faults_.resetIdle.reset();
			reset();
			return Event::Reset;
		}
		if (expire(pressAt_, now)) {
			pressButton();
			pressAt_ = after(now, faults_.button);
		}
		return std::nullopt;
	}

	std::optional<Time> deadline() const override
	{
		std::optional<Time> first;
		for (const auto &timer : { unplugAt_, replugAt_, resetAt_, idleResetAt_, pressAt_ })
			if (timer && (!first || timer < first))
				first = timer;
		return first;
	}

private:
	static Error gone() { return fail(ENODEV, "the camera is unplugged"); }

	void plugIn(Time now)
	{
		plugged_ = true;
		unplugAt_ = after(now, faults_.unplugAfter);
		idleResetAt_ = after(now, faults_.resetIdle);
		pressAt_ = after(now, faults_.button);
	}

	void pullOut(Time now)
	{
		reset();
		plugged_ = false;
		unplugToReport_ = true;
		unplugAt_ = idleResetAt_ = pressAt_ = std::nullopt;
		if (spend(faults_.replugCount))
			replugAt_ = after(now, faults_.replug);
	}

	Status countTransfer(Time now)
	{
		if (plugged_ && faults_.unplug == ++transfers_)
			pullOut(now);
		return plugged_ ? Status() : gone();
	}

	void beginStream(Time now)
	{
		streamStart_ = now;
		resetAt_ = after(now, faults_.resetAfter);
		freezeAt_ = after(now, faults_.freezeAfter);
		if (const auto at = after(now, faults_.unplugStreaming); at && (!unplugAt_ || at < unplugAt_))
			unplugAt_ = at;
	}

	void endStream()
	{
		streamStart_ = resetAt_ = freezeAt_ = std::nullopt;
		previous_.clear();
	}

	Result<size_t> damage(std::span<uint8_t> packet, size_t size)
	{
		packets_++;
		const auto due = [&](Faults::Number every) { return every && packets_ % *every == 0; };

		if (due(faults_.repeatPacket) && !previous_.empty()) {
			size = std::min(previous_.size(), packet.size());
			std::copy_n(previous_.begin(), size, packet.begin());
		} else if (faults_.repeatPacket) {
			previous_.assign(packet.begin(), packet.begin() + size);
		}
		if (due(faults_.lostPacket))
			return fail(EIO, "a packet was lost");
		if (due(faults_.shortPacket))
			size /= 2;
		if (due(faults_.corruptPacket))
			for (size_t i = size / 2; i < std::min(size, size / 2 + 16); i++)
				packet[i] ^= 0xa5;
		if (due(faults_.falseHeader)) {
			/* The frames of a CPiA2 and of an SN9C201 can only begin with a packet. */
			if (truth_.id.vendor == cpia2::kVendor && size >= std::size(kJpegFrameStart))
				std::copy(std::begin(kJpegFrameStart), std::end(kJpegFrameStart),
					  packet.begin());
			else if (size >= 2 * std::size(kSonixFrameStart))
				std::copy(std::begin(kSonixFrameStart), std::end(kSonixFrameStart),
					  &packet[truth_.usb2 ? 0 : size / 2]);
		}
		return size;
	}

	std::unique_ptr<Camera> camera_;
	Faults faults_;
	double light_;
	usb::Description truth_;

	bool plugged_ = false;
	bool unplugToReport_ = false;
	uint64_t transfers_ = 0;
	uint64_t controls_ = 0;
	uint64_t packets_ = 0;
	std::vector<uint8_t> previous_;

	std::optional<Time> streamStart_;
	std::optional<Time> unplugAt_;
	std::optional<Time> replugAt_;
	std::optional<Time> resetAt_;
	std::optional<Time> idleResetAt_;
	std::optional<Time> freezeAt_;
	std::optional<Time> pressAt_;
};

} // namespace

Result<std::vector<std::unique_ptr<Port>>> createPorts(const std::vector<std::string> &models,
						       const Options &options)
{
	const std::vector<Faults> faults = TRY(parseFaults(options.faults, models.size()));
	std::vector<std::unique_ptr<Port>> ports;
	for (size_t i = 0; i < models.size(); i++) {
		auto camera = TRY(createCamera(models[i], options, faults[i]));
		ports.push_back(std::make_unique<FaultyPort>(std::move(camera), faults[i], options.light));
	}
	return ports;
}

} // namespace sn9c::sim
