// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * usage: client32 VIDEO MEDIA OUTPUT
 * Makes every call whose structure differs between 32 and 64 bits. Writes one frame by MMAP and one by
 * USERPTR, and prints nothing unless something is wrong.
 */
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include <fcntl.h>
#include <linux/media.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#define EXPECT(condition) expect(condition, #condition)

namespace {

constexpr unsigned kType = V4L2_BUF_TYPE_VIDEO_CAPTURE;
constexpr unsigned kBytes = 160 * 120 * 3;

void expect(bool holds, const char *what)
{
	if (!holds) {
		std::perror(what);
		std::exit(1);
	}
}

bool isRecent(long long seconds)
{
	timespec now{};
	clock_gettime(CLOCK_MONOTONIC, &now);
	return seconds <= now.tv_sec && seconds + 60 > now.tv_sec;
}

void controls(int fd)
{
	v4l2_event_subscription subscription{ V4L2_EVENT_CTRL, V4L2_CID_BRIGHTNESS,
					      V4L2_EVENT_SUB_FL_ALLOW_FEEDBACK };
	EXPECT(ioctl(fd, VIDIOC_SUBSCRIBE_EVENT, &subscription) == 0);

	v4l2_ext_control list[2] = { { .id = V4L2_CID_BRIGHTNESS, .value = 130 }, { .id = 1 } };
	v4l2_ext_controls call{ .count = 2, .controls = list };
	EXPECT(ioctl(fd, VIDIOC_TRY_EXT_CTRLS, &call) != 0 && call.error_idx == 1);
	call.count = 1;
	EXPECT(ioctl(fd, VIDIOC_S_EXT_CTRLS, &call) == 0);
	list[0].value = 0;
	EXPECT(ioctl(fd, VIDIOC_G_EXT_CTRLS, &call) == 0 && list[0].value == 130 && call.controls == list);

	v4l2_event event{};
	EXPECT(ioctl(fd, VIDIOC_DQEVENT, &event) == 0);
	EXPECT(event.id == V4L2_CID_BRIGHTNESS && event.u.ctrl.value == 130 &&
	       isRecent(event.timestamp.tv_sec));
}

void capture(int fd, const v4l2_format &format, unsigned memory, FILE *output)
{
	v4l2_create_buffers create{ .count = 1, .memory = memory, .format = format };
	EXPECT(ioctl(fd, VIDIOC_CREATE_BUFS, &create) == 0 &&
	       (create.capabilities & V4L2_BUF_CAP_SUPPORTS_MMAP));
	v4l2_buffer buffer{ .type = kType };
	EXPECT(ioctl(fd, VIDIOC_QUERYBUF, &buffer) == 0 && buffer.length == kBytes &&
	       buffer.memory == memory);

	void *pixels = memory == V4L2_MEMORY_MMAP
			       ? mmap(nullptr, kBytes, PROT_READ, MAP_SHARED, fd, buffer.m.offset)
			       : std::malloc(kBytes);
	EXPECT(pixels != MAP_FAILED);
	if (memory == V4L2_MEMORY_USERPTR)
		buffer.m.userptr = reinterpret_cast<unsigned long>(pixels);

	EXPECT(ioctl(fd, VIDIOC_PREPARE_BUF, &buffer) == 0 && ioctl(fd, VIDIOC_STREAMON, &kType) == 0);
	for (int i = 0; i < 4; i++)
		EXPECT(ioctl(fd, VIDIOC_QBUF, &buffer) == 0 && ioctl(fd, VIDIOC_DQBUF, &buffer) == 0);
	EXPECT(buffer.bytesused == kBytes && buffer.sequence >= 3 && isRecent(buffer.timestamp.tv_sec));
	EXPECT(std::fwrite(pixels, kBytes, 1, output) == 1);

	v4l2_requestbuffers none{ 0, kType, memory };
	EXPECT(ioctl(fd, VIDIOC_STREAMOFF, &kType) == 0 && ioctl(fd, VIDIOC_REQBUFS, &none) == 0);
}

} // namespace

int main(int argc, char **argv)
{
	EXPECT(sizeof(long) == 4 && argc == 4);
	const int fd = open(argv[1], O_RDWR);

	v4l2_input input{};
	EXPECT(ioctl(fd, VIDIOC_ENUMINPUT, &input) == 0 && input.type == V4L2_INPUT_TYPE_CAMERA);
	controls(fd);

	media_pad_desc pads[2] = {};
	media_link_desc link{};
	media_links_enum links{ 2, pads, &link };
	EXPECT(ioctl(open(argv[2], O_RDWR), MEDIA_IOC_ENUM_LINKS, &links) == 0 && pads[1].index == 1 &&
	       link.sink.entity == 3);

	v4l2_format format{ kType, { .pix = { 160, 120, V4L2_PIX_FMT_RGB24 } } };
	EXPECT(ioctl(fd, VIDIOC_S_FMT, &format) == 0 && format.fmt.pix.sizeimage == kBytes);
	FILE *output = std::fopen(argv[3], "w");
	capture(fd, format, V4L2_MEMORY_MMAP, output);
	capture(fd, format, V4L2_MEMORY_USERPTR, output);
	return std::fclose(output);
}
