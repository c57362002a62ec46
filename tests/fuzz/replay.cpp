// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The input: a capture, as --replay takes it. The whole driver then streams from it, so this also stands
 * for a camera whose descriptors, answers and packets are anything at all.
 */
#include "usb/replay.h"

#include "base/file.h"
#include "tests/fuzz/cameras.h"
#include "tests/fuzz/target.h"
#include "tests/rig/rig.h"
#include "usb/recorder.h"
#include "usb/tap.h"

namespace sn9c::fuzz {

namespace {

/* Time passes only in advance(). */
class ManualExecutor : public Executor
{
public:
	void post(Task task) override { postAfter({}, std::move(task)); }
	void postAfter(Clock::duration delay, Task task) override
	{
		tasks_.emplace(now_ + delay, std::move(task));
	}
	Clock::time_point now() const override { return now_; }

	void advance(Clock::duration duration)
	{
		now_ += duration;
		while (!tasks_.empty() && tasks_.begin()->first <= now_)
			tasks_.extract(tasks_.begin()).mapped()();
	}

	/* Tasks hold on to their executor. */
	void clear() { std::exchange(tasks_, {}); }

private:
	Clock::time_point now_ = Clock::time_point() + 1h;
	std::multimap<Clock::time_point, Task> tasks_;
};

/* The same device, without the pauses that hardware needs. */
class Impatient : public usb::Device
{
public:
	Impatient(usb::Device &real, const Executor &clock) : real_(real), clock_(clock) {}

	const usb::Description &description() const override { return real_.description(); }
	Status claim(bool takeOver) override { return real_.claim(takeOver); }
	Result<size_t> control(const usb::Setup &setup, std::span<uint8_t> data) override
	{
		return real_.control(setup, data);
	}
	Status selectAlternate(int alternate) override { return real_.selectAlternate(alternate); }
	Status startVideo(usb::PacketSink &sink) override { return real_.startVideo(sink); }
	void stopVideo() override { real_.stopVideo(); }
	Status watchButton(std::function<void(std::span<const uint8_t>)> report) override
	{
		return real_.watchButton(report);
	}
	void wait(std::chrono::microseconds) override {}
	Clock::time_point busTime() const override { return clock_.now(); }

private:
	usb::Device &real_;
	const Executor &clock_;
};

struct Arrivals : usb::Bus::Listener {
	void arrived(std::unique_ptr<usb::Device> device) override { devices.push_back(std::move(device)); }
	void left(const std::string &) override {}

	std::vector<std::unique_ptr<usb::Device>> devices;
};

/* Probes, and reads one small decoded frame. Returns whether it came. */
bool capture(std::unique_ptr<usb::Device> hardware, const std::shared_ptr<ManualExecutor> &executor,
	     const Task &passTime)
{
	auto bridge = hardware->claim(true) ? bridge::attach(*hardware, test::Rig::Config().attach)
					    : fail(EBUSY, "it cannot be claimed");
	if (!bridge)
		return false;
	const auto camera = std::make_shared<camera::Camera>(executor, std::move(hardware), bridge.take());
	const auto device = std::make_shared<ioctl::Device>(camera, ioctl::NodeNames(), ioctl::Options());
	auto file = device->open(ioctl::NodeKind::Video).take();

	const v4l2_format format{ V4L2_BUF_TYPE_VIDEO_CAPTURE, { .pix = { 80, 64, V4L2_PIX_FMT_YUYV } } };
	file->ioctl(std::make_shared<test::LocalRequest>(), VIDIOC_S_FMT,
		    { reinterpret_cast<const uint8_t *>(&format), sizeof format });
	const auto request = std::make_shared<test::LocalRequest>();
	request->blocking = true;
	file->read(request, 1 << 20, false);
	for (const auto end = executor->now() + 300ms; !request->code && executor->now() < end;) {
		executor->advance(4ms);
		passTime();
	}

	camera->disconnect();
	file.reset();
	executor->advance({});
	executor->clear();
	require(request->code.has_value());
	return request->code == 0;
}

} // namespace

std::vector<Bytes> seeds()
{
	char folder[] = "/tmp/fuzz-replay-XXXXXX";
	require(mkdtemp(folder));
	const std::string path = fmt::format("{}/seed.pcap", folder);

	std::vector<Bytes> all;
	for (const std::string_view model : kModels) {
		auto simulated = sim::ManualDevice::create(model, simulation()).take();
		sim::ManualDevice &hardware = *simulated;
		require(capture(usb::tap(std::move(simulated), usb::Recorder::create(path, true).take()),
				std::make_shared<ManualExecutor>(), [&] { hardware.run(4ms); }));
		all.push_back(fromText(readFile(path).take()));
		unlink(path.c_str());
	}
	rmdir(folder);
	return all;
}

void run(Input input)
{
	Bytes bytes;
	append(bytes, input.rest());
	if (bytes.empty())
		return;
	auto recordings = usb::readRecordings(fmemopen(bytes.data(), bytes.size(), "r"), bridge::isKnown);
	if (!recordings)
		return;

	const auto executor = std::make_shared<ManualExecutor>();
	Arrivals arrivals;
	require(bool(usb::createReplayBus(executor, recordings.take(), bridge::dialect())->start(arrivals)));
	capture(std::make_unique<Impatient>(*arrivals.devices.front(), *executor), executor, [] {});
}

} // namespace sn9c::fuzz
