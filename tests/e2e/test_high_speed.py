# SPDX-License-Identifier: GPL-2.0-or-later
"""A high-speed camera with 1280x1024, as applications, recordings and the kernel's USB stack see it."""
import errno
import pathlib
import re
import signal

import pytest

import harness
import pictures
import v4l2
from harness import run

MODEL = "sn9c201+ov9650"
SXGA, VGA, QVGA = (1280, 1024), (640, 480), (320, 240)


def check(picture):
    """Smaller pictures show the middle 960 rows of the array."""
    pictures.check(picture, (0, 0, *SXGA) if picture.size == SXGA else (0, 32, 1280, 992), SXGA)


def capture(path, size):
    return pictures.capture(path, size, count=3)


def sizes(path):
    listing = run("sn9c-run", "v4l2-ctl", "-d", path, "--list-framesizes", "YUYV")
    return [(int(width), int(height)) for width, height in re.findall(r"Discrete (\d+)x(\d+)", listing)]


@pytest.mark.slow
def test_ffmpeg_gets_vga_unless_it_asks_for_more(simulate):
    harness.need("ffmpeg")
    node = simulate(MODEL).camera.mmap
    for size, words in [(VGA, []), (SXGA, ["-video_size", "1280x1024"])]:
        run("ffmpeg", "-y", "-f", "v4l2", *words, "-i", node, "-frames:v", 1, "-update", 1, "frame.bmp")
        picture = pictures.Image.open("frame.bmp")
        assert picture.size == size
        check(picture)


@pytest.mark.parametrize("faults, recorded", [([], [SXGA, QVGA]), (["--fault", "full-speed"], [QVGA])],
                         ids=["high", "full"])
def test_a_recording_replays_at_its_own_speed(simulate, daemon, faults, recorded):
    running = simulate(MODEL, "--record", "camera.pcap", "--record-pictures", *faults)
    listed = sizes(running.camera.mmap)
    for size in recorded:
        capture(running.camera.video, size)
    running.stop()

    replay = daemon("--replay", "camera.pcap", "--frame-timeout", harness.PATIENCE).camera
    assert sizes(replay.mmap) == listed
    for size in recorded:
        check(capture(replay.video, size))
    pathlib.Path("camera.pcap").unlink()


def check_slow_port(running):
    assert "this port has only full speed" in running.log
    assert sizes(running.camera.mmap)[0] == VGA
    check(capture(running.camera.video, VGA))
    assert v4l2.errno_of(capture, running.camera.video, SXGA) == errno.ENOSPC
    assert "1280x1024 do not fit a full-speed port" in running.log


def test_a_full_speed_port_gives_vga_and_the_reason_for_no_more(simulate):
    check_slow_port(simulate(MODEL, "--fault", "full-speed"))


@pytest.mark.vm
def test_libusb_streams_at_either_speed_and_after_a_replug(daemon, plug):
    simulator = plug(MODEL)
    running = daemon("--frame-timeout", harness.PATIENCE)
    assert pathlib.Path("/sys/bus/usb/devices/1-1/speed").read_text() == "480\n"
    check(capture(running.camera.video, SXGA))
    simulator.signal(signal.SIGHUP)
    check(capture(running.wait_for_cameras(2).cameras[1].video, VGA))
    running.stop()
    simulator.stop()

    plug(MODEL, "--fault", "full-speed")
    check_slow_port(daemon("--frame-timeout", harness.PATIENCE))
    assert "high-speed camera on a full-speed port" in run("sn9c-cuse", "--doctor", status=None)


@pytest.mark.vm
def test_the_webcam_node_starts_at_vga_and_has_1280x1024(webcam):
    node = webcam(MODEL).webcams[0]
    for size, words in [(VGA, []), (SXGA, ["--set-fmt-video=width=1280,height=1024"])]:
        run("v4l2-ctl", "-d", node, *words, "--stream-mmap", "--stream-skip=1", "--stream-count=1", "--stream-to=frame")
        check(pictures.from_bytes(pathlib.Path("frame").read_bytes(), size, "YUYV"))
