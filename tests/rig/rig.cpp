// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/rig/rig.h"

#include <cstdlib>
#include <cstring>
#include <deque>

#include <fmt/format.h>
#include <linux/usb/ch9.h>

namespace sn9c::test {

class Rig::World : public Executor
{
public:
	explicit World(std::unique_ptr<sim::ManualDevice> device) : hardware(std::move(device)) {}

	void post(Task task) override { tasks_.push_back(std::move(task)); }
	void postAfter(Clock::duration delay, Task task) override
	{
		timers_.emplace(now() + delay, std::move(task));
	}
	Clock::time_point now() const override { return hardware->busTime(); }

	void drain()
	{
		while (!timers_.empty() && timers_.begin()->first <= now())
			post(std::move(timers_.extract(timers_.begin()).mapped()));
		while (!tasks_.empty()) {
			const Task task = std::move(tasks_.front());
			tasks_.pop_front();
			task();
		}
	}

	const std::unique_ptr<sim::ManualDevice> hardware;
	std::vector<Transfer> transfers;
	int alternate = 0;

private:
	std::deque<Task> tasks_;
	std::multimap<Clock::time_point, Task> timers_;
};

class Rig::Spy : public usb::Device
{
public:
	Spy(World &world, const Config &config)
		: world_(world), real_(*world.hardware), narrate_(config.narrate)
	{}

	const usb::Description &description() const override { return real_.description(); }
	Status claim(bool takeOver) override { return real_.claim(takeOver); }
	Status startVideo(usb::PacketSink &sink) override
	{
		narrate("urb {:x}", usb::kVideoEndpoint);
		return real_.startVideo(sink);
	}
	void stopVideo() override { real_.stopVideo(); }
	Status watchButton(std::function<void(std::span<const uint8_t>)> report) override
	{
		return real_.watchButton(report);
	}
	void watchReset(std::function<void()> notify) override { real_.watchReset(notify); }
	void wait(std::chrono::microseconds duration) override
	{
		narrate("wait {}", duration / 1ms);
		real_.wait(duration);
	}
	Clock::time_point busTime() const override { return real_.busTime(); }

	Result<size_t> control(const usb::Setup &setup, std::span<uint8_t> data) override
	{
		narrate("control {:x} {:x} {:x} {:x}", setup.requestType, setup.request, setup.value,
			fmt::join(data.first(setup.isRead() ? 0 : data.size()), " "));
		Result<size_t> result = real_.control(setup, data);
		world_.transfers.push_back({ setup, { data.begin(), data.end() } });
		return result;
	}

	Status selectAlternate(int alternate) override
	{
		narrate("control {:x} {:x} {:x}", USB_RECIP_INTERFACE, USB_REQ_SET_INTERFACE, alternate);
		TRY(real_.selectAlternate(alternate));
		world_.alternate = alternate;
		return {};
	}

private:
	template<class... Args>
	void narrate(fmt::format_string<Args...> format, Args &&...args) const
	{
		if (narrate_)
			narrate_(fmt::format(format, std::forward<Args>(args)...));
	}

	World &world_;
	usb::Device &real_;
	std::function<void(const std::string &)> narrate_;
};

void LocalRequest::reply(int replied, std::span<const uint8_t> data)
{
	/* The kernel takes one reply only. */
	if (code)
		std::abort();
	code = replied;
	answer.assign(data.begin(), data.end());
	onSignal = nullptr;
}

Status LocalRequest::checkWritable(uint64_t address, size_t length) const
{
	const uint64_t offset = address - uintptr_t(memory.data());
	if (length && (offset > memory.size() || length > memory.size() - offset))
		return fail(EFAULT, "outside the caller's memory");
	return {};
}

Result<std::shared_ptr<const ioctl::AddressSpace>> LocalRequest::addressSpace() const
{
	struct OnlySpace : ioctl::AddressSpace {
		Result<uint64_t> locate(pid_t, uint64_t address, size_t) const override { return address; }
	};
	return std::make_shared<OnlySpace>();
}

Status LocalRequest::readMemory(uint64_t address, std::span<uint8_t> bytes) const
{
	TRY(checkWritable(address, bytes.size()));
	std::copy_n(reinterpret_cast<const uint8_t *>(address), bytes.size(), bytes.begin());
	return {};
}

Status LocalRequest::writeMemory(uint64_t address, std::span<const uint8_t> bytes) const
{
	TRY(checkWritable(address, bytes.size()));
	std::copy(bytes.begin(), bytes.end(), reinterpret_cast<uint8_t *>(address));
	return {};
}

Result<std::unique_ptr<Rig>> Rig::create(std::string_view model, const Config &config)
{
	std::unique_ptr<Rig> rig(new Rig);
	rig->world_ = std::make_shared<World>(TRY(sim::ManualDevice::create(model, config.simulation)));

	auto spy = std::make_unique<Spy>(*rig->world_, config);
	TRY(spy->claim(true));
	auto bridge = TRY(bridge::attach(*spy, config.attach));
	const auto camera = std::make_shared<camera::Camera>(rig->world_, std::move(spy), std::move(bridge));
	rig->device_ = std::make_shared<ioctl::Device>(camera, ioctl::NodeNames(), config.nodes);
	return rig;
}

Rig::~Rig()
{
	if (!device_)
		return;
	camera().disconnect();
	world_->drain();
}

std::unique_ptr<ioctl::File> Rig::open(ioctl::NodeKind kind)
{
	auto file = device_->open(kind);
	return file ? file.take() : nullptr;
}

std::shared_ptr<LocalRequest> Rig::start(ioctl::File &file, uint32_t command,
					 std::span<const uint8_t> argument, bool blocking)
{
	auto request = std::make_shared<LocalRequest>();
	request->memory = memory;
	request->blocking = blocking;
	file.ioctl(request, command, argument.first(_IOC_DIR(command) & _IOC_WRITE ? argument.size() : 0));
	world_->drain();
	return request;
}

int Rig::call(ioctl::File &file, uint32_t command, std::span<uint8_t> argument, bool blocking)
{
	const auto request = start(file, command, argument, blocking);
	for (const Clock::time_point end = now() + 10s; !request->code && now() < end;)
		run(4ms);
	std::copy(request->answer.begin(), request->answer.end(), argument.begin());
	return request->code.value_or(ETIME);
}

void Rig::run(Clock::duration duration)
{
	world_->drain();
	for (const Clock::time_point end = now() + duration; now() < end; world_->drain())
		world_->hardware->run(4ms);
}

void Rig::standStill(std::chrono::milliseconds duration)
{
	world_->hardware->run(duration);
}

Clock::time_point Rig::now() const
{
	return world_->now();
}

std::map<std::string, uint16_t> Rig::registers()
{
	return world_->hardware->camera().registers();
}

std::vector<Transfer> &Rig::transfers()
{
	return world_->transfers;
}

usb::Device &Rig::hardware()
{
	return *world_->hardware;
}

int Rig::alternate() const
{
	return world_->alternate;
}

} // namespace sn9c::test
