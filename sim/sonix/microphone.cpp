// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/microphone.h"

#include <algorithm>
#include <cmath>

#include <linux/usb/audio.h>
#include <linux/usb/ch9.h>

#include "sim/sonix/descriptors.h"

namespace sn9c::sim::sonix {

namespace {

constexpr double kToneHz = 440;
constexpr double kAmplitude = 8000;

} // namespace

Microphone::Microphone(Chip chip) : rates_(sampleRates(chip)), rate_(rates_.empty() ? 0 : rates_.front()) {}

Result<size_t> Microphone::control(const usb::Setup &setup, std::span<uint8_t> data)
{
	const int recipient = setup.requestType & USB_RECIP_MASK;
	const int selector = setup.value >> 8;
	const bool current = rate_ && setup.request == (setup.isRead() ? UAC_GET_CUR : UAC_SET_CUR);

	if (current && recipient == USB_RECIP_INTERFACE && selector == UAC_FU_MUTE && data.size() == 1) {
		if (setup.isRead())
			data[0] = muted_;
		else
			muted_ = data[0];
		return data.size();
	}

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
	const double amplitude = connected && !muted_ ? kAmplitude : 0;
	for (size_t i = 0; i < samples; i++) {
		const long value = std::lround(amplitude * std::sin(2 * M_PI * kToneHz * sample_ / rate_));
		packet[2 * i] = value;
		packet[2 * i + 1] = value >> 8;
		sample_ = (sample_ + 1) % rate_;
	}
	return 2 * samples;
}

} // namespace sn9c::sim::sonix
