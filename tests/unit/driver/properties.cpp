// SPDX-License-Identifier: GPL-2.0-or-later
/* Seeded random sequences of ioctls, and what must hold after each. */
#include <deque>
#include <random>

#include <linux/media-bus-format.h>
#include <linux/v4l2-subdev.h>

#include "base/log.h"
#include "ioctl/fields.h"
#include "tests/unit/driver/support.h"

using namespace sn9c;
using namespace sn9c::test;
using ioctl::NodeKind;

namespace {

constexpr uint32_t kType = V4L2_BUF_TYPE_VIDEO_CAPTURE;

struct Dice {
	uint32_t below(uint32_t limit) { return engine() % limit; }

	/* Mostly round and in range, sometimes anything. */
	uint32_t length() { return below(8) == 0 ? engine() : below(2) ? 16 * below(44) : below(700); }
	v4l2_rect rect() { return { int32_t(length()), int32_t(length()), length(), length() }; }

	std::mt19937 engine;
};

template<class T>
bool same(const T &a, const T &b)
{
	return std::memcmp(&a, &b, sizeof a) == 0; // NOLINT(bugprone-suspicious-memory-comparison)
}

/* What the applications know about the buffers, from the results of their calls alone. */
class BufferModel
{
public:
	BufferModel(Rig &rig, uint32_t seed) : rig_(rig), dice_{ std::mt19937(seed) }
	{
		for (auto &client : clients_)
			client = std::make_unique<Client>(rig);
	}

	void step();
	int delivered = 0;

private:
	void format(Client &client);
	void request(int who, int foreign);
	void queue(Client &client, int foreign);
	void dequeue(Client &client, int foreign);
	void checkBuffers();

	Rig &rig_;
	Dice dice_;
	std::array<std::unique_ptr<Client>, 3> clients_;
	int owner_ = -1;
	uint32_t count_ = 0;
	bool streaming_ = false;
	std::deque<uint32_t> queued_;
	int64_t sequence_ = -1;
};

void BufferModel::step()
{
	const int who = owner_ >= 0 && dice_.below(4) ? owner_ : int(dice_.below(clients_.size()));
	Client &client = *clients_[who];
	const int foreign = owner_ >= 0 && owner_ != who ? EBUSY : 0;
	uint32_t type = kType;

	const uint32_t action = dice_.below(40);
	if (action < 4) {
		format(client);
	} else if (action < 6) {
		const int code = client.setCrop(ioctl::toRect(dice_.rect()));
		CHECK((code == 0 || (code == EBUSY && count_)));
	} else if (action < 8) {
		request(who, foreign);
	} else if (action < 20) {
		queue(client, foreign);
	} else if (action < 30) {
		dequeue(client, foreign);
	} else if (action < 33) {
		REQUIRE(client.call(VIDIOC_STREAMON, &type) == (foreign ? foreign : count_ ? 0 : EINVAL));
		streaming_ |= !foreign && count_;
	} else if (action < 35) {
		if (action == 33)
			REQUIRE(client.call(VIDIOC_STREAMOFF, &type) == foreign);
		else
			clients_[who] = std::make_unique<Client>(rig_);
		if (foreign)
			return;
		streaming_ = false;
		queued_.clear();
		sequence_ = -1;
		if (action == 34)
			owner_ = -1, count_ = 0;
	} else {
		rig_.run(150ms);
	}
	checkBuffers();
}

void BufferModel::format(Client &client)
{
	const auto formats = camera::pixelFormats(rig_.camera().caps());
	const uint32_t fourcc =
		dice_.below(10) ? formats[dice_.below(formats.size())]->fourcc : dice_.length();
	v4l2_format tried{ kType, { .pix = { dice_.length(), dice_.length(), fourcc } } };

	const v4l2_pix_format before = client.format();
	REQUIRE(client.call(VIDIOC_TRY_FMT, &tried) == 0);
	CHECK(same(client.format(), before));

	v4l2_format set = tried;
	REQUIRE(client.call(VIDIOC_S_FMT, &set) == (count_ ? EBUSY : 0));
	CHECK(same(set.fmt.pix, tried.fmt.pix));
	CHECK(same(client.format(), count_ ? before : tried.fmt.pix));
	CHECK(rig_.camera().pipeline().validate().code() == 0);
}

void BufferModel::request(int who, int foreign)
{
	const uint32_t wanted = dice_.below(6) ? dice_.below(5) : 1000;
	v4l2_requestbuffers request{ wanted, kType, V4L2_MEMORY_MMAP };
	const int code = clients_[who]->call(VIDIOC_REQBUFS, &request);
	REQUIRE(code == (foreign || streaming_ ? EBUSY : 0));
	if (code)
		return;
	CHECK(request.count == std::min<uint32_t>(wanted, 32));
	count_ = request.count;
	owner_ = count_ ? who : -1;
	queued_.clear();
}

void BufferModel::queue(Client &client, int foreign)
{
	v4l2_buffer buffer{ .index = dice_.below(count_ + 1), .type = kType, .memory = V4L2_MEMORY_MMAP };
	const bool free =
		buffer.index < count_ && std::count(queued_.begin(), queued_.end(), buffer.index) == 0;
	REQUIRE(client.call(VIDIOC_QBUF, &buffer) == (foreign ? foreign : free ? 0 : EINVAL));
	if (!foreign && free)
		queued_.push_back(buffer.index);
}

/* Buffers come back in the order in which they were queued, each once. */
void BufferModel::dequeue(Client &client, int foreign)
{
	v4l2_buffer buffer{ .type = kType, .memory = V4L2_MEMORY_MMAP };
	const int code = client.call(VIDIOC_DQBUF, &buffer, !queued_.empty());
	REQUIRE(code == (foreign ? foreign : !streaming_ ? EINVAL : queued_.empty() ? EAGAIN : 0));
	if (code)
		return;
	CHECK(buffer.index == queued_.front());
	CHECK(int64_t(buffer.sequence) > sequence_);
	CHECK(buffer.bytesused > 0);
	CHECK(buffer.bytesused <= buffer.length);
	queued_.pop_front();
	sequence_ = buffer.sequence;
	delivered++;
}

void BufferModel::checkBuffers()
{
	for (uint32_t index = 0; index <= count_; index++) {
		v4l2_buffer buffer{ .index = index, .type = kType };
		REQUIRE(clients_[0]->call(VIDIOC_QUERYBUF, &buffer) == (index < count_ ? 0 : EINVAL));
		CHECK(bool(buffer.flags & (V4L2_BUF_FLAG_QUEUED | V4L2_BUF_FLAG_DONE)) ==
		      (std::count(queued_.begin(), queued_.end(), index) == 1));
	}
}

/* Everything that one handle can see of a sub-device in one of its states. */
struct PadState {
	v4l2_mbus_framefmt formats[2];
	v4l2_rect crop, compose, sourceCrop;
};

PadState stateOf(Rig &rig, ioctl::File &file, uint32_t which)
{
	PadState state{};
	for (const uint32_t pad : { 0, 1 }) {
		v4l2_subdev_format format{ which, pad };
		REQUIRE(rig.call(file, VIDIOC_SUBDEV_G_FMT, &format) == 0);
		state.formats[pad] = format.format;
	}
	const auto selection = [&](uint32_t pad, uint32_t target) {
		v4l2_subdev_selection asked{ which, pad, target };
		return rig.call(file, VIDIOC_SUBDEV_G_SELECTION, &asked) ? state.compose : asked.r;
	};
	state.crop = selection(0, V4L2_SEL_TGT_CROP);
	state.compose = selection(0, V4L2_SEL_TGT_COMPOSE);
	state.sourceCrop = selection(1, V4L2_SEL_TGT_CROP);
	return state;
}

void checkConsistent(const PadState &state)
{
	const Rect crop = ioctl::toRect(state.crop), compose = ioctl::toRect(state.compose),
		   source = ioctl::toRect(state.sourceCrop);
	CHECK(Rect::whole(ioctl::toSize(state.formats[0].width, state.formats[0].height)).contains(crop));
	CHECK(crop.size().covers(compose.size()));
	CHECK(compose.contains(source));
	CHECK(source.size() == ioctl::toSize(state.formats[1].width, state.formats[1].height));
}

/* One random change, which can be made to either state. */
struct PadChange {
	explicit PadChange(Dice &dice)
	{
		constexpr uint32_t kCodes[] = { MEDIA_BUS_FMT_SBGGR8_1X8,  MEDIA_BUS_FMT_JPEG_1X8,
						MEDIA_BUS_FMT_YUYV8_1X16,  MEDIA_BUS_FMT_Y8_1X8,
						MEDIA_BUS_FMT_UYVY8_1_5X8, 0x1234 };
		const uint32_t pad = dice.below(3) == 0;
		isFormat = dice.below(3) == 0;
		format = { 0, pad, { dice.length(), dice.length(), kCodes[dice.below(std::size(kCodes))] } };
		selection = { 0, pad, uint32_t(dice.below(2) ? V4L2_SEL_TGT_CROP : V4L2_SEL_TGT_COMPOSE),
			      dice.below(8), dice.rect() };
	}

	int apply(Rig &rig, ioctl::File &file, uint32_t which)
	{
		format.which = selection.which = which;
		return isFormat ? rig.call(file, VIDIOC_SUBDEV_S_FMT, &format)
				: rig.call(file, VIDIOC_SUBDEV_S_SELECTION, &selection);
	}

	bool isFormat;
	v4l2_subdev_format format;
	v4l2_subdev_selection selection;
};

void checkPropagation(const PadChange &change, const PadState &before, const PadState &after)
{
	if (change.format.pad == 1 || !change.isFormat)
		CHECK(same(after.formats[0], before.formats[0]));
	if (change.format.pad == 1) {
		CHECK(same(after.crop, before.crop));
		CHECK(same(after.compose, before.compose));
	}

	if (!change.isFormat && (change.selection.flags & V4L2_SEL_FLAG_KEEP_CONFIG)) {
		CHECK(same(after.formats[1], before.formats[1]));
	} else if (change.isFormat && change.format.pad == 0) {
		CHECK(after.formats[1].width == after.formats[0].width);
		CHECK(after.formats[1].height == after.formats[0].height);
	}
}

} // namespace

TEST_CASE("random ioctls over three handles lose no buffer and deliver none twice")
{
	log::setLevel(log::Level::None);
	for (const char *model : { "sn9c103+ov7630", "sn9c102+pas106b", "sn9c120+mi0360", "sn9c120+soi768",
				   "sn9c201+ov9650", "qx5" }) {
		int delivered = 0;
		for (uint32_t seed = 1; seed <= 4; seed++) {
			const auto rig = rigFor(model, { stillScene(), { .frameTimeout = 0s } });
			BufferModel buffers(*rig, seed);
			for (int step = 0; step < 500; step++) {
				INFO(std::string(model), " seed ", seed, " step ", step);
				buffers.step();
			}
			delivered += buffers.delivered;
		}
		CHECK(delivered > 30);
	}
}

TEST_CASE("random negotiation on the pads keeps the sub-device rules")
{
	constexpr uint32_t kTry = V4L2_SUBDEV_FORMAT_TRY, kActive = V4L2_SUBDEV_FORMAT_ACTIVE;
	for (const char *model : { "sn9c102+ov7630", "sn9c102+tas5110d", "sn9c120+mi0360", "sn9c201+ov9650",
				   "sn9c201+mt9m001", "qx5", "stv0672+vv6410" }) {
		for (const NodeKind kind : { NodeKind::Bridge, NodeKind::Scaler }) {
			const auto rig = rigFor(model);
			const auto file = rig->open(kind), bystander = rig->open(kind);
			const auto neighbour =
				rig->open(kind == NodeKind::Bridge ? NodeKind::Scaler : NodeKind::Bridge);
			const PadState untouched = stateOf(*rig, *bystander, kTry),
				       beyondLink = stateOf(*rig, *neighbour, kActive);
			const size_t transfers = rig->transfers().size();

			Dice dice{ std::mt19937(7) };
			for (int step = 0; step < 1500; step++) {
				INFO(std::string(model), " node ", int(kind), " step ", step);
				const PadState before = stateOf(*rig, *file, kActive);
				PadChange tried(dice), active = tried;

				const int code = tried.apply(*rig, *file, kTry);
				const bool exists = tried.isFormat || tried.selection.pad == 0 ||
						    (kind == NodeKind::Scaler &&
						     tried.selection.target == V4L2_SEL_TGT_CROP);
				REQUIRE(code == (exists ? 0 : EINVAL));
				CHECK(same(stateOf(*rig, *file, kActive), before));

				/* The two states have had the same changes, and the same code serves both. */
				REQUIRE(active.apply(*rig, *file, kActive) == code);
				const PadState after = stateOf(*rig, *file, kActive);
				CHECK(same(stateOf(*rig, *file, kTry), after));
				checkConsistent(after);
				if (code)
					continue;
				checkPropagation(active, before, after);

				PadChange again = active;
				REQUIRE(again.apply(*rig, *file, kActive) == 0);
				CHECK(same(again.format, active.format));
				CHECK(same(again.selection, active.selection));
			}

			CHECK(same(stateOf(*rig, *bystander, kTry), untouched));
			CHECK(same(stateOf(*rig, *neighbour, kActive), beyondLink));
			CHECK(rig->transfers().size() == transfers);
		}
	}
}

TEST_CASE("a mismatched link gives EPIPE and a change that would break a stream EBUSY")
{
	const auto rig = rigFor("sn9c103+ov7630");
	const auto bridge = rig->open(NodeKind::Bridge);
	Client client(*rig);
	const auto crop = [&](int left, uint32_t width) {
		v4l2_subdev_selection selection{
			V4L2_SUBDEV_FORMAT_ACTIVE, 0, V4L2_SEL_TGT_CROP, 0, { left, 0, width, 240 }
		};
		return rig->call(*bridge, VIDIOC_SUBDEV_S_SELECTION, &selection);
	};

	REQUIRE(crop(0, 320) == 0);
	CHECK(client.start() == EPIPE);
	client.stop();

	client.setFormat(V4L2_PIX_FMT_RGB24, { 320, 240 });
	REQUIRE(client.start() == 0);
	CHECK(crop(0, 480) == EBUSY);
	CHECK(crop(200, 320) == 0);
	CHECK(client.crop() == Rect{ 200, 0, 320, 240 });
	checkPicture(*rig, client);
}
