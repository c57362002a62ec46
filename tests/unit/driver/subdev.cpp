// SPDX-License-Identifier: GPL-2.0-or-later
/* What v4l2-compliance 1.22 does not ask of the sub-devices and the media node. */
#include <linux/media.h>

#include "ioctl/subdev_api.h"
#include "tests/unit/driver/support.h"

using namespace sn9c;
using namespace sn9c::ioctl;
using namespace sn9c::test;

namespace {

constexpr uint32_t kTry = V4L2_SUBDEV_FORMAT_TRY, kActive = V4L2_SUBDEV_FORMAT_ACTIVE;

struct Sensor {
	uint64_t announce(uint64_t capabilities)
	{
		ClientCapabilities arg{ capabilities };
		REQUIRE(rig.call(*file, kSetClientCapabilities, &arg) == 0);
		return arg.capabilities;
	}

	/* In frames a second. Sets it first if one is given. */
	uint32_t rate(uint32_t which, uint32_t wanted = 0)
	{
		FrameInterval arg{ .interval = { 1, wanted }, .which = which };
		REQUIRE(rig.call(*file,
				 wanted ? VIDIOC_SUBDEV_S_FRAME_INTERVAL : VIDIOC_SUBDEV_G_FRAME_INTERVAL,
				 &arg) == 0);
		return arg.interval.denominator / arg.interval.numerator;
	}

	Rig &rig;
	std::unique_ptr<File> file = rig.open(NodeKind::Sensor);
};

} // namespace

TEST_CASE("each handle of a sub-device keeps the client capabilities that we have")
{
	const auto rig = rigFor("sn9c103+ov7630");
	for (const NodeKind kind : { NodeKind::Sensor, NodeKind::Bridge, NodeKind::Scaler }) {
		const auto file = rig->open(kind), other = rig->open(kind);
		ClientCapabilities arg{ ~0ULL };
		REQUIRE(rig->call(*file, kSetClientCapabilities, &arg) == 0);
		CHECK(arg.capabilities == kClientIntervalUsesWhich);
		REQUIRE(rig->call(*other, kGetClientCapabilities, &arg) == 0);
		CHECK(arg.capabilities == 0);
		REQUIRE(rig->call(*file, kGetClientCapabilities, &arg) == 0);
		CHECK(arg.capabilities == kClientIntervalUsesWhich);
	}
}

TEST_CASE("a TRY frame interval belongs to its handle and exists only for clients that know of it")
{
	const auto rig = rigFor("sn9c103+ov7630");
	Client(*rig).setFormat(V4L2_PIX_FMT_YUYV, { 160, 120 });
	Sensor first{ *rig }, second{ *rig }, old{ *rig };
	first.announce(kClientIntervalUsesWhich);
	second.announce(kClientIntervalUsesWhich);

	CHECK(first.rate(kTry, 10) == 10);
	CHECK(first.rate(kTry) == 10);
	CHECK(first.rate(kActive) == 30);
	CHECK(second.rate(kTry) == 30);

	CHECK(old.rate(kTry, 15) == 15);
	CHECK(first.rate(kActive) == 15);
	CHECK(first.rate(kTry) == 10);

	FrameInterval bad{ .which = 2 };
	CHECK(rig->call(*first.file, VIDIOC_SUBDEV_G_FRAME_INTERVAL, &bad) == EINVAL);
	CHECK(rig->call(*old.file, VIDIOC_SUBDEV_G_FRAME_INTERVAL, &bad) == 0);
	CHECK(bad.which == 0);
}

TEST_CASE("only a link between two pads that exist can be set up")
{
	const auto rig = rigFor("sn9c103+ov7630");
	const auto media = rig->open(NodeKind::Media);
	const auto setUp = [&](uint16_t source, uint16_t sink) {
		media_link_desc link{ { 1, source },
				      { 2, sink },
				      MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE };
		return rig->call(*media, MEDIA_IOC_SETUP_LINK, &link);
	};
	CHECK(setUp(0, 0) == 0);
	for (const uint16_t pad : { 1, 16 }) {
		CHECK(setUp(pad, 0) == EINVAL);
		CHECK(setUp(0, pad) == EINVAL);
	}
}
