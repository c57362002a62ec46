// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs as the daemon's COMMAND and takes one measurement of it. Results go to stdout, details to stderr. */

#include <algorithm>
#include <thread>

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sched.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/text.h"
#include "bench/empty_node.h"
#include "bench/race.h"
#include "bench/stream.h"
#include "bench/usage.h"
#include "tests/unit/decode/peers.h"

using namespace sn9c;
using namespace sn9c::bench;

namespace {

constexpr Size kSxga{ 1280, 1024 }, kVga{ 640, 480 }, kQvga{ 320, 240 };
/* For the exposure to settle, after which the simulator has no more frames to encode. */
constexpr auto kWarmUp = 3s;
/* A frame that is late at the end of a measurement is not yet lost. */
constexpr auto kUnderWay = 500ms;

using Frames = std::vector<Stream::Frame>;

double microseconds(Clock::duration duration)
{
	return duration / 1.0us;
}

double quantile(std::vector<double> values, double share)
{
	std::sort(values.begin(), values.end());
	return values.at(size_t(share * double(values.size())));
}

/* Every camera streaming to one thread. */
class Audience
{
public:
	Status start(const Stream::Mode &mode)
	{
		for (const std::string &path : TRY(findCameras())) {
			epoll_event event{ .events = EPOLLIN, .data = { .u64 = streams.size() } };
			streams.push_back(TRY(Stream::start(path, mode)));
			if (epoll_ctl(epoll_.get(), EPOLL_CTL_ADD, streams.back()->fd(), &event) != 0)
				return systemError("epoll");
		}
		TRY(watch(kWarmUp));
		return {};
	}

	/* Returns the frames of each camera. */
	Result<std::vector<Frames>> watch(Clock::duration duration)
	{
		std::vector<Frames> frames(streams.size());
		std::vector<epoll_event> ready(streams.size());
		for (const auto end = Clock::now() + duration; Clock::now() < end;) {
			const int count = epoll_wait(epoll_.get(), ready.data(), int(ready.size()), 100);
			for (int i = 0; i < count; i++)
				frames[ready[i].data.u64].push_back(TRY(streams[ready[i].data.u64]->next()));
		}
		return frames;
	}

	std::vector<std::unique_ptr<Stream>> streams;

private:
	UniqueFd epoll_{ epoll_create1(EPOLL_CLOEXEC) };
};

/* Our median round trip as a multiple of the empty handler's. The two take turns. */
Result<double> compareIoctl(const UniqueFd (&nodes)[2], Clock::duration duration, std::string_view label)
{
	constexpr int kCallsInTurn = 200;
	std::vector<double> times[2];
	for (const auto end = Clock::now() + duration; Clock::now() < end;) {
		for (int call = 0; call < 2 * kCallsInTurn; call++) {
			const int side = call / kCallsInTurn;
			v4l2_format format{ .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
			const auto began = Clock::now();
			if (ioctl(nodes[side].get(), VIDIOC_G_FMT, &format) != 0)
				return systemError("VIDIOC_G_FMT");
			times[side].push_back(microseconds(Clock::now() - began));
		}
	}

	const double empty = quantile(times[0], 0.5), ours = quantile(times[1], 0.5);
	fmt::print(stderr, "\n#   {}: empty handler {:.2f} us, ours {:.2f} us", label, empty, ours);
	return ours / empty;
}

Status pin(pid_t process, int core)
{
	cpu_set_t cores;
	CPU_ZERO(&cores);
	CPU_SET(core, &cores);
	for (const std::string &thread : listDirectory(fmt::format("/proc/{}/task", process))) {
		if (sched_setaffinity(std::stoi(thread), sizeof cores, &cores) != 0 && errno != ESRCH)
			return systemError("cannot pin a thread");
	}
	return {};
}

/*
 * Waking another core costs more than either handler, and the scheduler may do so for only one of them.
 * So this prints the worst of its choice, of all on one core, and of the caller alone on a second.
 */
Status measureIoctl(Clock::duration duration)
{
	const std::string paths[] = { "/run/empty-node", TRY(findCameras()).front() };
	const pid_t emptyServer = TRY(mountEmptyNode(paths[0]));
	const UniqueFd nodes[] = { UniqueFd(open(paths[0].c_str(), O_RDWR)),
				   UniqueFd(open(paths[1].c_str(), O_RDWR)) };
	double worst = TRY(compareIoctl(nodes, duration, "unpinned"));

	cpu_set_t allowed;
	if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
		return systemError("cannot list the cores");
	std::vector<int> cores;
	for (int core = 0; core < CPU_SETSIZE; core++) {
		if (CPU_ISSET(core, &allowed))
			cores.push_back(core);
	}

	for (const pid_t process : { getppid(), emptyServer, getpid() })
		TRY(pin(process, cores[0]));
	worst = std::max(worst, TRY(compareIoctl(nodes, duration, "one core")));
	if (cores.size() > 1) {
		TRY(pin(getpid(), cores[1]));
		worst = std::max(worst, TRY(compareIoctl(nodes, duration, "two cores")));
	}

	fmt::print(stderr, "\n");
	fmt::print("{:.2f}\n", worst);
	return {};
}

/* Not every camera does VGA at 30 frames a second. */
Result<std::unique_ptr<Stream>> startLargestAt30(const std::string &path)
{
	if (auto stream = Stream::start(path, { kVga, 30 }); stream.code() != ERANGE)
		return stream;
	return Stream::start(path, { kQvga, 30 });
}

/* A sensor that cannot keep this rate gives its fastest. */
Result<std::unique_ptr<Stream>> startSxga(const std::string &path)
{
	return Stream::start(path, { .size = kSxga, .rate = 30, .slowerWillDo = true });
}

/* In periods of 30 frames a second, whatever the stream's own rate. */
template<auto Start>
Status measureLatency(Clock::duration duration)
{
	const auto stream = TRY(Start(TRY(findCameras()).front()));
	std::vector<double> delays;
	for (const auto begin = Clock::now() + kWarmUp; Clock::now() < begin + duration;) {
		if (const Stream::Frame frame = TRY(stream->next()); frame.ended >= begin)
			delays.push_back(microseconds(frame.dequeued - frame.ended));
	}

	fmt::print(stderr, "{} frames, median {:.0f} us, p99 {:.0f} us\n", delays.size(),
		   quantile(delays, 0.5), quantile(delays, 0.99));
	fmt::print("{:.3f}\n", quantile(delays, 0.99) / (1e6 / 30));
	return {};
}

/*
 * By the sequence numbers or, as those would not show a stream that has slowed or stopped, by the gaps
 * between timestamps. A sensor's true rate can be 2% off the nominal one, so the count alone says nothing.
 */
int64_t countLost(const Frames &frames, Clock::time_point begin, Clock::time_point end,
		  Clock::duration period)
{
	const auto missing = [period](Clock::duration gap) {
		return std::max<int64_t>((gap - period / 2) / period, 0);
	};

	int64_t inGaps = 0;
	Clock::time_point last = begin;
	for (const Stream::Frame &frame : frames)
		inGaps += missing(frame.ended - std::exchange(last, frame.ended));
	inGaps += missing(end - last);

	const int64_t numbered = frames.empty() ? 0 : frames.back().sequence - frames.front().sequence + 1;
	return std::max(inGaps, numbered - std::ssize(frames));
}

/* Prints the frames lost, and the CPU time a frame in microseconds with and without the bus's thread. */
Status measureLoad(Clock::duration duration)
{
	Audience audience;
	TRY(audience.start({ kQvga, 15 }));

	const Usage before = TRY(Usage::of(getppid()));
	const Clock::time_point begin = Clock::now();
	const std::vector<Frames> frames = TRY(audience.watch(duration + kUnderWay));
	const Usage after = TRY(Usage::of(getppid()));

	int64_t received = 0, lost = 0;
	for (size_t i = 0; i < frames.size(); i++) {
		received += std::ssize(frames[i]);
		lost += countLost(frames[i], begin, begin + duration, audience.streams[i]->period());
	}
	const double all = microseconds(after.cpu - before.cpu) / double(received);
	const double bus = microseconds(after.busCpu - before.busCpu) / double(received);
	const double rate = double(received) / double(frames.size()) / ((duration + kUnderWay) / 1.0s);
	fmt::print(stderr, "{:.1f} fps, {} lost, {:.0f} us a frame, {:.0f} on the bus's thread; {} threads\n",
		   rate, lost, all, bus, after.runs.size());
	fmt::print("{} {:.1f} {:.1f}\n", lost, all, all - bus);
	return {};
}

/* One VGA frame as the camera sends it. */
Result<test::Bytes> readCompressedFrame()
{
	const char *path = getenv("SN9C_VIDEO");
	const UniqueFd node(open(path ? path : "", O_RDWR | O_CLOEXEC));
	v4l2_format format{ V4L2_BUF_TYPE_VIDEO_CAPTURE,
			    { .pix = { kVga.width, kVga.height, V4L2_PIX_FMT_SN9C10X } } };
	if (ioctl(node.get(), VIDIOC_S_FMT, &format) != 0)
		return systemError("cannot ask the video node for SN9C10X");

	test::Bytes frame(format.fmt.pix.sizeimage);
	ssize_t length = 0;
	for (const auto end = Clock::now() + kWarmUp; length >= 0 && Clock::now() < end;)
		length = read(node.get(), frame.data(), frame.size());
	if (length < 0)
		return systemError("cannot read a frame");
	/* The peer reads a byte beyond the last code. */
	frame.resize(length + 1);
	return frame;
}

/* The peer converts a frame whenever the daemon has delivered one, so that both find the caches as cold. */
Status measureCost(Clock::duration duration)
{
	test::Bytes frame = TRY(readCompressedFrame());
	Audience audience;
	TRY(audience.start({ kVga, 7, V4L2_PIX_FMT_YUV420 }));

	test::V4lConvert peer;
	test::Bytes picture(decode::frameBytes(decode::Layout::Yuv420, kVga));
	double theirs = 0;
	int frames = 0;
	const Usage before = TRY(Usage::of(getppid()));
	for (const auto end = Clock::now() + duration; Clock::now() < end; frames++) {
		TRY(audience.streams.front()->next());
		const double start = threadMilliseconds();
		if (!peer.convert(V4L2_PIX_FMT_SN9C10X, V4L2_PIX_FMT_YUV420, kVga, frame, picture))
			return fail(EIO, "the peer's conversion failed");
		theirs += threadMilliseconds() - start;
	}
	const Usage after = TRY(Usage::of(getppid()));

	const double ours = microseconds(after.cpu - before.cpu) / 1000;
	fmt::print(stderr,
		   "{} frames; peer {:.3f} ms, the daemon {:.3f} ms, of which {:.3f} on the bus's thread\n",
		   frames, theirs / frames, ours / frames,
		   microseconds(after.busCpu - before.busCpu) / 1000 / frames);
	fmt::print("{:.2f}\n", ours / theirs);
	return {};
}

Status measureMemory(Clock::duration duration)
{
	Audience audience;
	TRY(audience.start({ kVga, 7 }));
	TRY(audience.watch(duration));

	const double cameras = double(audience.streams.size());
	const double resident = double(TRY(Usage::of(getppid())).residentBytes) / 1e6;
	const double buffers = double(audience.streams.front()->bufferBytes()) * cameras / 1e6;
	fmt::print(stderr, "{:.1f} MB resident, {:.1f} MB of it clients' buffers\n", resident, buffers);
	fmt::print("{:.2f}\n", (resident - buffers) / cameras);
	return {};
}

Status measureIdle(Clock::duration duration)
{
	/* A timer that a stream left running would show. */
	TRY(Audience().start({ kQvga, 1 }));
	std::this_thread::sleep_for(1s);

	const Usage before = TRY(Usage::of(getppid()));
	std::this_thread::sleep_for(duration);
	const Usage after = TRY(Usage::of(getppid()));
	fmt::print(stderr, "{} threads, {:.0f} us of CPU time\n", after.runs.size(),
		   microseconds(after.cpu - before.cpu));
	fmt::print("{:g}\n", double(after.wakeupsSince(before)) / (duration / 1.0s));
	return {};
}

constexpr struct Measurement {
	std::string_view name;
	Status (*take)(Clock::duration);
} kMeasurements[] = {
	{ "ioctl", measureIoctl },
	{ "latency", measureLatency<startLargestAt30> },
	{ "sxga-latency", measureLatency<startSxga> },
	{ "load", measureLoad },
	{ "cost", measureCost },
	{ "memory", measureMemory },
	{ "idle", measureIdle },
};

Status run(const std::vector<std::string_view> &words)
{
	const uint32_t seconds = words.size() == 2 ? parseNumber(words[1]).value_or(0) : 0;
	for (const Measurement &measurement : kMeasurements) {
		if (seconds && measurement.name == words[0])
			return measurement.take(seconds * 1s);
	}
	return fail(EINVAL, "usage: sn9c-cuse --simulate MODEL,... -- bench-daemon "
			    "ioctl|latency|sxga-latency|load|cost|memory|idle SECONDS");
}

} // namespace

int main(int argc, char **argv)
{
	const Status status = run({ argv + 1, argv + argc });
	if (!status)
		fmt::print(stderr, "{}\n", printable(status.error().reason));
	return status ? 0 : 1;
}
