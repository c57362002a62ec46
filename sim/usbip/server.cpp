// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/usbip/server.h"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <thread>

#include <poll.h>
#include <sys/signalfd.h>
#include <sys/stat.h>

#include "base/log.h"
#include "base/module.h"
#include "sim/usbip/plug.h"
#include "usbip/vhci.h"

namespace sn9c::sim::usbip {

namespace {

using Plugs = std::deque<Plug>;

Status prepareKernel()
{
	if (::geteuid() != 0)
		return fail(EPERM,
			    "only root can plug in a USB device: use sudo, or run this under scripts/vm");
	if (!vhci::isLoaded())
		loadModule("vhci-hcd");
	if (!vhci::isLoaded())
		return fail(ENODEV,
			    "this kernel has no vhci-hcd module: install it, or run this under scripts/vm");
	return {};
}

Result<UniqueFd> catchSignals()
{
	/* The cameras go on if nobody reads stdout any more. */
	std::signal(SIGPIPE, SIG_IGN);

	sigset_t signals;
	sigemptyset(&signals);
	for (const int number : { SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2 })
		sigaddset(&signals, number);
	sigprocmask(SIG_BLOCK, &signals, nullptr);

	UniqueFd fd(::signalfd(-1, &signals, SFD_CLOEXEC));
	if (!fd)
		return systemError("signalfd");
	return fd;
}

/* The file that is to be replaced. We are root, and must not rename one over /dev/null or /dev/stdout. */
Result<std::string> replaceable(const std::string &path)
{
	namespace fs = std::filesystem;
	std::error_code error;
	const fs::file_status status = fs::status(path, error);
	if (!fs::exists(status))
		return path;
	const fs::path target = fs::canonical(path, error);
	if (error || !fs::is_regular_file(status))
		return fail(EINVAL, "--registers needs a regular file, and {} is none", path);
	return target.string();
}

/* A reader finds the old file or the new one, never a part. */
Status replaceFile(const std::string &path, const std::string &content)
{
	std::string temporary = path + ".XXXXXX";
	const UniqueFd fd(::mkstemp(temporary.data()));
	if (!fd)
		return systemError(path);
	if (::fchmod(fd.get(), 0644) == 0 &&
	    ::write(fd.get(), content.data(), content.size()) == ssize_t(content.size()) &&
	    std::rename(temporary.c_str(), path.c_str()) == 0)
		return {};

	Error error = systemError(path);
	::unlink(temporary.c_str());
	return error;
}

Status writeRegisters(Plugs &plugs, const std::string &path)
{
	if (path.empty())
		return fail(EINVAL, "no file was named: start with --registers FILE");

	std::string text;
	for (Plug &plug : plugs)
		for (const auto &[name, value] : plug.camera().registers())
			text += fmt::format("{} {} {:02x}\n", plug.model(), name, value);
	return replaceFile(TRY(replaceable(path)), text);
}

Status obey(int signal, Plugs &plugs, const Settings &settings)
{
	if (signal == SIGUSR1) {
		for (Plug &plug : plugs)
			plug.camera().pressButton();
	} else if (signal == SIGUSR2) {
		if (const Status written = writeRegisters(plugs, settings.registersFile); !written)
			log::error("cannot write the registers: {}", written.error().reason);
	} else if (signal == SIGHUP) {
		auto cameras = TRY(createPorts(settings.models, settings.options));
		for (size_t i = 0; i < plugs.size(); i++)
			plugs[i].replace(std::move(cameras[i]));
	}
	return {};
}

Status waitUntil(std::vector<pollfd> &fds, Clock::time_point deadline)
{
	const std::chrono::nanoseconds left = std::max(deadline - Clock::now(), Clock::duration::zero());
	const timespec timeout{ time_t(left / 1s), long((left % 1s).count()) };
	const bool forever = deadline == Clock::time_point::max();
	if (::ppoll(fds.data(), fds.size(), forever ? nullptr : &timeout, nullptr) < 0 && errno != EINTR)
		return systemError("ppoll");
	return {};
}

Status run(Plugs &plugs, int signals, const Settings &settings)
{
	for (std::vector<pollfd> fds;; fds.clear()) {
		auto deadline = Clock::time_point::max();
		for (const Plug &plug : plugs) {
			fds.push_back({ plug.fd(), POLLIN });
			deadline = std::min(deadline, plug.deadline());
		}
		fds.push_back({ signals, POLLIN });
		TRY(waitUntil(fds, deadline));

		const bool signalled = fds.back().revents;
		if (signalled) {
			signalfd_siginfo info;
			if (::read(signals, &info, sizeof info) != sizeof info)
				return systemError("reading a signal");
			if (info.ssi_signo == SIGINT || info.ssi_signo == SIGTERM)
				return {};
			TRY(obey(info.ssi_signo, plugs, settings));
		}

		const Clock::time_point now = Clock::now();
		for (size_t i = 0; i < plugs.size(); i++)
			if (signalled || fds[i].revents || plugs[i].deadline() <= now)
				TRY(plugs[i].serve(fds[i].revents));
	}
}

/* Waits for the kernel too, so that whatever runs next finds the cameras gone. */
void unplugAll(Plugs &plugs)
{
	for (Plug &plug : plugs)
		plug.unplug();

	const Clock::time_point limit = Clock::now() + 5s;
	for (const Plug &plug : plugs)
		while (!plug.isGone() && Clock::now() < limit)
			std::this_thread::sleep_for(10ms);
}

} // namespace

Status serve(const Settings &settings)
{
	const UniqueFd signals = TRY(catchSignals());
	auto cameras = TRY(createPorts(settings.models, settings.options));
	TRY(replaceable(settings.registersFile));
	TRY(prepareKernel());

	Plugs plugs;
	for (size_t i = 0; i < cameras.size(); i++)
		plugs.emplace_back(settings.models[i], std::move(cameras[i]));

	Status outcome = run(plugs, signals.get(), settings);
	unplugAll(plugs);
	return outcome;
}

} // namespace sn9c::sim::usbip
