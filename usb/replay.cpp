// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/replay.h"

#include <deque>
#include <map>
#include <mutex>

#include "base/algorithm.h"
#include "base/log.h"

namespace sn9c::usb {

namespace {

using Bytes = std::vector<uint8_t>;
/* By register. */
using Bits = std::map<uint32_t, uint8_t>;

/* A write this long is a table, such as a quantiser, and no part of a mode. */
constexpr size_t kSmallestTable = 64;

/* What has been written to a device, from which follows what a read or a stream should bring. */
class History
{
public:
	void write(const Setup &setup, std::span<const uint8_t> data)
	{
		previous_ = std::exchange(last_, key(setup, data));
		if (data.size() >= kSmallestTable)
			return;
		for (size_t i = 0; i < data.size(); i++)
			registers_[address(setup, i)] = data[i];
	}

	/* Two writes, because that is what it takes to read a sensor's register through a bridge. */
	std::array<Bytes, 3> context(const Setup &read) const { return { previous_, last_, key(read, {}) }; }

	/* Adds the bits that this write would change. */
	void noteChanges(const Setup &setup, std::span<const uint8_t> data, Bits &changed) const
	{
		for (size_t i = 0; i < data.size(); i++)
			changed[address(setup, i)] |= data[i] ^ valueIn(registers_, address(setup, i));
	}

	/* How many registers differ: of those that make the mode, and of all. */
	std::pair<size_t, size_t> differences(const History &other, const Bits &mode,
					      const Bits &ignored) const
	{
		std::pair<size_t, size_t> counts;
		for (const auto &[address, value] : registers_) {
			const uint8_t different = value ^ valueIn(other.registers_, address);
			counts.first += bool(different & valueIn(mode, address));
			counts.second += bool(different & ~valueIn(ignored, address));
		}
		return counts;
	}

	static void noteMode(const Dialect &dialect, const Setup &setup, size_t bytes, Bits &mode)
	{
		for (size_t i = 0; i < bytes; i++)
			mode[address(setup, i)] |= dialect.modeBits(setup, i);
	}

private:
	static uint32_t address(const Setup &setup, size_t byte)
	{
		return setup.request << 16 | (setup.value + byte);
	}

	static uint8_t valueIn(const Bits &registers, uint32_t address)
	{
		const auto found = registers.find(address);
		return found == registers.end() ? 0 : found->second;
	}

	static Bytes key(const Setup &setup, std::span<const uint8_t> data)
	{
		Bytes bytes(data.begin(), data.end());
		for (const int byte : { int(setup.request), setup.value >> 8, int(setup.value) })
			bytes.push_back(byte);
		return bytes;
	}

	Bytes previous_, last_;
	Bits registers_;
};

/* Plays a stream at the pace of the bus, again and again, for as long as it has a sink. */
struct Player : std::enable_shared_from_this<Player> {
	void tick();
	Result<Packet> next();

	std::shared_ptr<Executor> executor;
	const PacketStore *packets = nullptr;
	Recording::Stream stream;
	Speed speed;
	Clock::time_point due;
	PacketStore::Position position = 0;
	Bytes buffer;

	std::mutex mutex;
	PacketSink *sink = nullptr;
};

/* The jump back to the start shows as a lost packet. */
Result<Packet> Player::next()
{
	if (position < stream.end)
		return packets->read(position, buffer);
	position = stream.begin;
	return Packet{ .intact = false };
}

void Player::tick()
{
	const std::lock_guard lock(mutex);
	if (!sink)
		return;

	for (; due <= executor->now(); due += packetPeriod(speed)) {
		const Result<Packet> packet = next();
		if (!packet) {
			log::error("{}", packet.error().reason);
			sink->streamBroke(packet.code());
			return;
		}
		sink->packet({ packet->data, packet->intact, due });
	}
	executor->postAfter(transferTime(speed), [self = shared_from_this()] { self->tick(); });
}

class ReplayDevice : public Device
{
public:
	ReplayDevice(std::shared_ptr<Executor> executor, Recording recording, Dialect dialect);
	~ReplayDevice() override { ReplayDevice::stopVideo(); }

	const Description &description() const override { return recording_.description; }
	Status claim(bool) override { return {}; }
	Result<size_t> control(const Setup &setup, std::span<uint8_t> data) override;
	Status selectAlternate(int) override { return {}; }
	Status startVideo(PacketSink &sink) override;
	void stopVideo() override;
	Status watchButton(std::function<void(std::span<const uint8_t>)>) override
	{
		return fail(ENOTSUP, "a recording has no button");
	}

private:
	std::shared_ptr<Executor> executor_;
	Recording recording_;
	Dialect dialect_;

	std::map<std::array<Bytes, 3>, std::deque<const Recording::Control *>> answers_;
	/* The state in which each stream was recorded. */
	std::vector<History> streamStates_;
	/* Bits that changed while pictures came, such as gains, say nothing about the mode. */
	Bits adjusted_;
	/*
	 * These outweigh all others: the driver that made the recording may have
	 * chosen another frame rate.
	 */
	Bits mode_;
	History history_;
	std::shared_ptr<Player> player_;
};

ReplayDevice::ReplayDevice(std::shared_ptr<Executor> executor, Recording recording, Dialect dialect)
	: executor_(std::move(executor)), recording_(std::move(recording)), dialect_(dialect)
{
	History history;
	size_t next = 0;
	const auto advanceTo = [&](size_t end) {
		for (; next < end; next++) {
			const Recording::Control &control = recording_.controls[next];
			if (control.setup.isRead())
				answers_[history.context(control.setup)].push_back(&control);
			else
				history.write(control.setup, control.data);
		}
	};

	for (const Recording::Stream &stream : recording_.streams) {
		advanceTo(stream.controlsBefore);
		streamStates_.push_back(history);
		for (size_t i = stream.controlsBefore; i < stream.controlsBeforeEnd; i++) {
			const Recording::Control &control = recording_.controls[i];
			if (!control.setup.isRead())
				history.noteChanges(control.setup, control.data, adjusted_);
		}
	}
	advanceTo(recording_.controls.size());
}

Result<size_t> ReplayDevice::control(const Setup &setup, std::span<uint8_t> data)
{
	if (!setup.isRead()) {
		if (player_)
			history_.noteChanges(setup, data, adjusted_);
		History::noteMode(dialect_, setup, data.size(), mode_);
		history_.write(setup, data);
		return data.size();
	}

	std::fill(data.begin(), data.end(), 0);
	const Recording::Control *answer = nullptr;
	if (const auto found = answers_.find(history_.context(setup)); found != answers_.end()) {
		/* In the order of the recording, and the last one for ever. */
		answer = found->second.front();
		if (found->second.size() > 1)
			found->second.pop_front();
	} else if (!dialect_.improvise(setup, data)) {
		for (const Recording::Control &control : recording_.controls) {
			if (control.setup == setup && !control.error)
				answer = &control;
		}
	}

	if (answer && answer->error)
		return fail(answer->error, "this transfer failed in the recording");
	if (answer)
		std::copy_n(answer->data.begin(), std::min(answer->data.size(), data.size()), data.begin());
	return data.size();
}

Status ReplayDevice::startVideo(PacketSink &sink)
{
	if (recording_.streams.empty())
		return fail(EIO, "the recording holds no picture data; make it with --record-pictures");

	/* If any stream has the mode that is asked for, it is the one whose registers are most like ours. */
	const auto best = std::min_element(streamStates_.begin(), streamStates_.end(),
					   [&](const History &a, const History &b) {
						   return history_.differences(a, mode_, adjusted_) <
							  history_.differences(b, mode_, adjusted_);
					   });

	player_ = std::make_shared<Player>();
	player_->executor = executor_;
	player_->packets = &recording_.packets;
	player_->stream = recording_.streams[best - streamStates_.begin()];
	player_->position = player_->stream.begin;
	player_->speed = recording_.description.speed;
	player_->due = executor_->now();
	player_->sink = &sink;
	executor_->post([player = player_] { player->tick(); });
	return {};
}

void ReplayDevice::stopVideo()
{
	if (const std::shared_ptr<Player> player = std::exchange(player_, nullptr)) {
		const std::lock_guard lock(player->mutex);
		player->sink = nullptr;
	}
}

class ReplayBus : public Bus
{
public:
	explicit ReplayBus(std::vector<std::unique_ptr<Device>> devices) : devices_(std::move(devices)) {}

	Status start(Listener &listener) override
	{
		for (auto &device : std::exchange(devices_, {}))
			listener.arrived(std::move(device));
		return {};
	}

	/* Nothing comes or goes after the start. */
	void stop() override {}

private:
	std::vector<std::unique_ptr<Device>> devices_;
};

} // namespace

std::unique_ptr<Bus> createReplayBus(const std::shared_ptr<Executor> &executor,
				     std::vector<Recording> recordings, Dialect dialect)
{
	std::vector<std::unique_ptr<Device>> devices;
	for (Recording &recording : recordings) {
		recording.description.port = fmt::format("replay-{}", devices.size() + 1);
		devices.push_back(std::make_unique<ReplayDevice>(executor, std::move(recording), dialect));
	}
	return std::make_unique<ReplayBus>(std::move(devices));
}

} // namespace sn9c::usb
