// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/bus.h"

#include <condition_variable>
#include <thread>

#include <pthread.h>

#include "base/log.h"
#include "sim/socket.h"

namespace sn9c::sim {

namespace {

class Bus final : public usb::Bus
{
public:
	explicit Bus(std::vector<std::unique_ptr<Port>> ports) : ports_(std::move(ports)) {}

	~Bus() override
	{
		signal(quit_);
		if (thread_.joinable())
			thread_.join();
	}

	Status start(Listener &listener) override
	{
		if (thread_.joinable())
			return fail(EBUSY, "the simulated bus has been started before");

		epoch_ = Clock::now();
		const Socket::Host host{
			.now = [this] { return std::chrono::duration_cast<Time>(Clock::now() - epoch_); },
			.epoch = epoch_,
			.wake = [this] { signal(woken_); },
		};
		for (auto &port : ports_)
			sockets_.push_back(std::make_shared<Socket>(
				std::move(port), fmt::format("sim-{}", sockets_.size() + 1), host));

		listener_ = &listener;
		for (const auto &socket : sockets_)
			announce(socket, Port::Event::Replugged);
		thread_ = std::thread([this] { run(); });
		pthread_setname_np(thread_.native_handle(), "sim-bus");
		return {};
	}

	void stop() override
	{
		const std::scoped_lock lock(listenerMutex_);
		listener_ = nullptr;
	}

private:
	void signal(bool &flag)
	{
		const std::scoped_lock lock(wakeMutex_);
		flag = true;
		wakeUp_.notify_one();
	}

	void announce(const std::shared_ptr<Socket> &socket, Port::Event event)
	{
		const std::scoped_lock lock(listenerMutex_);
		if (!listener_)
			return;

		auto description = socket->describe();
		if (!description)
			log::error("{}: ignoring the camera: {}", socket->name(), description.error().reason);
		else if (event == Port::Event::Unplugged)
			listener_->left(socket->name());
		else
			listener_->arrived(std::make_unique<SocketDevice>(socket, description.take()));
	}

	void run()
	{
		for (;;) {
			std::optional<Time> next;
			for (const auto &socket : sockets_) {
				if (const auto due = socket->due(); due && epoch_ + *due <= Clock::now())
					if (const auto event = socket->deliver())
						announce(socket, *event);
				if (const auto due = socket->due(); due && (!next || due < next))
					next = due;
			}

			std::unique_lock lock(wakeMutex_);
			const auto called = [this] { return woken_ || quit_; };
			if (next)
				wakeUp_.wait_until(lock, epoch_ + *next, called);
			else
				wakeUp_.wait(lock, called);
			if (quit_)
				return;
			woken_ = false;
		}
	}

	/* The ports move into their sockets at the start, which is when their time begins. */
	std::vector<std::unique_ptr<Port>> ports_;
	std::vector<std::shared_ptr<Socket>> sockets_;
	Clock::time_point epoch_;

	/* Taken before a socket's locks, because the listener may use a device. */
	std::mutex listenerMutex_;
	Listener *listener_ = nullptr;

	/* Taken last. */
	std::mutex wakeMutex_;
	std::condition_variable wakeUp_;
	bool woken_ = false;
	bool quit_ = false;

	std::thread thread_;
};

} // namespace

Result<std::unique_ptr<usb::Bus>> createBus(const std::vector<std::string> &models, const Options &options)
{
	auto ports = TRY(createPorts(models, options));
	return std::make_unique<Bus>(std::move(ports));
}

} // namespace sn9c::sim
