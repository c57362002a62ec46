// SPDX-License-Identifier: GPL-2.0-or-later
/* The input: the model, the daemon's options, and what clients do to the camera's nodes, step by step. */
#include <linux/media.h>
#include <linux/v4l2-subdev.h>
#include <sys/mman.h>

#include "base/log.h"
#include "ioctl/fields.h"
#include "ioctl/table.h"
#include "tests/fuzz/cameras.h"
#include "tests/fuzz/target.h"
#include "tests/rig/client.h"

namespace sn9c::fuzz {

namespace {

using ioctl::NodeKind;

/* A step is one of these, a file, and what Session::step() then reads. */
enum Step : uint8_t { kIoctl, kResizedIoctl, kRead, kPoll, kPoke, kWait, kSignal, kClose, kUnplug, kSteps };

constexpr NodeKind kFiles[] = { NodeKind::Video,  NodeKind::Mmap,  NodeKind::Sensor, NodeKind::Bridge,
				NodeKind::Scaler, NodeKind::Media, NodeKind::Video };

enum Option : uint8_t { kKeepScale = 1, kOldRules = 2, kForceMunmap = 4, kSizeRange = 8, kDebug = 16 };
enum Caller : uint8_t { kBlocking = 1, kUnprivileged = 2 };

/* Enough for a few frames. Simulating more would only slow the search down. */
constexpr Clock::duration kMostTime = 300ms;

/* The clients' memory is at a fixed address, so that inputs can point to it, with 32 bits too. */
constexpr uintptr_t kAddress = 0x60000000;
constexpr uint32_t kMemorySize = 1 << 20;

std::span<uint8_t> clearedMemory()
{
	static void *const pages =
		mmap(reinterpret_cast<void *>(kAddress), kMemorySize, PROT_READ | PROT_WRITE,
		     MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
	require(uintptr_t(pages) == kAddress && madvise(pages, kMemorySize, MADV_DONTNEED) == 0);
	return { static_cast<uint8_t *>(pages), kMemorySize };
}

class Session
{
public:
	explicit Session(test::Rig &rig) : rig_(rig) {}

	void step(Input &input);
	void closeAll();

private:
	struct Call {
		std::shared_ptr<test::LocalRequest> request;
		size_t largestAnswer;
	};
	struct OpenFile {
		std::unique_ptr<ioctl::File> file;
		std::vector<Call> calls;
	};

	std::shared_ptr<test::LocalRequest> begin(OpenFile &open, uint8_t caller, size_t largestAnswer);
	void call(OpenFile &open, uint32_t command, Input &input);
	void interrupt(OpenFile &open);

	test::Rig &rig_;
	const std::span<uint8_t> memory_ = clearedMemory();
	OpenFile files_[std::size(kFiles)];
	Clock::duration timeLeft_ = kMostTime;
};

std::shared_ptr<test::LocalRequest> Session::begin(OpenFile &open, uint8_t caller, size_t largestAnswer)
{
	auto request = std::make_shared<test::LocalRequest>();
	request->memory = memory_;
	request->blocking = caller & kBlocking;
	request->root = !(caller & kUnprivileged);
	open.calls.push_back({ request, largestAnswer });
	return request;
}

void Session::call(OpenFile &open, uint32_t command, Input &input)
{
	const auto request =
		begin(open, input.byte(), _IOC_DIR(command) & _IOC_READ ? _IOC_SIZE(command) : 0);
	Bytes argument;
	append(argument, input.chunk());
	argument.resize(_IOC_DIR(command) & _IOC_WRITE ? _IOC_SIZE(command) : 0);
	open.file->ioctl(request, command, argument);
}

/* Only a blocking call may be waiting, and a signal must end it. */
void Session::interrupt(OpenFile &open)
{
	for (const Call &call : std::exchange(open.calls, {})) {
		test::LocalRequest &request = *call.request;
		if (!request.code) {
			require(request.blocking && request.onSignal);
			request.signalled = true;
			request.onSignal();
			rig_.run(0ms);
		}
		require(request.code && request.answer.size() <= call.largestAnswer);
	}
}

void Session::step(Input &input)
{
	const int step = input.byte() % kSteps;
	OpenFile &open = input.choose(files_);
	const NodeKind kind = kFiles[&open - files_];
	if (!open.file && !(open.file = rig_.open(kind)))
		return require(!rig_.camera().connected());

	const std::span<const ioctl::Ioctl> table = ioctl::ioctlsOf(kind);
	switch (step) {
	case kIoctl:
		call(open, input.choose(table).command, input);
		break;
	case kResizedIoctl: {
		/* A 32-bit program's commands differ from ours in their size only. */
		const uint32_t command = input.choose(table).command & ~IOCSIZE_MASK;
		call(open, command | input.byte() * 4 << IOCSIZE_SHIFT, input);
		break;
	}
	case kRead: {
		const uint8_t caller = input.byte();
		const size_t root = input.byte(), size = root * root * 16;
		open.file->read(begin(open, caller, size), size, input.byte() % 2);
		break;
	}
	case kPoll: {
		int answers = 0;
		open.file->poll(
			input.byte(), [&](uint32_t) { answers++; }, [] {});
		rig_.run(0ms);
		require(answers == 1);
		break;
	}
	case kPoke: {
		const auto bytes = input.chunk();
		std::copy(bytes.begin(), bytes.end(), memory_.begin());
		break;
	}
	case kWait: {
		const auto time = std::min<Clock::duration>(input.byte() * 4ms, timeLeft_);
		timeLeft_ -= time;
		rig_.run(time);
		break;
	}
	case kSignal:
		interrupt(open);
		break;
	case kClose:
		interrupt(open);
		open.file.reset();
		break;
	case kUnplug:
		rig_.camera().disconnect();
	}
	rig_.run(0ms);
}

void Session::closeAll()
{
	for (OpenFile &open : files_) {
		interrupt(open);
		open.file.reset();
	}
	rig_.run(0ms);
}

/* Writes the steps of a seed. */
struct Script {
	Script(size_t model, uint8_t file) : bytes{ uint8_t(model), kDebug }, file(file) {}

	template<class Arg>
	void call(uint32_t command, Arg argument, uint8_t caller = 0)
	{
		const auto table = ioctl::ioctlsOf(kFiles[file]);
		const auto row = std::find_if(table.begin(), table.end(), [&](const ioctl::Ioctl &each) {
			return each.command == command;
		});
		require(row != table.end());
		add(kIoctl, { uint8_t(row - table.begin()), caller });
		appendChunk(bytes, ioctl::bytesOf(std::span(&argument, 1)));
	}

	void add(Step step, const Bytes &operands = {})
	{
		bytes.insert(bytes.end(), { step, file });
		append(bytes, operands);
	}

	Bytes bytes;
	uint8_t file;
};

constexpr uint32_t kType = V4L2_BUF_TYPE_VIDEO_CAPTURE;

Bytes streaming(size_t model, uint32_t fourcc, uint32_t memory)
{
	Script script(model, memory == V4L2_MEMORY_MMAP);
	const v4l2_buffer buffer{
		.type = kType, .memory = memory, .m = { .userptr = kAddress }, .length = kMemorySize
	};
	script.call(VIDIOC_S_CROP, v4l2_crop{ kType, { 16, 16, 160, 128 } });
	script.call(VIDIOC_S_FMT, v4l2_format{ kType, { .pix = { 80, 64, fourcc } } });
	script.call(VIDIOC_REQBUFS, v4l2_requestbuffers{ 2, kType, memory });
	script.call(VIDIOC_QBUF, buffer);
	script.call(VIDIOC_STREAMON, kType);
	script.call(VIDIOC_DQBUF, buffer, kBlocking);
	script.add(kWait, { 40 });
	script.call(VIDIOC_S_CTRL, v4l2_control{ V4L2_CID_GAIN, 10 });
	script.call(VIDIOC_STREAMOFF, kType);
	script.add(kRead, { kBlocking, 20, 0 });
	script.add(kPoll, { 0xff });
	return script.bytes;
}

Bytes controls(size_t model, uint8_t file)
{
	Script script(model, file);
	v4l2_ext_control values[] = { { .id = V4L2_CID_GAIN, .value = 9 }, { .id = V4L2_CID_AUTOGAIN } };
	script.call(VIDIOC_SUBSCRIBE_EVENT, v4l2_event_subscription{ V4L2_EVENT_CTRL, V4L2_CID_GAIN,
								     V4L2_EVENT_SUB_FL_ALLOW_FEEDBACK });
	script.add(kPoke);
	appendChunk(script.bytes, ioctl::bytesOf(std::span<v4l2_ext_control>(values)));
	script.call(
		VIDIOC_S_EXT_CTRLS,
		v4l2_ext_controls{ .count = 2, .controls = reinterpret_cast<v4l2_ext_control *>(kAddress) });
	script.call(VIDIOC_DQEVENT, 0, kBlocking);
	return script.bytes;
}

Bytes pipeline(size_t model, uint8_t file)
{
	constexpr uint32_t kActive = V4L2_SUBDEV_FORMAT_ACTIVE;
	Script script(model, file);
	script.call(VIDIOC_SUBDEV_S_SELECTION,
		    v4l2_subdev_selection{ kActive, 0, V4L2_SEL_TGT_CROP, 0, { 16, 16, 160, 128 } });
	script.call(VIDIOC_SUBDEV_S_FMT,
		    v4l2_subdev_format{ kActive, 0, { 80, 64, MEDIA_BUS_FMT_SBGGR8_1X8 } });
	script.file = 0;
	script.add(kRead, { kBlocking, 200, 0 });
	script.add(kWait, { 40 });
	return script.bytes;
}

} // namespace

std::vector<Bytes> seeds()
{
	std::vector<Bytes> all;
	for (size_t model = 0; model < std::size(kModels); model++) {
		all.push_back(streaming(model, V4L2_PIX_FMT_YUYV, V4L2_MEMORY_USERPTR));
		all.push_back(streaming(model, V4L2_PIX_FMT_SBGGR8, V4L2_MEMORY_MMAP));
		all.push_back(controls(model, model % 3));
		all.push_back(pipeline(model, 2 + model % 3));
	}

	/* Every command of every kind of node, with zeros and with a buffer type in front. */
	for (const uint8_t file : { 0, 2, 3, 4, 5 }) {
		for (const ioctl::Ioctl &row : ioctl::ioctlsOf(kFiles[file])) {
			Script script(all.size(), file);
			script.call(row.command, std::array<uint32_t, 8>{});
			script.call(row.command, std::array<uint32_t, 8>{ kType, kType });
			all.push_back(script.bytes);
		}
	}

	Script topology(0, 5);
	topology.call(MEDIA_IOC_G_TOPOLOGY, media_v2_topology{ .num_entities = 9, .ptr_entities = kAddress });
	all.push_back(topology.bytes);
	return all;
}

void run(Input input)
{
	const std::string_view model = input.choose(kModels);
	const uint8_t options = input.byte();
	const ioctl::Options nodes{
		.cropPolicy =
			options & kKeepScale ? camera::CropPolicy::KeepScale : camera::CropPolicy::ResetScale,
		.oldRules = bool(options & (kOldRules | kForceMunmap)),
		.forceMunmap = bool(options & kForceMunmap),
		.frameSizes = options & kSizeRange ? ioctl::FrameSizes::Range : ioctl::FrameSizes::ByNode,
	};
	const auto rig = test::Rig::create(model, { simulation(), nodes }).take();
	if (options & kDebug)
		log::setLevel(log::Level::Debug);

	Session session(*rig);
	while (!input.empty())
		session.step(input);
	session.closeAll();

	/* Whatever the clients did, the next one finds the camera free. */
	if (rig->camera().connected()) {
		v4l2_requestbuffers request{ 1, kType, V4L2_MEMORY_MMAP };
		require(!rig->camera().streaming() && test::Client(*rig).call(VIDIOC_REQBUFS, &request) == 0);
	}
}

} // namespace sn9c::fuzz
