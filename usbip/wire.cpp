// SPDX-License-Identifier: GPL-2.0-or-later
#include "usbip/wire.h"

#include <algorithm>
#include <cstring>
#include <span>

#include <endian.h>
#include <linux/usb/ch9.h>
#include <sys/socket.h>

namespace sn9c::usbip {

namespace {

constexpr uint32_t kSubmit = 1;
constexpr uint32_t kUnlink = 2;
constexpr uint32_t kSubmitReply = 3;
constexpr uint32_t kUnlinkReply = 4;

/* What the kernel's own USB/IP server allows. */
constexpr uint32_t kMostPackets = 1024;
/* The packet count of a transfer that is not isochronous: this or 0. */
constexpr uint32_t kNoPackets = UINT32_MAX;

/* A big-endian field. */
class Word
{
public:
	Word(uint32_t value = 0) : raw_(htobe32(value)) {}
	operator uint32_t() const { return be32toh(raw_); }

private:
	uint32_t raw_;
};

struct CommandHeader {
	Word type, id, device, isIn, endpoint;
	Word flagsOrCancelledId, capacity, startFrame, packets, interval;
	usb_ctrlrequest setup;
};

struct ReplyHeader {
	Word type, id, unused[3];
	Word status, length, startFrame, packets, failedPackets, padding[2];
};

struct PacketRecord {
	Word offset, capacity, length, status;
};

static_assert(sizeof(CommandHeader) == 48 && sizeof(ReplyHeader) == 48 && sizeof(PacketRecord) == 16);

template<class T>
T take(std::span<const uint8_t> &bytes)
{
	T value;
	std::memcpy(&value, bytes.data(), sizeof value);
	bytes = bytes.subspan(sizeof value);
	return value;
}

template<class T>
void put(std::vector<uint8_t> &out, const T &value)
{
	out.resize(out.size() + sizeof value);
	std::memcpy(&out[out.size() - sizeof value], &value, sizeof value);
}

/* Takes one command off the front of the input. EAGAIN, taking nothing, if it is not all there yet. */
Result<Command> parse(std::span<const uint8_t> &input)
{
	std::span<const uint8_t> rest = input;
	if (rest.size() < sizeof(CommandHeader))
		return Error{ EAGAIN };
	const auto header = take<CommandHeader>(rest);

	Command command{ .transfer = { .id = header.id } };
	if (header.type == kUnlink) {
		command.cancels = header.flagsOrCancelledId;
		input = rest;
		return command;
	}

	const size_t packets = header.packets == kNoPackets ? 0 : uint32_t(header.packets);
	if (header.type != kSubmit || packets > kMostPackets)
		return fail(EPROTO, "the kernel sent a USB/IP command that makes no sense");
	const size_t sent = header.isIn ? 0 : uint32_t(header.capacity);
	if (rest.size() < sent + packets * sizeof(PacketRecord))
		return Error{ EAGAIN };

	Transfer &transfer = command.transfer;
	transfer.endpoint = header.endpoint | (header.isIn ? USB_DIR_IN : USB_DIR_OUT);
	transfer.capacity = header.capacity;
	transfer.interval = std::max<uint32_t>(header.interval, 1);
	transfer.setup = { header.setup.bRequestType, header.setup.bRequest, le16toh(header.setup.wValue),
			   le16toh(header.setup.wIndex) };
	transfer.data.assign(rest.begin(), rest.begin() + sent);
	rest = rest.subspan(sent);
	for (size_t i = 0; i < packets; i++) {
		const auto record = take<PacketRecord>(rest);
		transfer.packets.push_back({ record.offset, record.capacity });
	}
	input = rest;
	return command;
}

} // namespace

Result<std::vector<Command>> Wire::receive()
{
	uint8_t chunk[16384];
	const ssize_t count = ::recv(fd(), chunk, sizeof chunk, MSG_DONTWAIT);
	if (count == 0)
		return fail(ECONNRESET, "the kernel closed the connection");
	if (count < 0 && errno != EAGAIN)
		return systemError("reading from vhci-hcd");
	input_.insert(input_.end(), chunk, chunk + std::max<ssize_t>(count, 0));

	std::vector<Command> commands;
	std::span<const uint8_t> rest = input_;
	for (auto command = parse(rest); command.code() != EAGAIN; command = parse(rest))
		commands.push_back(TRY(std::move(command)));
	input_.erase(input_.begin(), input_.end() - rest.size());
	return commands;
}

void Wire::complete(const Transfer &transfer, int error)
{
	const auto failed = std::count_if(transfer.packets.begin(), transfer.packets.end(),
					  [](const Transfer::Packet &packet) { return packet.error; });
	put(output_, ReplyHeader{ .type = kSubmitReply,
				  .id = transfer.id,
				  .status = -error,
				  .length = transfer.data.size(),
				  .packets = transfer.packets.size(),
				  .failedPackets = failed });
	if (transfer.isIn())
		output_.insert(output_.end(), transfer.data.begin(), transfer.data.end());
	for (const Transfer::Packet &packet : transfer.packets)
		put(output_, PacketRecord{ packet.offset, packet.capacity, packet.length, -packet.error });
}

void Wire::confirmCancel(uint32_t id, bool wasPending)
{
	put(output_, ReplyHeader{ .type = kUnlinkReply, .id = id, .status = wasPending ? -ECONNRESET : 0 });
}

Status Wire::flush()
{
	/* This blocks only briefly: a kernel thread does nothing but read the other end. */
	for (size_t done = 0; done < output_.size();) {
		const ssize_t count = ::send(fd(), &output_[done], output_.size() - done, MSG_NOSIGNAL);
		if (count < 0)
			return systemError("writing to vhci-hcd");
		done += count;
	}
	output_.clear();
	return {};
}

} // namespace sn9c::usbip
