// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/tap.h"

#include <fmt/format.h>

#include "base/log.h"
#include "usb/recorder.h"

namespace sn9c::usb {

namespace {

class Tap : public Device, private PacketSink
{
public:
	Tap(std::unique_ptr<Device> device, std::shared_ptr<Recorder> recorder)
		: recorder_(std::move(recorder)),
		  address_(recorder_ ? recorder_->addDevice(device->description()) : 0),
		  device_(std::move(device))
	{}

	const Description &description() const override { return device_->description(); }
	Status claim(bool takeOver) override { return device_->claim(takeOver); }
	Clock::time_point busTime() const override { return device_->busTime(); }
	void watchReset(std::function<void()> notify) override { device_->watchReset(std::move(notify)); }
	void stopVideo() override { device_->stopVideo(); }
	void wait(std::chrono::microseconds duration) override { device_->wait(duration); }

	Result<size_t> control(const Setup &setup, std::span<uint8_t> data) override
	{
		Result<size_t> result = device_->control(setup, data);
		if (recorder_)
			recorder_->control(address_, setup, data, result);
		if (log::level() >= log::Level::Debug) {
			const auto shown = data.first(setup.isRead() ? (result ? *result : 0) : data.size());
			log::debug("{}:   usb {} {:02x}/{:02x} {:04x}: {:02x}{}", description().port,
				   setup.isRead() ? "read " : "write", setup.requestType, setup.request,
				   setup.value, fmt::join(shown, " "),
				   result ? "" : " - " + result.error().reason);
		}
		return result;
	}

	Status selectAlternate(int alternate) override
	{
		Status status = device_->selectAlternate(alternate);
		if (recorder_)
			recorder_->alternate(address_, alternate, status);
		log::debug("{}:   usb alternate setting {}{}", description().port, alternate,
			   status ? "" : " - " + status.error().reason);
		return status;
	}

	Status startVideo(PacketSink &sink) override
	{
		sink_ = &sink;
		return device_->startVideo(recorder_ ? *this : sink);
	}

	Status watchButton(std::function<void(std::span<const uint8_t>)> report) override
	{
		return device_->watchButton(
			[this, report = std::move(report)](std::span<const uint8_t> data) {
				if (recorder_)
					recorder_->interrupt(address_, data);
				report(data);
			});
	}

private:
	void packet(const Packet &packet) override
	{
		recorder_->packet(address_, packet);
		sink_->packet(packet);
	}

	void streamBroke(int code) override { sink_->streamBroke(code); }

	std::shared_ptr<Recorder> recorder_;
	unsigned address_;
	PacketSink *sink_ = nullptr;
	/* Last, so that its callbacks end before what they use does. */
	std::unique_ptr<Device> device_;
};

} // namespace

std::unique_ptr<Device> tap(std::unique_ptr<Device> device, std::shared_ptr<Recorder> recorder)
{
	return std::make_unique<Tap>(std::move(device), std::move(recorder));
}

} // namespace sn9c::usb
