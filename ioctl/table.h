// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstring>

#include "ioctl/describe.h"
#include "ioctl/device.h"

/* The dispatch tables: one row for each command, and one table for each kind of node. */
namespace sn9c::ioctl {

/* An ioctl in progress. */
struct Call {
	Device &device;
	Handle &handle;
	Request &request;
	Clock::time_point started;

	/* What the row's fetch step has learnt from the caller's memory. */
	std::vector<uint8_t> nested;
	Result<std::shared_ptr<const AddressSpace>> userMemory = nullptr;
	bool hasPreload = false;
	bool mapsBuffers = false;
	bool needsMenuOfSizes = false;

	/* A handler may leave this to be run before the reply, where it can touch the caller's memory. */
	std::function<Status()> finish;
	/* What the reply will carry, which `finish` may still amend. */
	std::span<uint8_t> argument;

	camera::Camera &camera() const { return device.camera(); }
	const camera::Pipeline &pipeline() const { return camera().pipeline(); }
	Capture &capture() const { return device.capture(); }
};

struct Policy {
	/* EBUSY while another file has a higher priority. */
	bool needsPriority = false;
	/* The argument goes back to the caller even on failure. */
	bool alwaysCopies = false;
	/* The errno with which the handler says "not yet". A blocking call waits on it instead of failing. */
	int wouldBlock = 0;
	/* The handler only looks at the camera's state, so the thread that took the request may run it. */
	bool neverWaits = false;
};

constexpr Policy kChanges{ .needsPriority = true };
constexpr Policy kQuery{ .neverWaits = true };

struct Ioctl {
	using Step = Status (*)(Call &, std::span<uint8_t>);

	uint32_t command;
	std::string_view name;
	Policy policy;
	/* Runs first, off the camera's executor: it may use the request, and nothing that changes. */
	Step fetch;
	Step run;
	std::string (*print)(std::span<const uint8_t>);
};

/* The argument of a command that has none. */
struct NoArgument {
};
inline std::string describe(const NoArgument &)
{
	return {};
}

namespace detail {

template<class Arg>
constexpr size_t kSizeOf = std::is_empty_v<Arg> ? 0 : sizeof(Arg);

template<class Arg>
Arg argumentOf(Status (*)(Call &, Arg &));

/* By copy, because the bytes may be unaligned. */
template<class Arg>
Arg load(std::span<const uint8_t> bytes)
{
	Arg argument{};
	if constexpr (kSizeOf<Arg> != 0)
		std::memcpy(&argument, bytes.data(), sizeof argument);
	return argument;
}

template<class Arg, Status (*Handler)(Call &, Arg &)>
Status step(Call &call, std::span<uint8_t> bytes)
{
	Arg argument = load<Arg>(bytes);
	Status status = Handler(call, argument);
	if constexpr (kSizeOf<Arg> != 0)
		std::memcpy(bytes.data(), &argument, sizeof argument);
	return status;
}

} // namespace detail

/* A handler whose structure does not have the command's size does not compile. */
template<uint32_t Command, auto Handler, auto Fetch = nullptr>
constexpr Ioctl row(std::string_view name, Policy policy = {})
{
	using Arg = decltype(detail::argumentOf(Handler));
	static_assert(detail::kSizeOf<Arg> == _IOC_SIZE(Command));

	Ioctl::Step fetch = nullptr;
	if constexpr (!std::is_null_pointer_v<decltype(Fetch)>)
		fetch = detail::step<Arg, Fetch>;
	return { Command,
		 name,
		 policy,
		 fetch,
		 detail::step<Arg, Handler>,
		 [](std::span<const uint8_t> bytes) { return describe(detail::load<Arg>(bytes)); } };
}

/* Each of these is defined beside its handlers. */
std::span<const Ioctl> deviceIoctls();
std::span<const Ioctl> formatIoctls();
std::span<const Ioctl> bufferIoctls();
std::span<const Ioctl> controlIoctls();
std::span<const Ioctl> jpegIoctls();
std::span<const Ioctl> eventIoctls();
std::span<const Ioctl> statusIoctls();
std::span<const Ioctl> registerIoctls();
std::span<const Ioctl> padIoctls();
std::span<const Ioctl> intervalIoctls();
std::span<const Ioctl> mediaIoctls();

/* Everything that a kind of node answers. */
std::span<const Ioctl> ioctlsOf(NodeKind kind);

} // namespace sn9c::ioctl
