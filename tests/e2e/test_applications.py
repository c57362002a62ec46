# SPDX-License-Identifier: GPL-2.0-or-later
"""OpenCV, libv4l2, GStreamer and fswebcam get the picture, by the commands in docs/applications.md."""
import ctypes.util
import io
import os
import pathlib
import re
import sys

import pytest
from PIL import Image

import harness
import pictures
from harness import run

CLIENTS = harness.SOURCE / "tests" / "clients"
BAYER, JPEG = "sn9c103+ov7630", "sn9c120+mi0360"


@pytest.mark.slow
@pytest.mark.parametrize("model, fourcc", [(BAYER, []), (JPEG, []), ("qx5", ["MJPG"])], ids=["bayer", "jpeg", "mjpg"])
@pytest.mark.extra
def test_opencv_reads_the_mmap_node_with_no_wrapper(simulate, model, fourcc):
    harness.need_opencv()
    number = simulate(model).camera.mmap.removeprefix("/dev/video")
    run(sys.executable, CLIENTS / "opencv.py", number, "last.png", *fourcc)
    pictures.check("last.png")


@pytest.mark.parametrize("model, wrapper, node, method", [
    (BAYER, [], "mmap", "mmap"),
    (JPEG, [], "mmap", "read"),
    (JPEG, ["sn9c-run"], "video", "mmap"),
    (BAYER, ["sn9c-run"], "video", "read"),
])
@pytest.mark.slow
def test_libv4l2_converts_our_frames(simulate, model, wrapper, node, method):
    if not ctypes.util.find_library("v4l2"):
        pytest.skip("libv4l2 is not installed")
    path = getattr(simulate(model).camera, node)
    run(*wrapper, sys.executable, "-B", CLIENTS / "libv4l2.py", path, method, "frame",
        env={**os.environ, "PYTHONPATH": pathlib.Path(__file__).parent})

    data, size, area = pathlib.Path("frame").read_bytes(), (320, 240), 320 * 240
    assert len(data) == area * 3 // 2
    blue, red = (Image.frombytes("L", (160, 120), data[start:]).resize(size) for start in (area * 5 // 4, area))
    pictures.check(Image.merge("YCbCr", [Image.frombytes("L", size, data), blue, red]))


@pytest.fixture
def gstreamer(tmp_path, monkeypatch):
    harness.need("gst-launch-1.0")
    for name, value in harness.gstreamer_with(tmp_path / "plugins", "video4linux2").items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("GST_REGISTRY", str(tmp_path / "registry"))


def launched(*source, wrapper=(), jpeg=False):
    """The sixth frame from a GStreamer source."""
    caps = "image/jpeg" if jpeg else "video/x-raw,format=YUY2"
    run(*wrapper, "gst-launch-1.0", *source, "num-buffers=6", "!", caps + ",width=640,height=480", "!",
        "filesink", "location=frames")
    data = pathlib.Path("frames").read_bytes()
    if jpeg:
        return Image.open(io.BytesIO(data[data.rindex(b"\xff\xd8"):]))
    return pictures.from_bytes(data, (640, 480), "YUYV")


@pytest.mark.slow
@pytest.mark.parametrize("model", [pytest.param(BAYER, marks=pytest.mark.both), JPEG])
def test_gstreamer_maps_under_sn9c_run(gstreamer, simulate, model):
    video = simulate(model).camera.video
    pictures.check(launched("v4l2src", f"device={video}", wrapper=["sn9c-run"], jpeg=model == JPEG))


@pytest.mark.vm
@pytest.mark.slow
def test_gstreamer_reads_with_no_wrapper(gstreamer, simulate):
    video = simulate(JPEG).camera.video
    pictures.check(launched("v4l2src", f"device={video}", "io-mode=rw"))


@pytest.mark.slow
@pytest.mark.parametrize("asked, size, rate", [("", "640x480", 15), (",width=320,height=240", "320x240", 30)])
def test_gstreamer_gets_the_largest_size_and_each_sizes_own_rate(gstreamer, simulate, asked, size, rate):
    """Given a range of sizes, it would allow each only the rates of the largest."""
    output = run("sn9c-run", "gst-launch-1.0", "-v", "v4l2src", f"device={simulate(BAYER).camera.video}",
                 "num-buffers=1", "!", "video/x-raw" + asked, "!", "fakesink")
    caps = dict(re.findall(r"(\w+)=\(\w+\)(\d+)", re.search("v4l2src0.GstPad:src: caps = .*", output)[0]))
    assert (f"{caps['width']}x{caps['height']}", int(caps["framerate"])) == (size, rate)


@pytest.mark.vm
@pytest.mark.core
@pytest.mark.parametrize("model", [BAYER, JPEG])
def test_fswebcam_falls_back_to_read_on_the_video_node(simulate, model):
    harness.need("fswebcam")
    output = run("fswebcam", "-d", simulate(model).camera.video, "--no-banner", "--skip", 4, "-r", "640x480", "x.jpg")
    assert "Using read instead" in output
    pictures.check("x.jpg")
