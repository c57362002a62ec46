// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/result.h"
#include "base/unique_fd.h"
#include "usb/device.h"

namespace sn9c::usbip {

/* A transfer that the kernel has submitted. */
struct Transfer {
	struct Packet {
		uint32_t offset = 0;
		uint32_t capacity = 0;
		uint32_t length = 0;
		int error = 0;
	};

	uint32_t id = 0;
	/* With the direction in bit 7. */
	uint8_t endpoint = 0;
	uint32_t capacity = 0;
	usb::Setup setup;
	/* What the host sent, or what it is to get. Isochronous packets lie end to end. */
	std::vector<uint8_t> data;
	/* Empty unless the transfer is isochronous. */
	std::vector<Packet> packets;
	/* From one of them to the next, in frames of the bus or in microframes. */
	uint32_t interval = 1;

	bool isIn() const { return endpoint & 0x80; }
	bool isControl() const { return (endpoint & 0x0f) == 0; }
};

struct Command {
	Transfer transfer;
	/* If set, this is no transfer but a request to cancel the one with that ID. */
	std::optional<uint32_t> cancels;
};

/* The device's end of a USB/IP connection, as the kernel's Documentation/usb/usbip_protocol.rst has it. */
class Wire
{
public:
	explicit Wire(UniqueFd socket) : socket_(std::move(socket)) {}

	int fd() const { return socket_.get(); }

	/* The whole commands that have arrived. Does not block. ECONNRESET if the kernel has hung up. */
	Result<std::vector<Command>> receive();

	/* Answers wait for flush(). The error is an errno, or 0. */
	void complete(const Transfer &transfer, int error);
	void confirmCancel(uint32_t id, bool wasPending);
	Status flush();

private:
	UniqueFd socket_;
	std::vector<uint8_t> input_;
	std::vector<uint8_t> output_;
};

} // namespace sn9c::usbip
