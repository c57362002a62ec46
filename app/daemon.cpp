// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/daemon.h"

#include <csignal>
#include <deque>

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include "app/cameras.h"
#include "app/command.h"
#include "app/host.h"
#include "app/source.h"
#include "base/uevents.h"
#include "sysfs-shim/view.h"
#include "usb/recorder.h"

namespace sn9c::app {

namespace {

/* How long the exit waits for a thread that a client's memory holds up. */
constexpr auto kPatience = 2s;

/* Brings the bus's news to the main thread, where probing a camera may take its time. */
class Mailbox : public usb::Bus::Listener
{
public:
	struct Letter {
		std::string port;
		/* Null if the camera has left. */
		std::unique_ptr<usb::Device> device;
	};

	int fd() const { return count_.get(); }

	void arrived(std::unique_ptr<usb::Device> device) override { put({ {}, std::move(device) }); }
	void left(const std::string &port) override { put({ port, nullptr }); }

	Letter take()
	{
		eventfd_t one;
		eventfd_read(fd(), &one);
		const std::lock_guard lock(mutex_);
		Letter letter = std::move(letters_.front());
		letters_.pop_front();
		return letter;
	}

	size_t size()
	{
		const std::lock_guard lock(mutex_);
		return letters_.size();
	}

private:
	void put(Letter letter)
	{
		const std::lock_guard lock(mutex_);
		letters_.push_back(std::move(letter));
		eventfd_write(fd(), 1);
	}

	UniqueFd count_{ eventfd(0, EFD_CLOEXEC | EFD_SEMAPHORE) };
	std::mutex mutex_;
	std::deque<Letter> letters_;
};

/* Before any thread starts, so that all of them inherit the mask. */
UniqueFd catchSignals()
{
	sigset_t signals;
	sigemptyset(&signals);
	for (const int number : { SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGCHLD })
		sigaddset(&signals, number);
	sigprocmask(SIG_BLOCK, &signals, nullptr);
	signal(SIGCHLD, SIG_DFL);
	signal(SIGPIPE, SIG_IGN);
	return UniqueFd(signalfd(-1, &signals, SFD_CLOEXEC));
}

/*
 * Where transparent huge pages are always on, as in Debian, the first byte on a thread's stack can cost
 * 2 MB, which is about what a camera needs. Returns whether they were allowed.
 */
bool refuseHugePages()
{
	return prctl(PR_GET_THP_DISABLE, 0UL, 0UL, 0UL, 0UL) == 0 &&
	       prctl(PR_SET_THP_DISABLE, 1UL, 0UL, 0UL, 0UL) == 0;
}

class Daemon
{
public:
	Daemon(const Options &options, Source &source)
		: options_(options), source_(source),
		  signals_(catchSignals()), inherited_{ umask(022), refuseHugePages() }
	{}
	~Daemon();

	Status start();
	Result<int> run();

private:
	Status handleStart();
	std::optional<int> handleSignal();

	const Options &options_;
	Source &source_;
	UniqueFd signals_;
	Inherited inherited_;

	/* Each needs those before it. */
	std::unique_ptr<Runtime> runtime_;
	std::shared_ptr<EventLoop> loop_;
	std::unique_ptr<Site> site_;
	std::unique_ptr<usb::Bus> bus_;
	std::unique_ptr<Mailbox> mailbox_;
	std::unique_ptr<Cameras> cameras_;
	UniqueFd uevents_;

	bool saidWaiting_ = false;
	pid_t command_ = 0;
};

Daemon::~Daemon()
{
	if (bus_)
		bus_->stop();
	cameras_.reset();
	mailbox_.reset();
	bus_.reset();
	/* Unmounting asks the file system for the way, so that must still answer. */
	runtime_.reset();
	site_.reset();
	if (loop_ && !loop_->stop(kPatience))
		log::error("a client's memory does not answer; leaving without it");
}

Status Daemon::start()
{
	runtime_ = TRY(Runtime::create());
	std::shared_ptr<usb::Recorder> recorder;
	if (!options_.record.empty())
		recorder = TRY(usb::Recorder::create(options_.record, options_.recordPictures));
	TRY(dropCapabilities(options_.command.empty()));
	/* A view that lay dead over /sys until the next start would break the whole machine. */
	if (options_.systemView)
		TRY(runtime_->startJanitor());

	loop_ = TRY(EventLoop::create());
	site_ = TRY(Site::create(loop_, *runtime_));
	if (!site_->haveCuse)
		log::info("this kernel has no CUSE, so the nodes are files; under sn9c-run they look like "
			  "character devices");
	if (options_.systemView)
		TRY(sysfs::showView(runtime_->tree()));

	if (Result<UniqueFd> uevents = listenToUevents())
		uevents_ = uevents.take();
	else
		log::error("our nodes may be in the way of the kernel's: {}", uevents.error().reason);

	bus_ = TRY(source_.createBus(loop_));
	mailbox_ = std::make_unique<Mailbox>();
	cameras_ = std::make_unique<Cameras>(options_, *site_, source_.attachOptions(), recorder);
	return bus_->start(*mailbox_);
}

Result<int> Daemon::run()
{
	/* The cameras that were there at the start all come before the command. */
	size_t initial = mailbox_->size();
	for (;;) {
		if (!initial)
			TRY(handleStart());

		pollfd ready[] = { { signals_.get(), POLLIN },
				   { mailbox_->fd(), POLLIN },
				   { uevents_.get(), POLLIN },
				   { cameras_->newsFd(), POLLIN } };
		if (poll(ready, std::size(ready), -1) < 0 && errno != EINTR)
			return systemError("poll");
		if (const std::optional<int> status = ready[0].revents ? handleSignal() : std::nullopt)
			return *status;

		if (ready[2].revents && takeUevents(uevents_, { "video4linux", "media" }))
			cameras_->yieldToKernel();
		if (ready[3].revents)
			cameras_->followWebcams();
		if (ready[1].revents) {
			if (Mailbox::Letter letter = mailbox_->take(); letter.device)
				cameras_->add(std::move(letter.device));
			else
				cameras_->remove(letter.port);
			initial -= initial > 0;
		}
	}
}

/* Starts the command if it is time, or says why not. */
Status Daemon::handleStart()
{
	const Nodes *nodes = cameras_->first();
	const bool commandWaits = !options_.command.empty() && !command_;
	if (nodes && commandWaits && !cameras_->awaitsWebcam())
		command_ = TRY(startCommand(options_.command, *nodes,
					    options_.systemView ? "" : runtime_->tree(), inherited_));

	if (!nodes && commandWaits && !source_.isReal() && options_.faults.empty())
		return fail(ENODEV, "no camera came up, so the command was not run");
	if (!std::exchange(saidWaiting_, true) && !nodes)
		log::info("no camera to serve; waiting for one to be plugged in");
	return {};
}

/* Returns the exit status if it is time to exit. With a command, that is when the command has ended. */
std::optional<int> Daemon::handleSignal()
{
	signalfd_siginfo signal{};
	if (read(signals_.get(), &signal, sizeof signal) != sizeof signal)
		return std::nullopt;

	if (signal.ssi_signo != SIGCHLD) {
		if (!command_)
			return options_.command.empty() ? 0 : 128 + signal.ssi_signo;
		/* A terminal sends its signals to the command as well. */
		if (signal.ssi_code != SI_KERNEL && kill(command_, signal.ssi_signo) != 0)
			return 128 + signal.ssi_signo;
		return std::nullopt;
	}

	int status = 0;
	if (!command_ || waitpid(command_, &status, WNOHANG) != command_)
		return std::nullopt;
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

} // namespace

Result<int> serve(const Options &options)
{
	Source source = TRY(Source::prepare(options));
	loadModules(options.webcam);
	TRY(checkHost());

	Daemon daemon(options, source);
	TRY(daemon.start());
	return daemon.run();
}

} // namespace sn9c::app
