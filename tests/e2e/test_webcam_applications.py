# SPDX-License-Identifier: GPL-2.0-or-later
"""Plug in, and applications get the picture: as an ordinary user, with no wrapper and no device named."""
import os
import re
import sys

import pytest

import harness
import pictures

pytestmark = pytest.mark.vm


class Desktop:
    """Runs programs as a user in the group video, in that user's home folder."""

    def __init__(self, home, programs):
        self.home, self.programs = home, programs
        self.options = harness.as_user(home)

    def run(self, *words, status=0):
        harness.need(words[0])
        return harness.run(*words, status=status, timeout=3 * harness.PATIENCE, **self.options)

    def start(self, *words):
        harness.need(words[0])
        self.programs.append(program := harness.Program(words, **self.options))
        program.expected = None
        return program

    def use_gstreamer(self, *names):
        self.options["env"].update(harness.gstreamer_with(self.home / "plugins", *names))

    def check_frames(self, name="frames"):
        pictures.check(pictures.from_bytes((self.home / name).read_bytes(), (640, 480), "YUYV"))

    def check_last(self, pattern):
        pictures.check(sorted(self.home.glob(pattern))[-1])


@pytest.fixture
def desktop(udev, home, webcam, programs):
    webcam("sn9c103+ov7630")
    udev.settle()
    return Desktop(home, programs)


def test_v4l2_ctl(desktop):
    desktop.run("v4l2-ctl", "--stream-mmap", "--stream-count=1", "--stream-to=frames")
    desktop.check_frames()
    assert os.path.realpath("/dev/v4l/by-id/usb-sn9c-cuse_SN9C103+OV7630_1-1-video-index0") == "/dev/video0"


def test_ffmpeg(desktop):
    """It has no default device."""
    desktop.run("ffmpeg", "-i", "/dev/video0", "-frames:v", 3, "%d.png")
    desktop.check_last("*.png")


def test_gstreamer(desktop):
    desktop.use_gstreamer("video4linux2")
    assert re.findall(r"name +: (.*)", desktop.run("gst-device-monitor-1.0")) == ["SN9C103+OV7630"]
    desktop.run("gst-launch-1.0", "v4l2src", "num-buffers=3", "!", "filesink", "location=frames")
    desktop.check_frames()


def test_opencv(desktop):
    harness.need_opencv()
    desktop.run(sys.executable, "-c", "import cv2; cv2.imwrite('shot.png', cv2.VideoCapture(0).read()[1])")
    desktop.check_last("shot.png")


def test_fswebcam(desktop):
    desktop.run("fswebcam", "--no-banner", "shot.jpg")
    desktop.check_last("shot.jpg")


def test_mpv(desktop):
    """It has no default device. With this output it can crash as it exits, on the kernel's vivid too."""
    assert "00000003.jpg" in desktop.run("mpv", "av://v4l2:/dev/video0", "--vo=image", "--frames=3", status=None)
    desktop.check_last("*.jpg")


def test_vlc(desktop):
    player = desktop.start("cvlc", "v4l2://", "--vout=dummy", "--video-filter=scene", "--scene-ratio=1",
                           "--scene-path=.")
    harness.until(lambda: len(list(desktop.home.glob("scene*.png"))) > 1 or player.process.poll() is not None, "VLC")
    player.kill()
    desktop.check_last("scene*.png")


def test_motion(desktop):
    (desktop.home / "motion.conf").write_text("snapshot_interval 1\n")
    watcher = desktop.start("motion", "-c", "motion.conf")
    watcher.wait_for("snapshot.jpg", 3)
    watcher.kill()
    pictures.check(sorted(desktop.home.glob("*-snapshot.jpg"))[1])


def test_pipewire_finds_the_camera_once_and_serves_one_viewer_after_another(desktop):
    desktop.use_gstreamer("pipewire")
    # WirePlumber follows logind, whose folders it expects.
    for name in ["users", "seats", "sessions", "machines"]:
        os.makedirs("/run/systemd/" + name, exist_ok=True)
    desktop.options["env"]["DBUS_SESSION_BUS_ADDRESS"] = address = f"unix:path={desktop.home}/bus"
    desktop.start("dbus-daemon", "--session", "--address", address)
    desktop.start("pipewire")
    harness.until(lambda: all((desktop.home / name).exists() for name in ("bus", "pipewire-0")), "PipeWire")
    desktop.start("wireplumber")

    def sources():
        return re.findall(r'node.description = "(.*)"\n.*\n.*\n?.*"Video/Source"', desktop.run("pw-cli", "ls", "Node"))
    harness.until(sources, "the camera")
    for name in ["first", "second"]:
        desktop.run("gst-launch-1.0", "pipewiresrc", "num-buffers=3", "!", "video/x-raw,format=YUY2,width=640", "!",
                    "filesink", "location=" + name)
        desktop.check_frames(name)
    assert sources() == ["SN9C103+OV7630 (V4L2)"]
