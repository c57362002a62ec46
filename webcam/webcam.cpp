// SPDX-License-Identifier: GPL-2.0-or-later
#include "webcam/webcam.h"

#include <future>

#include <poll.h>

#include "base/log.h"
#include "usbip/tripwire.h"
#include "webcam/connection.h"
#include "webcam/kernel.h"
#include "webcam/wait.h"

namespace sn9c::webcam {

namespace {

namespace vhci = usbip::vhci;

constexpr auto kUnplugPatience = 5s;
/* The kernel keeps a node's number until the last program has closed it, so give those time to notice. */
constexpr auto kTimeToClose = 2s;

/* Runs setUpNode() beside the thread that answers the requests which it causes. */
class SetUp
{
public:
	void start(int port, std::span<const Control> controls, const Task &done)
	{
		std::promise<Result<std::string>> promise;
		outcome_ = promise.get_future();
		thread_ =
			std::jthread([=, promise = std::move(promise)](const std::stop_token &stop) mutable {
				promise.set_value(setUpNode(port, controls, stop));
				done();
			});
	}

	bool running() const { return outcome_.valid(); }
	bool finished() const { return running() && outcome_.wait_for(0s) == std::future_status::ready; }
	Result<std::string> take() { return outcome_.get(); }

private:
	std::future<Result<std::string>> outcome_;
	std::jthread thread_;
};

} // namespace

/* One stay on the kernel's bus. Each member may wait for the end of those after it. */
struct Webcam::Stay {
	SetUp setUp;
	std::optional<Connection> connection;
	std::unique_ptr<usbip::Tripwire> tripwire;
	/* The connection's count of bindings when the node was last set up. */
	int bindings = 0;
};

Result<std::unique_ptr<Webcam>> Webcam::plug(std::shared_ptr<ioctl::Device> device,
					     std::shared_ptr<Executor> threads, Task changed)
{
	const bridge::Capabilities &caps = device->camera().caps();
	const std::vector<Size> sizes = camera::listedSizes(caps, *camera::pixelFormats(caps).front());
	std::vector<Format> formats = TRY(listFormats(TRY(Client::open(*device)), sizes));
	Controls controls = TRY(Controls::create(*device));
	Offer offer{ std::move(device), std::move(formats), std::move(controls) };

	/* Here and not on the thread, so that cameras get their numbers in the order in which they came. */
	vhci::Attachment attachment = TRY(vhci::attach(usb::Speed::High, std::nullopt));
	std::unique_ptr<Webcam> webcam(new Webcam(std::move(offer), std::move(threads), std::move(changed)));
	webcam->thread_ = std::jthread(std::bind_front(&Webcam::run, webcam.get()), std::move(attachment));
	return webcam;
}

std::optional<Result<std::string>> Webcam::takeNews()
{
	const std::lock_guard lock(mutex_);
	return std::exchange(news_, std::nullopt);
}

void Webcam::tell(Result<std::string> news)
{
	const std::lock_guard lock(mutex_);
	news_ = std::move(news);
	changed_();
}

void Webcam::run(const std::stop_token &stop, vhci::Attachment first)
{
	const std::stop_callback wake(stop, [this] { bell_.ring(); });
	const int port = first.port;

	Result<vhci::Attachment> attachment = std::move(first);
	while (attachment) {
		if (const Status stayed = stay(stop, attachment.take()); !stayed)
			return tell(stayed.error());
		if (stop.stop_requested())
			return;
		attachment = vhci::attach(usb::Speed::High, port);
	}
	tell(attachment.error());
}

/* Returns when the kernel is done with the device. An error means that it is no use to plug it in again. */
Status Webcam::stay(const std::stop_token &stop, vhci::Attachment attachment)
{
	const int port = attachment.port;
	Stay stay;
	stay.tripwire = TRY(usbip::Tripwire::set(port));
	stay.connection.emplace(std::move(attachment.socket), offer_, threads_);

	Status served = serve(stop, stay, port);
	const bool tripped = stay.tripwire->disarm();
	const bool inUse = stay.connection->inUse();
	stay.connection.reset();

	/* Until then the node's number is taken. */
	waitUntil(kUnplugPatience, [port] { return vhci::isFree(port); });
	if (!tripped)
		return served;

	log::info("{}: the webcam node was unplugged while the daemon slept or was stopped",
		  offer_.device->camera().name());
	waitUntil(kTimeToClose, [&] { return !inUse || stop.stop_requested(); });
	return {};
}

Status Webcam::serve(const std::stop_token &stop, Stay &stay, int port)
{
	const Task notify = [this] { bell_.ring(); };
	Connection &connection = *stay.connection;
	stay.setUp.start(port, offer_.controls.all(), notify);

	while (!stop.stop_requested()) {
		/* Looked at first, so that a failure which an unplug has caused is taken for the unplug. */
		const bool setUp = stay.setUp.finished();
		if (const Status served = connection.serve(); !served)
			return fail(served.code(), "{}: plug the camera in again", served.error().reason);

		if (setUp) {
			tell(TRY(stay.setUp.take()));
			stay.bindings = connection.bindings();
		} else if (!stay.setUp.running() && stay.bindings != connection.bindings()) {
			stay.setUp.start(port, offer_.controls.all(), notify);
		}

		pollfd ready[] = { { connection.fd(), POLLIN }, { bell_.fd(), POLLIN } };
		if (poll(ready, std::size(ready), -1) < 0 && errno != EINTR)
			return systemError("poll");
		bell_.clear();
	}
	return {};
}

} // namespace sn9c::webcam
