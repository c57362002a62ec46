// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <span>
#include <vector>

#include "sim/sonix/descriptors.h"

namespace sn9c::sim::sonix {

/* A USB audio class microphone that hears a 440 Hz tone. */
class Microphone
{
public:
	/* Without audio, it refuses every request. */
	explicit Microphone(const std::optional<Audio> &audio);

	Result<size_t> control(const usb::Setup &setup, std::span<uint8_t> data);
	Status setInterface(int interface, int alternate);
	/* One millisecond of sound, or of silence if the bridge has cut the connection. */
	size_t fill(bool connected, std::span<uint8_t> packet);

private:
	Result<size_t> controlVolume(uint8_t request, std::span<uint8_t> data);

	std::vector<int> rates_;
	int rate_;
	bool streaming_ = false;
	bool muted_ = false;
	bool automaticGain_ = false;
	int volume_ = 0;
	int sample_ = 0;
};

} // namespace sn9c::sim::sonix
