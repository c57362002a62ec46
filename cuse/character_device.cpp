// SPDX-License-Identifier: GPL-2.0-or-later
#include "cuse/character_device.h"

#include <fcntl.h>
#include <sys/sysmacros.h>

namespace sn9c::cuse {

namespace {

UniqueFd openCuse()
{
	return UniqueFd(::open("/dev/cuse", O_RDWR | O_CLOEXEC));
}

} // namespace

bool CharacterDevice::available()
{
	return bool(openCuse());
}

cuse_lowlevel_ops CharacterDevice::operations()
{
	using Self = CharacterDevice;
	cuse_lowlevel_ops ops{};

	ops.init_done = [](void *server) {
		static_cast<Self *>(static_cast<Server *>(server))->registered_.set_value();
	};
	ops.open = [](fuse_req_t request, fuse_file_info *info) {
		Self &self = from<Self>(request);
		info->nonseekable = true;
		self.open(request, *info,
			  self.device_ ? self.device_->open(self.kind_)
				       : fail(ENODEV, "the camera is unplugged"));
	};
	ops.release = [](fuse_req_t request, fuse_file_info *info) {
		from<Self>(request).release(request, *info);
	};
	ops.read = [](fuse_req_t request, size_t size, off_t offset, fuse_file_info *info) {
		from<Self>(request).read(request, *info, size, offset);
	};
	ops.write = [](fuse_req_t request, const char *, size_t, off_t, fuse_file_info *) {
		fuse_reply_err(request, EINVAL);
	};
	ops.ioctl = [](fuse_req_t request, int command, void *, fuse_file_info *info, unsigned,
		       const void *input, size_t size,
		       size_t) { from<Self>(request).ioctl(request, *info, command, input, size); };
	ops.poll = [](fuse_req_t request, fuse_file_info *info, fuse_pollhandle *waiter) {
		from<Self>(request).poll(request, *info, waiter);
	};
	return ops;
}

Result<std::shared_ptr<CharacterDevice>> CharacterDevice::create(std::shared_ptr<EventLoop> loop,
								 const ioctl::NodeName &name,
								 ioctl::NodeKind kind,
								 std::shared_ptr<ioctl::Device> target)
{
	UniqueFd fd = openCuse();
	if (!fd)
		return systemError("/dev/cuse");

	std::shared_ptr<CharacterDevice> device(new CharacterDevice(std::move(loop), kind));
	device->attach(std::move(target));
	const std::future<void> registered = device->registered_.get_future();

	const std::string deviceName = "DEVNAME=" + name.name;
	const char *details[] = { deviceName.c_str() };
	const cuse_info info{ major(name.number), minor(name.number), 1, details, 0 };
	const cuse_lowlevel_ops ops = operations();
	char *program[] = { program_invocation_short_name, nullptr };
	fuse_args arguments = FUSE_ARGS_INIT(1, program);
	const auto session =
		own(cuse_lowlevel_new(&arguments, &info, &ops, static_cast<Server *>(device.get())));
	fuse_opt_free_args(&arguments);

	/* This form of "mount point" makes libfuse adopt a descriptor. */
	if (!session || fuse_session_mount(session.get(), fmt::format("/dev/fd/{}", fd.get()).c_str()) != 0)
		return fail(EIO, "libfuse cannot set up {}", name.path());
	fd.release();

	TRY(device->start(session));
	const std::string proof = "/sys/class/cuse/" + name.name;
	if (registered.wait_for(10s) != std::future_status::ready || access(proof.c_str(), F_OK) != 0) {
		device->stop();
		return fail(EIO, "the kernel refuses the CUSE device {}", name.path());
	}
	return device;
}

void CharacterDevice::attach(std::shared_ptr<ioctl::Device> device)
{
	const std::lock_guard lock(mutex_);
	device_.swap(device);
}

} // namespace sn9c::cuse
