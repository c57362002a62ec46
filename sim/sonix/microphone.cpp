// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/microphone.h"

#include <algorithm>
#include <cmath>

#include <linux/usb/audio.h>
#include <linux/usb/ch9.h>

namespace sn9c::sim::sonix {

namespace {

constexpr double kToneHz = 440;
constexpr double kAmplitude = 8000;

constexpr int kDecibel = 256;
constexpr int kLeastVolume = -24 * kDecibel;

} // namespace

Microphone::Microphone(const std::optional<Audio> &audio)
	: rates_(audio.value_or(Audio{}).rates), rate_(rates_.empty() ? 0 : rates_.front())
{}

Result<size_t> Microphone::control(const usb::Setup &setup, std::span<uint8_t> data)
{
	const int recipient = setup.requestType & USB_RECIP_MASK;
	const int selector = setup.value >> 8;
	const bool current = rate_ && setup.request == (setup.isRead() ? UAC_GET_CUR : UAC_SET_CUR);

	if (current && recipient == USB_RECIP_INTERFACE && data.size() == 1 &&
	    (selector == UAC_FU_MUTE || selector == UAC_FU_AUTOMATIC_GAIN)) {
		bool &flag = selector == UAC_FU_MUTE ? muted_ : automaticGain_;
		if (setup.isRead())
			data[0] = flag;
		else
			flag = data[0];
		return data.size();
	}

	if (rate_ && recipient == USB_RECIP_INTERFACE && selector == UAC_FU_VOLUME && data.size() == 2)
		return controlVolume(setup.request, data);

	if (current && recipient == USB_RECIP_ENDPOINT && selector == UAC_EP_CS_ATTR_SAMPLE_RATE &&
	    data.size() == 3) {
		if (setup.isRead()) {
			for (int i = 0; i < 3; i++)
				data[i] = rate_ >> 8 * i;
		} else if (const int rate = data[0] | data[1] << 8 | data[2] << 16;
			   std::count(rates_.begin(), rates_.end(), rate)) {
			rate_ = rate;
		}
		return data.size();
	}
	return fail(EPIPE, "the camera does not know this class request");
}

Result<size_t> Microphone::controlVolume(uint8_t request, std::span<uint8_t> data)
{
	const auto answer = [&](int value) {
		data[0] = value;
		data[1] = value >> 8;
		return data.size();
	};

	switch (request) {
	case UAC_SET_CUR:
		volume_ = std::clamp<int>(int16_t(data[0] | data[1] << 8), kLeastVolume, 0);
		return data.size();
	case UAC_GET_CUR:
		return answer(volume_);
	case UAC_GET_MIN:
		return answer(kLeastVolume);
	case UAC_GET_MAX:
		return answer(0);
	case UAC_GET_RES:
		return answer(kDecibel);
	default:
		return fail(EPIPE, "the volume does not know request {:02x}", request);
	}
}

Status Microphone::setInterface(int interface, int alternate)
{
	if (rate_ && interface == kAudioControlInterface && alternate == 0)
		return {};
	if (!rate_ || interface != kAudioStreamInterface || alternate < 0 || alternate > 1)
		return fail(EPIPE, "the camera has no setting {} of interface {}", alternate, interface);
	streaming_ = alternate;
	return {};
}

size_t Microphone::fill(bool connected, std::span<uint8_t> packet)
{
	const size_t samples = streaming_ ? std::min<size_t>(rate_ / 1000, packet.size() / 2) : 0;
	const double amplitude =
		connected && !muted_ ? kAmplitude * std::pow(10, volume_ / (20.0 * kDecibel)) : 0;
	for (size_t i = 0; i < samples; i++) {
		const long value = std::lround(amplitude * std::sin(2 * M_PI * kToneHz * sample_ / rate_));
		packet[2 * i] = value;
		packet[2 * i + 1] = value >> 8;
		sample_ = (sample_ + 1) % rate_;
	}
	return 2 * samples;
}

} // namespace sn9c::sim::sonix
