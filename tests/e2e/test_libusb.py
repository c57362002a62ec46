# SPDX-License-Identifier: GPL-2.0-or-later
"""Plain sn9c-cuse on real libusb and real CUSE, with sn9c-sim behind the kernel's USB stack."""
import array
import fcntl
import os
import pathlib
import select
import signal
import struct

import pytest

import harness
import pictures
import v4l2
from harness import run

pytestmark = pytest.mark.vm

USB = pathlib.Path("/sys/bus/usb/devices")
CLICK = [(1, 212, 1), (1, 212, 0)]


def driver(port="1-1", interface=0):
    link = USB / f"{port}:1.{interface}" / "driver"
    return link.resolve().name if link.exists() else None


def reset():
    address = [int((USB / "1-1" / name).read_text()) for name in ("busnum", "devnum")]
    with open("/dev/bus/usb/{:03}/{:03}".format(*address), "wb") as device:
        fcntl.ioctl(device, ord("U") << 8 | 20)


def button_node():
    (event,) = [path.parents[1].name for path in pathlib.Path("/sys/class/input").glob("event*/device/name")
                if "sn9c-cuse" in path.read_text()]
    return "/dev/input/" + event


def press(simulator, keys):
    simulator.signal(signal.SIGUSR1)
    assert select.select([keys], [], [], harness.PATIENCE)[0], "the button is dead"
    return [fields[2:] for fields in struct.iter_unpack("qqHHi", keys.read(96)) if fields[2]]


def rgb_frame(node, count=5):
    node.set_format("RGB3", 320, 240)
    return pictures.from_bytes(node.start().frame(count), (320, 240))


@pytest.mark.core
@pytest.mark.parametrize("model", harness.each_model([*harness.FAMILIES, "sn9c102+ov7630", "qx5"]))
def test_v4l2_ctl_and_read_capture_the_scene(daemon, plug, model):
    plug(model)
    pathlib.Path("made-up.bin").write_bytes(bytes([1, 0, *range(200)]))
    video = daemon("--firmware", "made-up.bin").camera.video
    assert os.stat(video).st_mode == 0o20660
    assert "Driver name      : sn9c-cuse" in run("v4l2-ctl", "-d", video, "--all")
    size = (352, 288) if model.endswith("vv6410") else (640, 480)

    for words in [["v4l2-ctl", "--stream-user"], ["sn9c-run", "v4l2-ctl", "--stream-mmap"]]:
        run(*words, "-d", video, "--stream-count=1", "--stream-skip=3", "--stream-to=frame")
        pictures.check(pictures.from_bytes(pathlib.Path("frame").read_bytes(), size, "YUYV"))
    with open(video, "rb", 0) as node:
        pictures.check(pictures.from_bytes(node.read(1 << 20), size, "YUYV"))


@pytest.mark.core
def test_a_camera_is_taken_from_gspca_and_handed_back(module, daemon, plug):
    module("gspca_sonixb")
    running = daemon(cameras=0)
    running.wait_for("waiting")
    simulator = plug("sn9c102+ov7630")
    with v4l2.Node(running.wait_for_cameras(1).camera.video) as node:
        pictures.check(rgb_frame(node))
    assert driver() == "usbfs"
    running.stop()
    assert driver() == "sonixb"

    assert "sonixb" in run("sn9c-cuse", "--list")
    assert "the kernel's sonixb has 1-1" in run("sn9c-cuse", "--doctor")
    service = daemon("--service", cameras=0)
    service.wait_for("stays with its kernel driver")
    assert driver() == "sonixb"
    service.stop()
    daemon("--service", "--take-over=yes").stop()
    simulator.stop()


@pytest.mark.parametrize("sensor, reason", [("ov7670", "7673"), ("om6802", "no sensor answers")])
def test_a_camera_with_another_sensor_stays_with_its_kernel_driver(module, daemon, plug, sensor, reason):
    module("gspca_sonixj")
    simulator = plug("0c45:613a+" + sensor)
    harness.until(driver)
    daemon(cameras=0).wait_for("cannot serve 0c45:613a.*" + reason)
    assert driver() == "sonixj"
    simulator.stop()


def test_a_real_stv0672_needs_the_patch(daemon, plug, tmp_path):
    plug("stv0672+vv6410")
    without = daemon(cameras=0)
    without.wait_for("/lib/firmware/cpia2/stv0672_vp4.bin.*only the STV0672")
    without.stop()
    (tmp_path / "made-up.bin").write_bytes(bytes([1, 0, *range(200)]))
    with v4l2.Node(daemon("--firmware", "made-up.bin").camera.video) as node:
        pictures.check(rgb_frame(node))


def test_the_stream_carries_on_after_a_usb_reset(daemon, plug):
    plug("sn9c103+ov7630")
    running = daemon("--frame-timeout", "0")
    with v4l2.Node(running.camera.video) as node:
        rgb_frame(node)
        reset()
        running.wait_for("restarted it")
        pictures.check(pictures.from_bytes(node.frame(8), (320, 240)))


@pytest.mark.parametrize("model", ["sn9c120+ov7660", "sn9c201+ov7660"])
def test_the_button_is_key_camera_idle_and_streaming(daemon, plug, model):
    run("modprobe", "evdev")
    simulator = plug(model)
    camera = daemon().camera

    with open(button_node(), "rb") as keys, v4l2.Node(camera.video) as node:
        assert press(simulator, keys) == CLICK
        rgb_frame(node)
        assert press(simulator, keys) == CLICK


def test_the_button_outlives_a_reset_after_which_gspca_binds(module, daemon, plug):
    run("modprobe", "evdev")
    module("gspca_sonixb")
    simulator = plug("sn9c102+ov7630")
    running = daemon()
    with open(button_node(), "rb") as keys:
        reset()
        running.wait_for("took it back")
        assert driver() == "usbfs"
        assert press(simulator, keys) == CLICK
    running.stop()
    simulator.stop()


@pytest.mark.parametrize("model", ["sn9c103+ov7630", "sn9c105+hv7131r", "045e:00f4"])
def test_the_microphone_records_while_we_stream(module, daemon, plug, model):
    harness.need("arecord")
    module("snd_usb_audio")
    simulator = plug(model)
    running = daemon()
    harness.until(lambda: os.path.exists("/dev/snd/pcmC0D0c"), "the sound card")
    with v4l2.Node(running.camera.video) as node:
        pictures.check(rgb_frame(node))
        assert driver(interface=1) == "snd-usb-audio"
        run("arecord", "-D", "plughw:0", "-f", "S16_LE", "-r", 8000, "-s", 4000, "-t", "raw", "sound")
        node.frame(5)
    assert max(array.array("h", pathlib.Path("sound").read_bytes())) > 1000
    running.stop()
    simulator.stop()


@pytest.mark.parametrize("name, model", [("gspca_sonixb", "sn9c102+ov7630"), ("gspca_sn9c20x", "sn9c201+ov7660")])
def test_a_usbmon_capture_of_gspca_replays(module, daemon, plug, programs, name, model):
    harness.need("tcpdump")
    run("modprobe", "usbmon")
    module(name)
    programs.append(capture := harness.Program(["tcpdump", "-i", "usbmon1", "-Z", "root", "-U", "-w", "gspca.pcap"]))
    capture.wait_for("listening on")
    simulator = plug(model)
    harness.until(lambda: os.path.exists("/dev/video0"), "gspca's node")
    run("v4l2-ctl", "--set-fmt-video=width=320,height=240", "--stream-mmap", "--stream-count=30")
    simulator.stop()
    capture.stop()

    with v4l2.Node(daemon("--replay", "gspca.pcap").camera.video) as node:
        pictures.check(rgb_frame(node))
