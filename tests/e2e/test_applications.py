# SPDX-License-Identifier: GPL-2.0-or-later
"""OpenCV, libv4l2, GStreamer and PipeWire get the picture, by the commands in docs/applications.md."""
import ctypes.util
import importlib.util
import io
import os
import pathlib
import re
import shutil
import signal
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
def test_opencv_reads_the_mmap_node_with_no_wrapper(simulate, model, fourcc):
    if not importlib.util.find_spec("cv2"):
        pytest.skip("python3-opencv is not installed")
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


@pytest.fixture(scope="session")
def gstreamer_plugins(tmp_path_factory):
    """A folder with only the plugins that we use: GStreamer would load every one to make its registry."""
    harness.need("gst-launch-1.0")
    folder = tmp_path_factory.mktemp("gstreamer")
    for name in ["coreelements", "video4linux2", "pipewire"]:
        for plugin in pathlib.Path("/usr/lib").glob(f"*/gstreamer-1.0/libgst{name}.so"):
            (folder / plugin.name).symlink_to(plugin)
    return folder


@pytest.fixture
def gstreamer(gstreamer_plugins, monkeypatch):
    if not (gstreamer_plugins / "libgstvideo4linux2.so").exists():
        pytest.skip("gstreamer1.0-plugins-good is not installed")
    monkeypatch.setenv("GST_PLUGIN_SYSTEM_PATH", str(gstreamer_plugins))
    monkeypatch.setenv("GST_REGISTRY", str(gstreamer_plugins / "registry"))
    monkeypatch.setenv("GST_REGISTRY_FORK", "no")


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


@pytest.fixture
def session(gstreamer, gstreamer_plugins, programs, tmp_path, monkeypatch):
    """Starts the services of a desktop session that has sockets and settings of its own."""
    harness.need("pipewire", "wireplumber")
    if not (gstreamer_plugins / "libgstpipewire.so").exists():
        pytest.skip("gstreamer1.0-pipewire is not installed")
    for name in ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR"]:
        monkeypatch.setenv(name, str(tmp_path))
    for name in ["DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"]:
        monkeypatch.setenv(name, f"unix:path={tmp_path}/no-bus")
    started = []

    def start(*words, socket=None):
        started.append(harness.Program(words, start_new_session=True))
        harness.until(lambda: not socket or os.path.exists(socket), socket)
    yield start

    # With their children, as a service manager would.
    for service in reversed(started):
        os.killpg(service.pid, signal.SIGKILL)
        service.process.wait()
        print(service.log[-3000:])


def version(program):
    return [int(part) for part in re.findall(r"\d+", run(program, "--version"))[-3:]]


@pytest.mark.slow
def test_pipewire_serves_the_camera_with_the_shipped_config(session, simulate, tmp_path):
    config = "sn9c-cuse.conf" if version("pipewire") >= [1, 0, 2] else "sn9c-cuse-relay.conf"
    (folder := tmp_path / "pipewire" / "pipewire.conf.d").mkdir(parents=True)
    shutil.copy(harness.SOURCE / "packaging" / "pipewire" / config, folder)

    simulate(BAYER)
    # There is no CUSE here, so it takes sn9c-run to make the node a character device.
    session("sn9c-run", "pipewire", socket="pipewire-0")
    # Only the part that links streams: the rest looks for this machine's hardware, and needs D-Bus.
    session("wireplumber", "--profile=policy" if version("wireplumber") >= [0, 5] else "--config-file=policy.conf")
    harness.until(lambda: "sn9c-cuse:" in run("pw-link", "--output"), "the camera's port")
    for _ in range(2):
        pictures.check(launched("pipewiresrc", "target-object=sn9c-cuse"))
