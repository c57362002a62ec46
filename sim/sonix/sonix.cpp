// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/sonix.h"

#include <algorithm>
#include <utility>

#include <linux/usb/ch9.h>

#include "sim/sonix/bridge.h"
#include "sim/sonix/microphone.h"
#include "sim/sonix/stream.h"

namespace sn9c::sim::sonix {

namespace {

constexpr size_t kLongestTransfer = 64;
constexpr uint8_t kButtonReport = 0x01;

class Sonix final : public Camera
{
public:
	Sonix(const Layout &layout, PowerOn powerOn, const Options &options, const Oddities &oddities)
		: layout_(layout), powerOn_(std::move(powerOn)), light_(options.light), bridge_(powerOn_()),
		  stream_(bridge_->framing(), oddities, options.scene,
			  options.prerecorded ? Renderer::shared() : std::make_shared<Renderer>()),
		  microphone_(layout.audio)
	{}

	std::vector<uint8_t> descriptors() const override { return descriptorsOf(layout_); }
	std::string product() const override { return std::string(layout_.product); }
	usb::Speed speed() const override { return layout_.speed; }

	Result<size_t> control(Time now, const usb::Setup &setup, std::span<uint8_t> data) override
	{
		if ((setup.requestType & USB_TYPE_MASK) == USB_TYPE_CLASS)
			return microphone_.control(setup, data);
		if (data.empty() || data.size() > kLongestTransfer || setup.index != kVideoInterface)
			return fail(EPIPE, "the camera takes 1 to {} bytes, for interface 0",
				    kLongestTransfer);

		if (setup.requestType == kReadType && setup.request == kReadRequest)
			bridge_->read(now, setup.value, data);
		else if (setup.requestType == kWriteType && setup.request == kWriteRequest)
			bridge_->write(now, setup.value, data);
		else
			return fail(EPIPE, "the camera does not know request {:02x}/{:02x}",
				    setup.requestType, setup.request);

		stream_.follow(now, *bridge_);
		return data.size();
	}

	Status setInterface(Time now, int interface, int alternate) override
	{
		if (interface != kVideoInterface)
			return microphone_.setInterface(interface, alternate);
		if (alternate < 0 || alternate >= kVideoAlternates)
			return fail(EPIPE, "the camera has no alternate setting {}", alternate);
		packetSize_ = layout_.bytesPerInterval(alternate);
		stream_.stop();
		stream_.follow(now, *bridge_);
		return {};
	}

	Result<size_t> isochronous(Time now, uint8_t endpoint, std::span<uint8_t> packet) override
	{
		if (endpoint == kAudioEndpoint)
			return microphone_.fill(bridge_->microphoneConnected(), packet);
		if (endpoint != usb::kVideoEndpoint)
			return fail(EIO, "the camera has no isochronous endpoint {:02x}", endpoint);
		if (!bridge_->videoOn() || packetSize_ == 0)
			return 0;
		return stream_.fill(now, *bridge_, light_,
				    packet.first(std::min(packet.size(), packetSize_)));
	}

	void pressButton() override { pressed_ = bridge_->buttonWorks(); }

	std::optional<uint8_t> interrupt() override
	{
		return std::exchange(pressed_, false) ? std::optional(kButtonReport) : std::nullopt;
	}

	void setLight(double light) override { light_ = light; }

	void reset() override
	{
		bridge_ = powerOn_();
		microphone_ = Microphone(layout_.audio);
		stream_.stop();
		packetSize_ = 0;
		pressed_ = false;
	}

	std::map<std::string, uint16_t> registers() const override { return bridge_->written(); }

private:
	Layout layout_;
	PowerOn powerOn_;
	double light_;
	std::unique_ptr<Controller> bridge_;
	Stream stream_;
	Microphone microphone_;
	size_t packetSize_ = 0;
	bool pressed_ = false;
};

} // namespace

std::unique_ptr<Camera> createCamera(const Layout &layout, PowerOn powerOn, const Options &options,
				     const Oddities &oddities)
{
	return std::make_unique<Sonix>(layout, std::move(powerOn), options, oddities);
}

std::unique_ptr<Camera> createCamera(const Product &product, const Options &options, const Oddities &oddities)
{
	return createCamera(
		layoutOf(product), [=] { return std::make_unique<Bridge>(product, oddities); }, options,
		oddities);
}

} // namespace sn9c::sim::sonix
