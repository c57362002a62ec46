// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <map>

#include "bridge/catalog.h"
#include "ioctl/device.h"
#include "sim/manual_device.h"

/* The whole driver on a simulated camera, on one thread and in simulated time. */
namespace sn9c::test {

struct Transfer {
	usb::Setup setup;
	std::vector<uint8_t> data;
};

/* A request whose caller is this process. */
class LocalRequest : public ioctl::Request
{
public:
	void reply(int code, std::span<const uint8_t> data) override;
	pid_t thread() const override { return 1; }
	bool isAdministrator() const override { return root; }
	std::string caller() const override { return "test"; }
	bool nonBlocking() const override { return !blocking; }
	void onInterrupt(Task task) override { onSignal = std::move(task); }
	bool interrupted() const override { return signalled; }
	void offload(Task task) override { task(); }
	Status readMemory(uint64_t address, std::span<uint8_t> bytes) const override;
	Status writeMemory(uint64_t address, std::span<const uint8_t> bytes) const override;
	Status checkWritable(uint64_t address, size_t length) const override;
	Result<std::shared_ptr<const ioctl::AddressSpace>> addressSpace() const override;
	Result<bool> hasMapped(std::string_view) const override { return false; }

	/* The only addresses that are valid. */
	std::span<uint8_t> memory;
	bool root = true;
	bool blocking = false;
	bool signalled = false;
	Task onSignal;

	std::optional<int> code;
	std::vector<uint8_t> answer;
};

class Rig
{
public:
	struct Config {
		sim::Options simulation = {};
		ioctl::Options nodes = {};
		bridge::AttachOptions attach = { .patch = { 0x01, 0x00, 0x22 } };
		/*
		 * Is told of each transfer, wait and start of the video, as a line for
		 * tests/e2e/conversation.py.
		 */
		std::function<void(const std::string &)> narrate = nullptr;
	};

	static Result<std::unique_ptr<Rig>> create(std::string_view model, const Config &config);
	~Rig();

	std::unique_ptr<ioctl::File> open(ioctl::NodeKind kind = ioctl::NodeKind::Video);

	/* Starts an ioctl, and runs whatever is ready to run. */
	std::shared_ptr<LocalRequest> start(ioctl::File &file, uint32_t command,
					    std::span<const uint8_t> argument, bool blocking = false);
	/* Returns the errno. A blocking call lets time pass, up to ten seconds. */
	int call(ioctl::File &file, uint32_t command, std::span<uint8_t> argument, bool blocking = false);

	template<class Arg>
	int call(ioctl::File &file, uint32_t command, Arg *argument, bool blocking = false)
	{
		return call(file, command, std::span(reinterpret_cast<uint8_t *>(argument), sizeof(Arg)),
			    blocking);
	}

	void run(Clock::duration duration);
	/* Time passes and the driver does not run, as while the system goes to sleep and wakes. */
	void standStill(std::chrono::milliseconds duration);
	Clock::time_point now() const;

	camera::Camera &camera() { return device_->camera(); }
	ioctl::Device &device() { return *device_; }
	std::map<std::string, uint16_t> registers();

	/* Every control transfer so far, and the alternate setting that is selected. */
	std::vector<Transfer> &transfers();
	int alternate() const;
	/* The camera as the driver has it. */
	usb::Device &hardware();

	/* For what calls point to. It holds a frame of 1280x1024 in RGB. */
	std::vector<uint8_t> memory = std::vector<uint8_t>(4 << 20);

private:
	class World;
	class Spy;

	Rig() = default;

	std::shared_ptr<World> world_;
	std::shared_ptr<ioctl::Device> device_;
};

} // namespace sn9c::test
