// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/serial_bus.h"

#include <algorithm>

namespace sn9c::sim::sonix {

namespace {

constexpr size_t kControl = 0;
constexpr uint8_t kFast = 0x01;
constexpr uint8_t kRead = 0x02;
constexpr uint8_t kError = 0x08;
constexpr uint8_t kTwoWire = 0x80;
constexpr size_t kAddress = 1;
constexpr size_t kData = 2;

constexpr int kClocksPerByte = 9;

} // namespace

bool SerialBus::accepts(Time now)
{
	error_ |= now < done_;
	return now >= done_;
}

void SerialBus::run(Time now, Command command, Sensor &sensor, bool awake)
{
	const uint8_t control = command[kControl];
	const size_t count = std::min<size_t>(control >> 4 & 7, input_.size());
	error_ = false;
	if (count == 0)
		return;
	done_ = now + Time(1ms) * int(count + 1) * kClocksPerByte / (control & kFast ? 400 : 100);

	const Sensor::Port &port = sensor.port();
	const std::span<const uint8_t> output = command.subspan(kData, count);

	/* Three wires have no acknowledgement. The sensor keeps the last 16 bits that were shifted in. */
	if (!(control & kTwoWire)) {
		if (awake && !port.address && count >= 2 && !(control & kRead))
			sensor.receive(output.last(2));
		return;
	}

	const bool answers = awake && port.address == (command[kAddress] & 0x7f);
	if (!(control & kRead)) {
		error_ = !answers;
		if (answers)
			sensor.receive(output);
		return;
	}

	/* With nobody driving it, the data line reads high. */
	input_ = {};
	const auto input = std::span(input_).last(count);
	std::fill(input.begin(), input.end(), 0xff);
	if (answers && port.readable)
		sensor.send(input);
	error_ = !answers || !port.readable || readsRaiseError_;
}

uint8_t SerialBus::read(Time now, size_t index, uint8_t written) const
{
	const bool ready = now >= done_;
	if (index == kControl)
		return (written & ~(kSerialReady | kError)) |
		       (ready ? kSerialReady | (error_ ? kError : 0) : 0);
	return ready && index >= kData && index < kData + input_.size() ? input_[index - kData] : written;
}

} // namespace sn9c::sim::sonix
