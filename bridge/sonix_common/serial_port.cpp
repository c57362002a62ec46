// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/sonix_common/serial_port.h"

#include <algorithm>

namespace sn9c::bridge::sonix {

namespace {

/* In the control register. */
constexpr uint8_t kSerialFast = 0x01;
constexpr uint8_t kSerialRead = 0x02;
constexpr uint8_t kSerialReady = 0x04;
constexpr uint8_t kSerialError = 0x08;
constexpr int kSerialCountShift = 4;

/* After the control register comes the sensor's address, and then these. */
constexpr uint16_t kDataOffset = 2;
constexpr size_t kDataBytes = 5;

/* A real SN9C103 was seen to stay busy for 50 ms. */
constexpr int kPolls = 100;
constexpr auto kPollPause = 1ms;

} // namespace

uint8_t idleSerialControl(const sensor::Port &port, const SerialManner &manner)
{
	return (port.threeWire ? 0 : kSerialTwoWire) | (manner.fast ? kSerialFast : 0);
}

Result<uint8_t> SerialPort::command(uint8_t flags, size_t count, std::span<const uint8_t> bytes)
{
	std::array<uint8_t, kDataOffset + kDataBytes + 1> block{
		uint8_t(idleSerialControl(port_, manner_) | flags | count << kSerialCountShift), port_.address
	};
	std::copy(bytes.begin(), bytes.end(), &block[kDataOffset]);
	block.back() = manner_.trailer;
	for (const Framing &other : manner_.others) {
		if (!(flags & kSerialRead) && other.address == bytes[0] && other.bytes + 1U == count) {
			block.front() = (block.front() & ~kSerialFast) | (other.fast ? kSerialFast : 0);
			block.back() = other.trailer;
		}
	}
	TRY(registers_.write(master_.first, block));

	for (int poll = 0; poll < kPolls; poll++) {
		wait(kPollPause);
		const uint8_t status = TRY(registers_.read(master_.first));
		if (status & kSerialReady)
			return status;
	}
	if (master_.mayStayBusy)
		return kSerialReady;
	return fail(ETIMEDOUT, "the bridge's I2C bus stays busy");
}

Status SerialPort::write(uint8_t address, std::span<const uint8_t> bytes)
{
	std::array<uint8_t, kDataBytes> message{ address };
	std::copy_n(bytes.begin(), std::min(bytes.size(), kDataBytes - 1), &message[1]);
	const uint8_t status = TRY(command(0, 1 + bytes.size(), message));
	if (master_.trustErrorBit && (status & kSerialError))
		return fail(EIO, "the sensor does not acknowledge a write to register {:#04x}", address);
	return {};
}

/* The sources disagree on what the error bit means after a read, so the caller judges by the value. */
Status SerialPort::read(uint8_t address, std::span<uint8_t> bytes)
{
	TRY(command(0, 1, { &address, 1 }));
	TRY(command(kSerialRead, bytes.size(), {}));

	std::array<uint8_t, kDataBytes> received{};
	TRY(registers_.read(master_.first + kDataOffset, received));
	std::copy(received.end() - bytes.size(), received.end(), bytes.begin());
	return {};
}

bool improviseSerial(uint16_t first, const usb::Setup &setup, std::span<uint8_t> data)
{
	if (setup == readRequest(first) && !data.empty())
		data[0] = kSerialReady;
	return setup == readRequest(first) || setup == readRequest(first + kDataOffset);
}

} // namespace sn9c::bridge::sonix
