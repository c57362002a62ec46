// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/socket.h"

#include <utility>

namespace sn9c::sim {

namespace {

/* Packets older than this are not made up for: the process must have been stopped. */
constexpr Time kLongestBacklog = 2s;

} // namespace

Socket::Socket(std::unique_ptr<Port> port, std::string name, Host host)
	: port_(std::move(port)), name_(std::move(name)), host_(std::move(host)),
	  packetPeriod_(usb::packetPeriod(port_->speed())), packet_(usb::largestPacket(port_->speed()))
{}

Result<usb::Description> Socket::describe() const
{
	usb::Description description = TRY(usb::describe(port_->descriptors(), port_->speed()));
	description.port = name_;
	description.product = port_->product();
	return description;
}

void Socket::collect(Time now)
{
	if (nextPacket_ && now - *nextPacket_ > kLongestBacklog) {
		collected_.entries.push_back({ 0, false, *nextPacket_ });
		nextPacket_ = now / packetPeriod_ * packetPeriod_;
	}

	while (nextPacket_ && *nextPacket_ <= now) {
		const Time time = *nextPacket_;
		nextPacket_ = time + packetPeriod_;

		const auto sent =
			port_->isochronous(time, usb::kVideoEndpoint, { packet_.data(), packetSize_ });
		const size_t size = sent ? *sent : 0;
		collected_.entries.push_back({ size, bool(sent), time });
		collected_.bytes.insert(collected_.bytes.end(), packet_.data(), packet_.data() + size);
		notice(time);
	}
	notice(now);
}

/* The port is left alone while a change awaits delivery, so that none is missed. */
void Socket::notice(Time now)
{
	while (!change_) {
		const auto event = port_->poll(now);
		if (!event)
			return;
		packetSize_ = 0;
		if (event == Port::Event::Reset) {
			breakStream(ECONNRESET);
			buttonDead_ = resetToReport_ = true;
			continue;
		}
		breakStream(ENODEV);
		change_ = event;
	}
}

void Socket::breakStream(int code)
{
	if (std::exchange(nextPacket_, std::nullopt))
		brokenBy_ = code;
}

std::optional<Port::Event> Socket::deliver()
{
	const std::scoped_lock delivery(deliveryMutex_);

	std::unique_lock state(stateMutex_);
	collect(host_.now());
	std::swap(collected_, delivering_);
	const int brokenBy = std::exchange(brokenBy_, 0);
	const auto change = std::exchange(change_, std::nullopt);
	const auto report = port_->interrupt();
	const bool listening = !buttonDead_, wasReset = std::exchange(resetToReport_, false);
	if (change == Port::Event::Unplugged)
		generation_++;
	state.unlock();

	std::span<const uint8_t> bytes = delivering_.bytes;
	for (const auto &entry : delivering_.entries) {
		sink_->packet({ bytes.first(entry.size), entry.intact, host_.epoch + entry.time });
		bytes = bytes.subspan(entry.size);
	}
	delivering_.entries.clear();
	delivering_.bytes.clear();

	if (brokenBy)
		std::exchange(sink_, nullptr)->streamBroke(brokenBy);
	if (change == Port::Event::Unplugged) {
		watcher_ = nullptr;
		resetWatcher_ = nullptr;
	}
	if (wasReset && resetWatcher_)
		resetWatcher_();
	if (report && listening && watcher_)
		watcher_({ &*report, 1 });
	return change;
}

std::optional<Time> Socket::due()
{
	const std::scoped_lock state(stateMutex_);
	return dueLocked();
}

std::optional<Time> Socket::dueLocked() const
{
	if (change_ || brokenBy_ || resetToReport_)
		return Time();

	std::optional<Time> due = port_->deadline();
	if (nextPacket_) {
		/* Every socket's transfers end on the same ticks, so that one wake-up serves them all. */
		const Time oldest =
			collected_.entries.empty() ? *nextPacket_ : collected_.entries.front().time;
		const Time transfer = usb::transferTime(port_->speed());
		const Time tick = (oldest + transfer - packetPeriod_) / transfer * transfer;
		due = std::min(due.value_or(tick), tick);
	}
	return due;
}

SocketDevice::SocketDevice(std::shared_ptr<Socket> socket, usb::Description description)
	: socket_(std::move(socket)), description_(std::move(description))
{
	const std::scoped_lock state(socket_->stateMutex_);
	generation_ = socket_->generation_;
}

SocketDevice::~SocketDevice()
{
	stopVideo();
	const std::scoped_lock delivery(socket_->deliveryMutex_);
	if (generation_ == socket_->generation_) {
		socket_->watcher_ = nullptr;
		socket_->resetWatcher_ = nullptr;
	}
}

template<class Action>
auto SocketDevice::transact(const Action &action) -> decltype(action(Time()))
{
	Socket &socket = *socket_;
	const std::scoped_lock state(socket.stateMutex_);
	if (generation_ != socket.generation_)
		return fail(ENODEV, "the camera is unplugged");

	const Time now = socket.host_.now();
	const Time dueBefore = socket.dueLocked().value_or(Time::max());
	socket.collect(now);
	decltype(action(now)) result = fail(ENODEV, "the camera is unplugged");
	if (socket.change_ != Port::Event::Unplugged)
		result = action(now);
	socket.notice(now);
	if (socket.dueLocked().value_or(Time::max()) < dueBefore)
		socket.host_.wake();
	return result;
}

Status SocketDevice::claim(bool)
{
	return transact([&](Time) {
		socket_->buttonDead_ = false;
		return Status();
	});
}

Result<size_t> SocketDevice::control(const usb::Setup &setup, std::span<uint8_t> data)
{
	return transact([&](Time now) { return socket_->port_->control(now, setup, data); });
}

Status SocketDevice::selectAlternate(int alternate)
{
	return transact([&](Time now) -> Status {
		if (size_t(alternate) >= description_.packetSizes.size())
			return fail(EIO, "the camera has no alternate setting {}", alternate);
		TRY(socket_->port_->setInterface(now, 0, alternate));
		socket_->packetSize_ = description_.packetSizes[alternate];
		return {};
	});
}

Status SocketDevice::startVideo(usb::PacketSink &sink)
{
	stopVideo();
	const std::scoped_lock delivery(socket_->deliveryMutex_);
	return transact([&](Time now) -> Status {
		if (socket_->packetSize_ == 0)
			return fail(EIO, "the selected alternate setting carries no video");
		socket_->sink_ = &sink;
		socket_->nextPacket_ = (now / socket_->packetPeriod_ + 1) * socket_->packetPeriod_;
		return {};
	});
}

void SocketDevice::stopVideo()
{
	const std::scoped_lock delivery(socket_->deliveryMutex_);
	const std::scoped_lock state(socket_->stateMutex_);
	if (generation_ != socket_->generation_)
		return;
	socket_->sink_ = nullptr;
	socket_->nextPacket_.reset();
	socket_->collected_ = {};
	socket_->delivering_ = {};
	socket_->brokenBy_ = 0;
}

Status SocketDevice::watchButton(std::function<void(std::span<const uint8_t>)> report)
{
	const std::scoped_lock delivery(socket_->deliveryMutex_);
	return transact([&](Time) {
		socket_->watcher_ = std::move(report);
		return Status();
	});
}

void SocketDevice::watchReset(std::function<void()> notify)
{
	const std::scoped_lock delivery(socket_->deliveryMutex_);
	const std::scoped_lock state(socket_->stateMutex_);
	if (generation_ == socket_->generation_)
		socket_->resetWatcher_ = std::move(notify);
}

Clock::time_point SocketDevice::busTime() const
{
	return socket_->host_.epoch + socket_->host_.now();
}

} // namespace sn9c::sim
