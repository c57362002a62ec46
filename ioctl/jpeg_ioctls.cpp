// SPDX-License-Identifier: GPL-2.0-or-later
/* JPEGCOMP, the older way to the compression quality control. */
#include "ioctl/table.h"

namespace sn9c::ioctl {

namespace {

constexpr uint32_t kQuality = V4L2_CID_JPEG_COMPRESSION_QUALITY;

Result<const Control *> qualityControl(const Call &call)
{
	const Control *control = call.camera().controls(camera::Entity::Bridge).find(kQuality);
	if (!control)
		return fail(ENOTTY, "the camera does not compress");
	return control;
}

Status getCompression(Call &call, v4l2_jpegcompression &arg)
{
	const bridge::Capabilities &caps = call.camera().caps();
	arg.quality = TRY(qualityControl(call))->value;
	if (caps.qualityLevels) {
		if (arg.quality == (*caps.qualityLevels)[0])
			arg.quality = 0;
		else if (arg.quality == (*caps.qualityLevels)[1])
			arg.quality = 1;
	}
	if (caps.encodings.front() == decode::Encoding::Jpeg)
		arg.jpeg_markers = V4L2_JPEG_MARKER_DHT | V4L2_JPEG_MARKER_DQT;
	return {};
}

Status setCompression(Call &call, v4l2_jpegcompression &arg)
{
	const bridge::Capabilities &caps = call.camera().caps();
	const Control &control = *TRY(qualityControl(call));

	int quality = arg.quality;
	if (caps.qualityLevels && (quality == 0 || quality == 1))
		quality = (*caps.qualityLevels)[quality];
	/* A percentage outside the control's range is brought into it. */
	if (const int most = control.maximum == 1 ? 1 : 100; quality < 0 || quality > most)
		return fail(EINVAL, "the quality goes from 0 to {}", most);

	const camera::ControlChange change{ camera::Entity::Bridge, kQuality, quality };
	return call.device.setControls({ &change, 1 }, nullptr);
}

constexpr Ioctl kIoctls[] = {
	row<VIDIOC_G_JPEGCOMP, getCompression>("VIDIOC_G_JPEGCOMP", kQuery),
	row<VIDIOC_S_JPEGCOMP, setCompression>("VIDIOC_S_JPEGCOMP", kChanges),
};

} // namespace

std::span<const Ioctl> jpegIoctls()
{
	return kIoctls;
}

} // namespace sn9c::ioctl
