// SPDX-License-Identifier: GPL-2.0-or-later
#include "sysfs-shim/attributes.h"

#include "base/log.h"
#include "base/text.h"

namespace sn9c::sysfs {

namespace {

using ioctl::Device;

/* Runs on the camera's executor, which serialises it with every other use of the registers. */
class Attribute : public Entry
{
public:
	using Show = std::function<Result<std::string>(Device &)>;
	using Store = std::function<Status(Device &, uint32_t)>;

	Attribute(const std::shared_ptr<Device> &device, mode_t mode, gid_t group, Show show, Store store)
		: Entry(S_IFREG | mode, group), device_(device), show_(std::move(show)),
		  store_(std::move(store))
	{}

	void read(const std::function<void(Result<std::string>)> &done) override
	{
		if (!show_)
			return Entry::read(done);
		run<Result<std::string>>(show_, done);
	}

	void write(const std::string &text, const std::function<void(Status)> &done) override
	{
		if (!store_)
			return Entry::write(text, done);
		const std::optional<uint32_t> number = parseNumber(text);
		if (!number)
			return done(fail(EINVAL, "it takes a decimal number, or a hexadecimal one after 0x"));
		run<Status>(
			[store = store_, value = *number](Device &device) { return store(device, value); },
			done);
	}

private:
	template<class Outcome>
	void run(std::function<Outcome(Device &)> action, const std::function<void(Outcome)> &done)
	{
		const std::shared_ptr<Device> device = device_.lock();
		if (!device)
			return done(fail(ENODEV, "the camera is unplugged"));
		device->executor().post(
			[device, action = std::move(action), done] { done(action(*device)); });
	}

	std::weak_ptr<Device> device_;
	Show show_;
	Store store_;
};

Result<std::string> line(uint64_t number)
{
	return fmt::format("{}\n", number);
}

Status checkAtMost(uint32_t value, uint32_t most)
{
	if (value > most)
		return fail(EINVAL, "it takes 0 to {}", most);
	return {};
}

class Builder
{
public:
	Builder(Directory &directory, const std::shared_ptr<Device> &device, gid_t group)
		: directory_(directory), device_(device), group_(group)
	{}

	void add(const std::string &name, mode_t mode, Attribute::Show show,
		 Attribute::Store store = nullptr) const
	{
		directory_.add(name, std::make_shared<Attribute>(device_, mode, group_, std::move(show),
								 std::move(store)));
	}

	/* One file holds a register's number, and the other reads or writes that register. */
	void addRegisterPair(const std::string &prefix, bridge::Chip chip) const
	{
		const bridge::RegisterSpace space = device_->camera().caps().registers(chip);
		if (!space.count || space.bytes != 1)
			return;

		const auto address = std::make_shared<uint32_t>(space.first);
		const auto select = [address, space](Device &, uint32_t value) -> Status {
			if (!space.has(value))
				return fail(EINVAL, "it takes {} to {}", space.first,
					    space.first + space.count - 1);
			*address = value;
			return {};
		};
		add(
			prefix + "reg", 0644, [address](Device &) { return line(*address); }, select);

		/* Reading a register is a USB transfer, and may wake the sensor: that is for root too. */
		add(
			prefix + "val", 0600,
			[address, chip](Device &device) -> Result<std::string> {
				return line(TRY(device.camera().readRegister(chip, *address)));
			},
			[address, chip](Device &device, uint32_t value) {
				return device.camera().writeRegister(chip, *address, value);
			});
	}

	void addGain(uint32_t id) const
	{
		const char *name = id == V4L2_CID_RED_BALANCE    ? "red"
				   : id == V4L2_CID_BLUE_BALANCE ? "blue"
								 : "green";
		add(name, 0200, nullptr, [id](Device &device, uint32_t value) -> Status {
			TRY(checkAtMost(value,
					device.camera().controls(camera::Entity::Bridge).find(id)->maximum));
			const camera::ControlChange change{ camera::Entity::Bridge, id, int(value) };
			return device.setControls({ &change, 1 }, nullptr);
		});
	}

private:
	Directory &directory_;
	const std::shared_ptr<Device> &device_;
	gid_t group_;
};

Result<std::string> showHeader(Device &device)
{
	const bridge::FrameHeader &header = device.camera().lastHeader();
	return std::string(header.begin(), header.end());
}

Status storeDebug(Device &, uint32_t value)
{
	TRY(checkAtMost(value, uint32_t(log::Level::Debug)));
	log::setLevel(log::Level(value));
	return {};
}

Status storeTimeout(Device &device, uint32_t value)
{
	device.setFrameTimeout(std::chrono::seconds(value));
	return {};
}

} // namespace

void addCameraAttributes(Directory &directory, const std::shared_ptr<Device> &device, gid_t group)
{
	const bridge::Capabilities &caps = device->camera().caps();
	const Builder builder(directory, device, group);

	if (caps.hasRegisterFiles) {
		builder.addRegisterPair("", bridge::Chip::Bridge);
		builder.addRegisterPair("i2c_", bridge::Chip::Sensor);
		/* It tells how bright the room is, so it is for those who may see the picture. */
		builder.add("frame_header", 0440, showHeader);
	}
	for (const uint32_t id : caps.gainFiles)
		builder.addGain(id);

	builder.add(
		"debug", 0644, [](Device &) { return line(uint32_t(log::level())); }, storeDebug);
	builder.add(
		"frame_timeout", 0644, [](Device &d) { return line(d.frameTimeout().count()); },
		storeTimeout);
}

} // namespace sn9c::sysfs
