// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/self_test/self_test.h"

#include <filesystem>

#include <fmt/format.h>
#include <unistd.h>

#include "app/doctor.h"
#include "app/probe.h"
#include "app/self_test/availability.h"
#include "app/self_test/bundle.h"
#include "app/self_test/contact_sheet.h"
#include "app/self_test/examination.h"
#include "app/source.h"
#include "base/algorithm.h"
#include "base/file.h"
#include "base/text.h"
#include "usb/recorder.h"
#include "usb/tap.h"

namespace sn9c::app::self_test {

namespace {

constexpr char kNotice[] =
	"This test takes pictures, and they are included in the archive that it leaves. Point the\n"
	"camera at something colourful, still and well lit that you do not mind showing. It takes\n"
	"about a minute, and sends nothing anywhere. Ctrl-C ends it and keeps nothing.";

constexpr size_t kLargestRecording = 64 << 20;

/* The cameras that are there at the start. */
struct Arrivals : usb::Bus::Listener {
	void arrived(std::unique_ptr<usb::Device> device) override { devices.push_back(std::move(device)); }
	void left(const std::string &) override {}

	std::vector<std::unique_ptr<usb::Device>> devices;
};

/* One descriptor a line. Each begins with its length. */
std::string listDescriptors(std::span<const uint8_t> bytes)
{
	std::string text;
	while (!bytes.empty()) {
		const size_t length = std::clamp<size_t>(bytes.front(), 1, bytes.size());
		text += fmt::format("{:02x}\n", fmt::join(bytes.first(length), " "));
		bytes = bytes.subspan(length);
	}
	return text;
}

class Session
{
public:
	Session(const Options &options, Source &source) : options_(options), source_(source) {}
	~Session();

	Result<int> run();

private:
	Status findCameras();
	Result<bool> test(std::unique_ptr<usb::Device> device);
	Result<bool> examine(std::unique_ptr<usb::Device> device, usb::Recorder &recorder,
			     const std::string &folder);

	const Options &options_;
	Source &source_;
	Transcript transcript_;
	std::vector<BundledFile> files_;
	/* For recordings, which only we may read. */
	std::string scratch_;

	/* Each needs those before it. */
	std::shared_ptr<EventLoop> loop_;
	std::unique_ptr<usb::Bus> bus_;
	Arrivals arrivals_;
};

Session::~Session()
{
	arrivals_.devices.clear();
	bus_.reset();
	if (loop_)
		loop_->stop(2s);
	std::error_code ignored;
	if (!scratch_.empty())
		std::filesystem::remove_all(scratch_, ignored);
}

/* A busy camera is an error only if there is no other. */
Status Session::findCameras()
{
	const std::vector<Listed> listed = source_.isReal() ? inventory() : std::vector<Listed>();
	if (source_.isReal() && usb::scan(bridge::isKnown).empty())
		return fail(ENODEV, "no supported camera is plugged in; plug it in and run this again, or "
				    "compare `lsusb` with the USB IDs in cameras.md");
	if (source_.isReal() && geteuid() != 0)
		return fail(EPERM, "it needs root to reach the camera; run it with sudo");

	loop_ = TRY(EventLoop::create());
	bus_ = TRY(source_.createBus(loop_));
	TRY(bus_->start(arrivals_));
	bus_->stop();

	std::vector<std::string> busy;
	std::erase_if(arrivals_.devices, [&](const std::unique_ptr<usb::Device> &device) {
		const Listed *camera = findIf(
			listed, [&](const Listed &one) { return one.port == device->description().port; });
		const Status free = camera ? checkFree(*camera) : Status();
		if (!free)
			busy.push_back(free.error().reason);
		return !free;
	});
	if (arrivals_.devices.empty() && busy.empty())
		return fail(ENODEV, "no camera can be opened; see what `sudo sn9c-cuse --doctor` says");
	if (arrivals_.devices.empty())
		return fail(EBUSY, "{}", busy.front());
	for (const std::string &reason : busy)
		transcript_.say("\nLeft out: {}.", reason);
	return {};
}

Result<bool> Session::examine(std::unique_ptr<usb::Device> device, usb::Recorder &recorder,
			      const std::string &folder)
{
	Result<std::unique_ptr<bridge::Bridge>> bridge = probe(*device, options_, source_.attachOptions());
	if (bridge.code() == EBUSY) {
		transcript_.say(
			"This camera is busy: a kernel driver has it. Run this again with --take-over yes.");
		return false;
	}
	if (!bridge) {
		transcript_.say("This camera does not work: {}.", printable(bridge.error().reason));
		return false;
	}

	Viewer viewer(loop_, std::move(device), bridge.take());
	transcript_.say("It is a {}+{}. Brightness goes from 0 to 255; # is a picture on the contact sheet.",
			viewer.caps().bridgeName, viewer.caps().sensorName);
	Examination examination(viewer, recorder, transcript_);
	examination.run();
	if (!examination.snapshots().empty())
		files_.push_back(
			{ folder + "/contact-sheet.jpg", TRY(contactSheet(examination.snapshots())) });
	return !endIsAsked() && examination.conclude();
}

/* Returns whether the camera works. */
Result<bool> Session::test(std::unique_ptr<usb::Device> device)
{
	const usb::Description camera = device->description();
	const std::string folder = identifier(camera.port);
	transcript_.say("\nCamera {} \"{}\" at {}", usb::toString(camera.id), printable(camera.product),
			camera.port);
	files_.push_back({ folder + "/descriptors.txt", listDescriptors(camera.descriptors) });

	const std::string path = fmt::format("{}/{}.pcap", scratch_, folder);
	std::shared_ptr<usb::Recorder> recorder = TRY(usb::Recorder::create(path, true));
	const bool works = TRY(examine(usb::tap(std::move(device), recorder), *recorder, folder));
	/* This closes the file. */
	recorder.reset();
	files_.push_back({ folder + "/recording.pcap", TRY(readFile(path, kLargestRecording)) });
	return works;
}

Result<int> Session::run()
{
	transcript_.say("{}", kNotice);
	holdBackSignals();
	TRY(findCameras());
	if (access(".", W_OK) != 0)
		return fail(EACCES, "{}; run this in another",
			    systemError("cannot leave the archive in this folder").reason);

	std::error_code ignored;
	std::string scratch = std::filesystem::temp_directory_path(ignored) / "sn9c-self-test-XXXXXX";
	if (!mkdtemp(scratch.data()))
		return systemError("cannot create " + scratch);
	scratch_ = scratch;

	/* Now, while the cameras are as they were found. */
	files_.push_back({ "doctor.txt", diagnose(options_).text });

	bool allWork = true;
	for (std::unique_ptr<usb::Device> &device : arrivals_.devices) {
		allWork &= TRY(test(std::move(device)));
		if (endIsAsked())
			return fail(EINTR, "the test was interrupted, and has kept nothing");
	}

	files_.insert(files_.begin(), { "report.txt", transcript_.text() });
	const std::string name = TRY(writeBundle(files_));
	transcript_.say(
		"\nPlease attach {} to your report, whether the camera works or not.\n"
		"It has this text, what --doctor prints, the USB descriptors, a contact sheet and a short\n"
		"recording. The last two show what the camera saw.",
		name);
	return allWork ? 0 : 1;
}

} // namespace

Result<int> run(const Options &options)
{
	Source source = TRY(Source::prepare(options));
	return Session(options, source).run();
}

} // namespace sn9c::app::self_test
