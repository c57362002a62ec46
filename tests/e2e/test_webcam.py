# SPDX-License-Identifier: GPL-2.0-or-later
"""The webcam node, which the kernel's uvcvideo makes of a camera, beside the daemon's own nodes."""
import errno
import io
import pathlib
import re
import select
import socket
import time

import pytest
from PIL import Image

import harness
import pictures
import v4l2
from harness import run
from v4l2 import errno_of

pytestmark = pytest.mark.vm

BAYER, JPEG = "sn9c103+ov7630", "sn9c120+mi0360"


def modes(node):
    """The rates of each format and size."""
    found = {}
    for fourcc, sizes in re.findall(r"'(\w{4})'.*\n((?:\t\t.*\n)*)", run("v4l2-ctl", "-d", node, "--list-formats-ext")):
        for size, rates in re.findall(r"Discrete (\d+x\d+)\n((?:\t\t\t.*\n)*)", sizes):
            found[fourcc, size] = [round(float(rate), 1) for rate in re.findall(r"([\d.]+) fps", rates)]
    return found


def controls(node):
    """The ID, type, range, default and value of each control."""
    found = {}
    for name, id, kind, fields in re.findall(r"(\w+) (0x\w+) \((\w+)\) *: (.*)", run("v4l2-ctl", "-d", node, "-l")):
        numbers = {key: int(value) for key, value in re.findall(r"(min|max|default|value)=(-?\d+)", fields)}
        # uvcvideo gives a menu the range of the class's, and leaves out the items that the camera lacks.
        if kind == "menu":
            del numbers["min"]
        found[name] = {"id": int(id, 16), "type": kind, **numbers}
    return found


@pytest.mark.core
def test_the_camera_is_video0_and_our_nodes_keep_out_of_the_kernels_numbers(webcam):
    running = webcam(BAYER)
    assert running.webcams == ["/dev/video0"]
    assert running.camera[1:] == ("/dev/video257", "/dev/video256", "/dev/media256", "/dev/v4l-subdev256",
                                  "/dev/v4l-subdev257", "/dev/v4l-subdev258")
    assert "/dev/video0 (webcam) /dev/video256" in run("sn9c-cuse", "--list")

    run("v4l2-ctl", "--stream-mmap", "--stream-skip=3", "--stream-count=1", "--stream-to=frame")
    pictures.check(pictures.from_bytes(pathlib.Path("frame").read_bytes(), (640, 480), "YUYV"))
    with open(running.camera.video, "rb", 0) as node:
        pictures.check(pictures.from_bytes(node.read(1 << 20), (640, 480), "YUYV"))
    running.stop()
    assert harness.leftovers() == []


@pytest.mark.parametrize("model", [BAYER, JPEG, "qx5"])
def test_it_has_the_cameras_modes_and_each_format_shows_the_scene(webcam, model):
    camera = webcam(model, "--frame-sizes", "discrete").camera
    offered = modes("/dev/video0")
    assert offered == {key: rates for key, rates in modes(camera.video).items() if key[0] in ("YUYV", "MJPG")}
    assert ("YUYV", "320x240") in offered and (model == BAYER or ("MJPG", "320x240") in offered)

    for fourcc in {fourcc for fourcc, _ in offered}:
        rate = offered[fourcc, "320x240"][1]
        run("v4l2-ctl", f"--set-fmt-video=width=320,height=240,pixelformat={fourcc}")
        run("v4l2-ctl", f"--set-parm={rate}", "--stream-mmap", "--stream-skip=3", "--stream-count=1",
            "--stream-to=frame")
        data = pathlib.Path("frame").read_bytes()
        pictures.check(Image.open(io.BytesIO(data)) if fourcc == "MJPG" else
                       pictures.from_bytes(data, (320, 240), "YUYV"))
        used = run("v4l2-ctl", "-d", camera.video, "--get-parm")
        assert round(float(re.search(r"second: ([\d.]+)", used)[1]), 1) == rate


@pytest.mark.parametrize("model", [BAYER, "sn9c102+hv7131d", "sn9c120+ov7660", "sn9c201+mt9m111", "qx5"])
def test_every_control_is_there_and_stays_in_step_both_ways(webcam, model):
    video = webcam(model).camera.video
    listed = controls(video)
    assert controls("/dev/video0") == listed and len(listed) > 5

    with v4l2.Node(video) as ours, v4l2.Node("/dev/video0") as kernels:
        for name, control in listed.items():
            if control["type"] == "button":
                kernels.set_control(control["id"], 1)
                continue
            lowest = 1 if name == "auto_exposure" else control.get("min", 0)
            for setter, value in [(kernels, control.get("max", 1)), (ours, lowest), (kernels, control["default"])]:
                setter.set_control(control["id"], value)
                assert [node.control(control["id"]) for node in (kernels, ours)] == [value] * 2, name


def test_a_lamp_switched_on_either_node_shows_on_the_other_with_an_event(webcam):
    with v4l2.Node(webcam("qx5").camera.video) as ours, v4l2.Node("/dev/video0") as kernels:
        for node in (ours, kernels):
            node.ioctl(v4l2.SUBSCRIBE_EVENT, v4l2.Subscription(v4l2.EVENT_CTRL, v4l2.ILLUMINATORS_1))
        kernels.set_format("YUYV", 320, 240)
        kernels.start(v4l2.MMAP).frame()

        for setter, watcher, value in [(kernels, ours, 1), (ours, kernels, 0), (ours, kernels, 1), (kernels, ours, 0)]:
            setter.set_control(v4l2.ILLUMINATORS_1, value)
            assert select.select([], [], [watcher], harness.PATIENCE)[2]
            assert watcher.ioctl(v4l2.DQEVENT, v4l2.Event()).value == value
            assert watcher.control(v4l2.ILLUMINATORS_1) == value
            kernels.frame(4)
            assert not select.select([], [], [setter, watcher], 0)[2]


def test_the_camera_runs_only_for_a_viewer_and_for_one_at_a_time(webcam):
    camera = webcam(BAYER).camera
    setting = pathlib.Path(f"/sys/bus/usb/devices/{camera.port}:1.0/bAlternateSetting")
    with v4l2.Node(camera.video) as ours, v4l2.Node("/dev/video0") as kernels:
        kernels.set_format("YUYV", 160, 120)
        kernels.allocate(v4l2.MMAP)
        assert int(setting.read_text()) == 0

        ours.set_format("RGB3", 320, 240)
        ours.start().frame()
        assert errno_of(kernels.stream) == errno.EBUSY
        pictures.check(pictures.from_bytes(ours.frame(4), (320, 240)))
        ours.stream(False)
        ours.allocate(v4l2.USERPTR, 0)

        kernels.unmap()
        pictures.check(pictures.from_bytes(kernels.start(v4l2.MMAP).frame(4), (160, 120), "YUYV"))
        assert errno_of(ours.allocate, v4l2.USERPTR) == errno.EBUSY
        assert int(setting.read_text()) > 0
        kernels.stream(False)
        harness.until(lambda: int(setting.read_text()) == 0, "the camera to stop")


def test_priorities_hold_across_the_nodes(webcam):
    background, record = 1, 3
    with v4l2.Node(webcam(BAYER).camera.video) as ours, v4l2.Node("/dev/video0") as kernels:
        ours.ioctl(v4l2.S_PRIORITY, v4l2.c_uint32(record))
        assert errno_of(kernels.set_control, v4l2.BRIGHTNESS, 140) == errno.EBUSY
        assert errno_of(kernels.start, v4l2.MMAP) == errno.EBUSY

        ours.ioctl(v4l2.S_PRIORITY, v4l2.c_uint32(background))
        ours.set_control(v4l2.BRIGHTNESS, 100)
        assert kernels.control(v4l2.BRIGHTNESS) == 100


def test_a_crop_that_is_too_small_for_the_size_gives_way(webcam):
    with v4l2.Node(webcam(JPEG).camera.video) as ours, v4l2.Node("/dev/video0") as kernels:
        ours.ioctl(v4l2.S_CROP, v4l2.Crop(v4l2.CAPTURE, 64, 32, 160, 112))
        kernels.set_format("MJPG", 320, 240)
        picture = Image.open(io.BytesIO(kernels.start(v4l2.MMAP).frame(4)))
    assert picture.size == (320, 240)
    pictures.check(picture)


def test_lost_frames_leave_gaps_in_the_sequence_and_no_broken_picture(webcam):
    webcam(BAYER, faults=["--fault", "lost-packet=150"])
    with v4l2.Node("/dev/video0") as node:
        node.set_format("YUYV", 160, 120)
        node.allocate(v4l2.MMAP, 32)
        for index in range(32):
            node.queue(index)
        node.stream()
        buffers = [node.dequeue() for _ in range(30)]
        for buffer in buffers[4:]:
            pictures.check(pictures.from_bytes(node.buffers[buffer.index][:buffer.used], (160, 120), "YUYV"))
    assert buffers[-1].sequence - buffers[0].sequence > len(buffers)
    assert 0 < time.monotonic() - buffers[-1].seconds < harness.PATIENCE


def test_a_command_waits_for_the_node_and_gets_its_path(programs):
    script = "echo $SN9C_WEBCAM; v4l2-ctl -d $SN9C_WEBCAM -C illuminator_1; v4l2-ctl -d /dev/video2 --info"
    output = run("sn9c-cuse", "--webcam", "--debug", 1, "--simulate", f"qx5,{BAYER}", "--", "sh", "-c", script)
    assert output.startswith("/dev/video0\nilluminator_1: 0\n") and "SN9C103+OV7630" in output


def test_the_controls_come_back_when_uvcvideo_is_loaded_anew(webcam):
    running = webcam("qx5")
    run("sh", "-c", "rmmod uvcvideo && modprobe uvcvideo")
    running.wait_for_webcams(2)
    assert "illuminator_2" in controls(running.webcams[1])


def check_refusal(daemon, cause):
    """The daemon and --doctor give the same line, and the other nodes work under their usual names."""
    running = daemon("--webcam", "--simulate", BAYER, *harness.SCENE_OPTIONS)
    running.wait_for("no webcam node")
    (line,) = re.findall(r"no webcam node: (.*)", running.log)
    assert re.fullmatch(cause, line)
    assert line in run("sn9c-cuse", "--webcam", "--doctor", status=1)
    pictures.check(pictures.capture("/dev/video0"))
    running.stop()


@pytest.mark.parametrize("name", ["vhci-hcd", "uvcvideo"])
def test_without_a_module_one_line_says_so(daemon, name):
    blacklist = pathlib.Path("/run/modprobe.d/test.conf")
    blacklist.parent.mkdir(exist_ok=True)
    blacklist.write_text(f"blacklist {name}\n")
    run("rmmod", name, status=None)
    try:
        check_refusal(daemon, f"the kernel module {name} is not loaded: run `sudo modprobe {name}`.*")
    finally:
        blacklist.unlink()
        run("modprobe", name)


def test_without_a_free_port_one_line_says_so(daemon, full_vhci):
    check_refusal(daemon, r"all \d+ ports of vhci-hcd are in use: free one .*")


@pytest.fixture
def full_vhci():
    """Every port has a device that never answers."""
    folder = pathlib.Path("/sys/devices/platform/vhci_hcd.0")

    def free():
        return [int(port) for path in folder.glob("status*") for port in re.findall(r"hs +(\d+) 004", path.read_text())]
    ports, ours = free(), []
    for port in ports:
        ours.append((pair := socket.socketpair())[0])
        (folder / "attach").write_text(f"{port} {pair[1].fileno()} 1 3")
        pair[1].close()
    yield
    for end in ours:
        end.close()
    harness.until(lambda: len(free()) == len(ports), "the ports to be free")
    # Unloading waits until the kernel has given up on them.
    run("sh", "-c", "rmmod vhci-hcd && modprobe vhci-hcd")
