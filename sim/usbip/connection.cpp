// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/usbip/connection.h"

#include <algorithm>

namespace sn9c::sim::usbip {

namespace {

constexpr int kVideoInterface = 0;
/* On a slow machine, a control transfer would time out behind a whole backlog of packets. */
constexpr auto kLongestBurst = 10ms;

} // namespace

Connection::Connection(UniqueFd socket, Camera &camera, CameraClock &clock)
	: wire_(std::move(socket)), camera_(camera), clock_(clock), control_(*this)
{
	clock_.endStream();
}

Status Connection::serve(Clock::time_point now, bool readable)
{
	/* Packets come first, so that a control transfer finds the camera as it is by now. */
	for (auto &[endpoint, stream] : streams_) {
		const Clock::time_point limit = Clock::now() + kLongestBurst;
		while (!stream.queue.empty() && stream.nextPacket <= now && Clock::now() < limit)
			runPacket(stream);
	}

	if (readable) {
		auto commands = TRY(wire_.receive());
		for (sn9c::usbip::Command &command : commands) {
			if (command.cancels)
				wire_.confirmCancel(command.transfer.id, cancel(*command.cancels));
			else
				submit(std::move(command.transfer), now);
		}
	}

	reportButton();
	return wire_.flush();
}

Clock::time_point Connection::deadline() const
{
	auto earliest = Clock::time_point::max();
	for (const auto &[endpoint, stream] : streams_) {
		if (stream.queue.empty())
			continue;
		const int later = stream.queue.front().packets.size() - stream.packetsDone - 1;
		earliest = std::min(earliest, stream.nextPacket + later * stream.period);
	}
	return earliest;
}

Result<size_t> Connection::control(const usb::Setup &setup, std::span<uint8_t> data)
{
	return camera_.control(clock_.now(), setup, data);
}

Status Connection::setInterface(int interface, int alternate)
{
	return camera_.setInterface(clock_.now(), interface, alternate);
}

void Connection::submit(Transfer transfer, Clock::time_point now)
{
	if (transfer.isControl()) {
		runControl(std::move(transfer), now);
	} else if (transfer.packets.empty() || !transfer.isIn()) {
		waiting_.push_back(std::move(transfer));
	} else {
		Stream &stream = streams_[transfer.endpoint];
		if (stream.queue.empty()) {
			stream.period = transfer.interval * usb::packetPeriod(camera_.speed());
			stream.nextPacket = now + stream.period;
		}
		stream.queue.push_back(std::move(transfer));
	}
}

void Connection::runControl(Transfer transfer, Clock::time_point now)
{
	transfer.data.resize(std::min<uint32_t>(transfer.capacity, UINT16_MAX));
	clock_.advance(now);
	const Result<size_t> moved = control_.request(transfer.setup, transfer.data);
	if (control_.alternate(kVideoInterface) == 0)
		clock_.endStream();

	/* A time-out is silence until the host gives up. */
	if (moved.code() == ETIMEDOUT) {
		waiting_.push_back(std::move(transfer));
		return;
	}
	transfer.data.resize(moved ? *moved : 0);
	wire_.complete(transfer, moved.code());
}

bool Connection::cancel(uint32_t id)
{
	const auto matches = [id](const Transfer &transfer) { return transfer.id == id; };
	for (auto &[endpoint, stream] : streams_) {
		if (!stream.queue.empty() && matches(stream.queue.front()))
			stream.packetsDone = 0;
		if (!std::erase_if(stream.queue, matches))
			continue;
		if (endpoint == usb::kVideoEndpoint && stream.queue.empty())
			clock_.endStream();
		return true;
	}
	return std::erase_if(waiting_, matches) > 0;
}

void Connection::runPacket(Stream &stream)
{
	Transfer &transfer = stream.queue.front();
	Transfer::Packet &packet = transfer.packets[stream.packetsDone++];
	const Time time =
		clock_.packet(stream.nextPacket, stream.period, transfer.endpoint == usb::kVideoEndpoint);
	stream.nextPacket += stream.period;

	uint8_t bytes[usb::largestPacket(usb::Speed::High)];
	const size_t room = std::min<size_t>(packet.capacity, usb::largestPacket(camera_.speed()));
	const Result<size_t> length = camera_.isochronous(time, transfer.endpoint, { bytes, room });
	if (length) {
		packet.length = *length;
		transfer.data.insert(transfer.data.end(), bytes, bytes + *length);
	} else {
		/* What a host controller can tell apart: too much data, or no valid data. */
		packet.error = length.code() == EOVERFLOW ? EOVERFLOW : EPROTO;
	}

	if (stream.packetsDone == transfer.packets.size()) {
		wire_.complete(transfer, 0);
		stream.queue.pop_front();
		stream.packetsDone = 0;
	}
}

void Connection::reportButton()
{
	const auto transfer = std::find_if(waiting_.begin(), waiting_.end(), [](const Transfer &candidate) {
		return candidate.endpoint == usb::kButtonEndpoint && candidate.capacity > 0;
	});
	if (transfer == waiting_.end())
		return;
	if (const std::optional<uint8_t> report = camera_.interrupt()) {
		transfer->data = { *report };
		wire_.complete(*transfer, 0);
		waiting_.erase(transfer);
	}
}

} // namespace sn9c::sim::usbip
