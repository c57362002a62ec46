# SPDX-License-Identifier: GPL-2.0-or-later
"""Frames reach real programs, by every I/O method."""
import ctypes
import errno
import mmap
import os
import pathlib
import re
import select
import time

import pytest

import harness
import pictures
import v4l2
from harness import run

RGB = "--set-fmt-video=width=320,height=240,pixelformat=RGB3"


def streamed(*words, size=(320, 240)):
    run(*words, "--stream-count=1", "--stream-skip=5", "--stream-to=frames")
    return pictures.from_bytes(pathlib.Path("frames").read_bytes(), size)


@pytest.mark.both
def test_v4l2_ctl_streams_by_mmap_under_sn9c_run(simulate):
    camera = simulate("sn9c103+ov7630").camera
    pictures.check(streamed("sn9c-run", "v4l2-ctl", "-d", camera.video, RGB, "--stream-mmap"))


def test_libv4l2_maps_through_syscall(simulate):
    camera = simulate("sn9c102+ov7630").camera
    pictures.check(streamed("sn9c-run", "v4l2-ctl", "--wrapper", "-d", camera.video, RGB, "--stream-mmap"))


def test_ffmpeg_records_from_the_mmap_node_with_no_wrapper(programs):
    run("sn9c-cuse", "--simulate", "sn9c103+ov7630", *harness.SCENE_OPTIONS, "--",
        "sh", "-c", "ffmpeg -f v4l2 -i $SN9C_VIDEO_MMAP -frames:v 6 -update 1 last.png")
    pictures.check("last.png")


@pytest.mark.parametrize("model", ["qx5", "sn9c120+mi0360"])
def test_ffmpeg_copies_the_mjpeg_stream(simulate, model):
    camera = simulate(model).camera
    run("ffmpeg", "-f", "v4l2", "-input_format", "mjpeg", "-i", camera.mmap, "-frames:v", 10, "-c", "copy", "a.mkv")
    assert run("ffmpeg", "-v", "error", "-i", "a.mkv", "-update", 1, "last.png") == ""
    pictures.check("last.png")


def test_frames_change_on_the_mmap_node_and_survive_eviction(daemon):
    with v4l2.Node(daemon("--simulate", "sn9c102+ov7630").camera.mmap) as node:
        node.set_format("GREY", 320, 240)
        node.start(v4l2.MMAP).frame(10)
        assert len({node.frame(3) for _ in range(4)}) == 4

        buffer = node.dequeue()
        before = node.buffers[buffer.index][:]
        node.buffers[buffer.index].madvise(v4l2.mmap.MADV_DONTNEED)
        os.posix_fadvise(node.fd, 0, 0, os.POSIX_FADV_DONTNEED)
        assert node.buffers[buffer.index][:] == before and any(before)


@pytest.mark.both
@pytest.mark.parametrize("size", [(640, 480), (512, 256)], ids=["vga", "a multiple of 128 KiB"])
@pytest.mark.core
def test_one_read_returns_one_whole_frame(simulate, size):
    with v4l2.Node(simulate("sn9c103+ov7630").camera.video) as node:
        length = node.set_format("RGB3", *size).size
        space = v4l2.mmap.mmap(-1, 4 << 20)
        assert [os.readv(node.fd, [space]) for _ in range(4)] == [length] * 4
        pictures.check(pictures.from_bytes(space[:length], size))

        parts = os.read(node.fd, 1000) + os.read(node.fd, 4 << 20)
        pictures.check(pictures.from_bytes(parts, size))


def test_a_frame_that_ends_where_fuse_splits_a_read_is_returned_alone(simulate):
    """Without CUSE the node is a file, on which the kernel splits a read() after each MiB."""
    with v4l2.Node(simulate("sn9c201+mt9m001").camera.video) as node:
        length = node.set_format("GREY", 1024, 1024).size
        assert length == 1 << 20
        exact, ample = mmap.mmap(-1, length), mmap.mmap(-1, 4 * length)
        assert [os.readv(node.fd, [space]) for space in (exact, exact, ample, ample, exact)] == [length] * 5


def test_the_mmap_node_refuses_read_and_write_and_truncation(simulate):
    path = simulate("sn9c103+ov7630").camera.mmap
    with v4l2.Node(path) as node:
        node.set_format("RGB3", 160, 120)
        node.start(v4l2.MMAP)
        assert v4l2.errno_of(os.read, node.fd, 100) == errno.EINVAL
        assert v4l2.errno_of(os.write, node.fd, b"x" * 4096) == errno.EINVAL
        assert v4l2.errno_of(os.ftruncate, node.fd, 0) == errno.EPERM
        assert v4l2.errno_of(os.open, path, os.O_RDWR | os.O_TRUNC) == errno.EPERM
        for buffer in node.buffers:
            buffer[:] = bytes(len(buffer))
            buffer.flush()
        pictures.check(pictures.from_bytes(node.frame(6), (160, 120)))


@pytest.mark.both
@pytest.mark.core
def test_a_missing_preload_is_explained(simulate):
    running = simulate("sn9c103+ov7630")
    with v4l2.Node(running.camera.video) as node:
        node.ioctl(v4l2.REQBUFS, v4l2.Request(1, v4l2.CAPTURE, v4l2.MMAP))
        buffer = node.ioctl(v4l2.QUERYBUF, v4l2.Buffer(0, v4l2.CAPTURE))
        assert v4l2.libc.mmap(None, buffer.length, mmap.PROT_READ, mmap.MAP_SHARED, node.fd, 0) == -1
        assert ctypes.get_errno() == errno.ENODEV
    assert re.search(rf"\[{os.getpid()}\] cannot mmap.*sn9c-run.*{running.camera.mmap}", running.log)


@pytest.mark.both
def test_timestamps_are_monotonic_and_sequence_numbers_show_drops(simulate):
    with v4l2.Node(simulate("sn9c103+ov7630").camera.video) as node:
        node.set_format("GREY", 160, 120)
        started = time.monotonic()
        node.start()
        first = [node.dequeue() for _ in range(3)]
        stamps = [buffer.seconds + buffer.microseconds / 1e6 for buffer in first]
        assert started < stamps[0] < stamps[1] < stamps[2] <= time.monotonic()
        assert first[0].sequence == 0

        node.ioctl(v4l2.SUBSCRIBE_EVENT, v4l2.Subscription(v4l2.EVENT_FRAME_SYNC))
        begun = [node.ioctl(v4l2.DQEVENT, v4l2.Event()).first for _ in range(3)]
        node.queue(0)
        assert node.dequeue().sequence >= begun[-1] > first[-1].sequence + 1


@pytest.mark.both
@pytest.mark.core
def test_select_poll_and_epoll_never_report_falsely(simulate):
    with v4l2.Node(simulate("sn9c103+ov7630").camera.video, os.O_NONBLOCK) as node:
        node.set_format("GREY", 160, 120)
        node.start()
        poll, edges = select.poll(), select.epoll()
        poll.register(node, select.POLLIN)
        edges.register(node, select.EPOLLIN | select.EPOLLET)
        for wait in [lambda: select.select([node], [], [])[0], poll.poll, edges.poll]:
            for _ in range(3):
                assert wait()
                node.frame()

        node.stream(False)
        assert poll.poll(0) == [(node.fd, select.POLLERR)]


def test_jpegcomp_reaches_the_bridge(simulate):
    with v4l2.Node(simulate("sn9c102+ov7630").camera.video) as node:
        node.start()
        for quality, bit in [(0, 1), (1, 0)]:
            node.ioctl(v4l2.S_JPEGCOMP, v4l2.Compression(quality))
            assert node.ioctl(v4l2.DBG_G_REGISTER, v4l2.Register(register=0x17)).value == 0x68 | bit
        assert node.errno(v4l2.S_JPEGCOMP, v4l2.Compression(2)) == errno.EINVAL


def test_a_lamp_switches_while_another_process_streams(simulate):
    camera = simulate("qx5").camera
    with v4l2.Node(camera.video) as node:
        node.set_format("GREY", 320, 240)
        dark = sum(node.start().frame(8))
        for lamp in ["illuminator_1", "illuminator_2"]:
            run("sn9c-run", "v4l2-ctl", "-d", camera.video, "-c", "illuminator_1=0", "-c", lamp + "=1")
            assert sum(node.frame(8)) > dark * 1.05


@pytest.mark.vm
@pytest.mark.parametrize("program", ["client32", "client32-time64"])
@pytest.mark.core
def test_32_bit_programs_work(simulate, program):
    client = harness.BUILD / "tests" / "clients" / program
    if not client.exists():
        pytest.skip("the compiler cannot make 32-bit programs")
    camera = simulate("sn9c103+ov7630").camera
    assert run("sn9c-run", client, camera.video, camera.media, "frames") == ""
    data = pathlib.Path("frames").read_bytes()
    for half in [data[:len(data) // 2], data]:
        pictures.check(pictures.from_bytes(half, (160, 120)))


@pytest.mark.vm
@pytest.mark.parametrize("bits", [32, 64])
def test_32_bit_programs_see_a_character_device_with_either_time_t(simulate, bits):
    client = harness.BUILD / "tests" / "clients" / f"stat-family-time{bits}"
    if not client.exists():
        pytest.skip("the compiler cannot make 32-bit programs")
    node = simulate("sn9c103+ov7630").camera.mmap
    assert len(run(client, node).splitlines()) == 4
    assert run("sn9c-run", client, node) == ""


def test_strace_and_the_debug_log_tell_the_same_story(simulate):
    running = simulate("sn9c102+ov7630", "--debug", "3")
    with v4l2.Node(running.camera.video) as owner:
        owner.start()
        trace = run("sn9c-run", "strace", "-e", "ioctl", "v4l2-ctl", RGB, "-c", "brightness=200", status=None)
    assert re.search(r"VIDIOC_S_FMT, \{type=V4L2_BUF_TYPE_VIDEO_CAPTURE.*width=320.* = -1 EBUSY", trace)
    assert not re.search(r"_IOC\(", trace)
    assert re.search(r"v4l2-ctl\[\d+\] VIDIOC_S_FMT \(type=1 RGB3 320x240.*\n(.*\n)*?"
                     r".*VIDIOC_S_FMT = EBUSY: buffers are allocated", running.log)
    assert re.search(r"VIDIOC_S_CTRL \(.*\n(.* usb .*\n)*?.* usb write 41/08 0008: a0 21 06 c8", running.log)
