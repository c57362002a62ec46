# SPDX-License-Identifier: GPL-2.0-or-later
"""The nodes' names: beside the kernel's cameras, across a replug, and in a container."""
import errno
import glob
import os
import pathlib
import stat

import pytest

import harness
import pictures
import v4l2
from harness import run

BAYER = "sn9c103+ov7630"
REPLUG = ["--fault", "unplug-streaming=0", "--fault", "unplug-count=1"]
LINK = "/dev/v4l/by-id/usb-0c45_608f_USB_camera-video-index"


def check_picture(path, memory):
    pictures.check(pictures.capture(path, memory=memory))


def kernel_has_its_nodes():
    folders = glob.glob("/sys/class/video4linux/*") + glob.glob("/sys/bus/media/devices/*")

    def is_there(folder):
        path = "/dev/" + os.path.basename(folder)
        number = os.makedev(*map(int, pathlib.Path(folder, "dev").read_text().split(":")))
        return v4l2.errno_of(os.stat, path) == 0 and os.stat(path).st_rdev == number
    return len(folders) == 3 and all(map(is_there, folders))


@pytest.fixture
def vivid(module):
    """Brings a camera of the kernel's, with two video nodes and a media node."""
    return lambda: module("vivid", "n_devs=1", "node_types=0x101")


@pytest.mark.vm
@pytest.mark.parametrize("node, memory", [("video", v4l2.USERPTR), ("mmap", v4l2.MMAP)])
def test_a_later_kernel_camera_gets_its_names_and_ours_streams_on(udev, vivid, daemon, plug, node, memory):
    plug(BAYER)
    running = daemon()
    with v4l2.Node(getattr(running.camera, node)) as ours:
        ours.set_format("RGB3", 160, 120)
        ours.start(memory).frame()
        vivid()
        running.wait_for("so ours is now", 3)
        pictures.check(pictures.from_bytes(ours.frame(8), (160, 120)))

    udev.settle()
    assert kernel_has_its_nodes()
    assert run("stat", "-c", "%U:%G %a", "/dev/video0", "/dev/video1", "/dev/media0") == "root:video 660\n" * 3
    assert os.path.realpath("/dev/v4l/by-path/platform-vivid.0-video-index0") == "/dev/video0"
    assert "ID_V4L_PRODUCT=vivid" in run("udevadm", "info", "/dev/video0")
    run("v4l2-ctl", "--stream-mmap", "--stream-count=1")

    video, mapped = (os.path.realpath(LINK + index) for index in "01")
    assert {video, mapped} == {"/dev/video40", "/dev/video41"}
    check_picture(video, v4l2.USERPTR)
    check_picture(mapped, v4l2.MMAP)
    assert video in run("sn9c-run", "media-ctl", "-d", "/dev/media40", "--entity", "video")
    assert f"{video} {mapped} (mmap) /dev/media40" in run("sn9c-cuse", "--list")

    harness.until(lambda: "ERROR" not in run("rmmod", "vivid", status=None), "rmmod")
    harness.until(lambda: not {"video0", "video1", "media0"} & set(os.listdir("/dev")), "the kernel's nodes to go")
    vivid()
    assert kernel_has_its_nodes()


@pytest.mark.vm
def test_the_start_after_a_crash_gives_the_kernel_its_node_and_a_later_one_removes_it(vivid, simulate):
    simulate(BAYER).kill()
    vivid()
    assert stat.S_ISREG(os.lstat("/dev/video1").st_mode)
    simulate(BAYER).stop()
    assert kernel_has_its_nodes()

    run("rmmod", "vivid")
    assert simulate(BAYER).camera.mmap == "/dev/video1"


@pytest.mark.vm
def test_video_nr_leaves_a_later_kernel_camera_all_its_names(vivid, simulate):
    running = simulate(BAYER, "--video-nr", 20)
    vivid()
    assert kernel_has_its_nodes()
    check_picture(running.camera.mmap, v4l2.MMAP)


def test_video_nr_moves_all_the_nodes(simulate):
    assert simulate(BAYER, "--video-nr", 20).camera[1:] == (
        "/dev/video21", "/dev/video20", "/dev/media20", "/dev/v4l-subdev20", "/dev/v4l-subdev21", "/dev/v4l-subdev22")


@pytest.mark.both
def test_a_name_that_is_taken_at_a_replug_gives_way_to_another(simulate):
    running = simulate(BAYER, *REPLUG, "--fault", "replug=3000")
    with v4l2.Node(running.camera.video) as node:
        assert v4l2.errno_of(lambda: node.start().frame()) == errno.ENODEV
    running.wait_for("is unplugged")
    os.mknod("/dev/video0", 0o20600, os.makedev(81, 0))
    try:
        assert running.wait_for_cameras(2).cameras[1] == running.camera._replace(video="/dev/video40")
        assert os.stat("/dev/video0").st_rdev == os.makedev(81, 0)
        check_picture(LINK + "0", v4l2.USERPTR)
    finally:
        os.unlink("/dev/video0")


def test_the_mmap_node_in_a_container_works_again_after_a_replug(simulate, programs):
    running = simulate(BAYER, *REPLUG, "--fault", "replug=200")
    pathlib.Path("node").touch()
    # What `docker run -v` does.
    programs.append(container := harness.Program(
        ["unshare", "--mount", "sh", "-c", 'mount --bind "$1" node && umount "$1" && echo ready && exec sleep 999',
         "sh", running.camera.mmap]))
    container.expected = None
    container.wait_for("ready")

    inside = f"/proc/{container.pid}/cwd/node"
    with v4l2.Node(inside) as old:
        assert v4l2.errno_of(lambda: old.start(v4l2.MMAP).frame()) == errno.ENODEV
        running.wait_for_cameras(2)
        assert v4l2.errno_of(old.format) == errno.ENODEV
        check_picture(inside, v4l2.MMAP)


def test_fswebcam_gets_an_error_from_the_mmap_node_and_a_picture_under_sn9c_run(simulate):
    harness.need("fswebcam")
    running = simulate(BAYER)
    assert "Error opening file" in run("fswebcam", "-d", running.camera.mmap, "shot.jpg", status=None)
    assert "takes /dev/video1 for a picture file: start it with sn9c-run" in running.log
    run("sn9c-run", "fswebcam", "-d", running.camera.mmap, "--no-banner", "shot.jpg")
    pictures.check("shot.jpg")


def test_without_the_option_the_start_up_lines_point_to_the_webcam_node(simulate):
    simulate(BAYER).wait_for("--webcam .* works in every application")
    assert "start the daemon with --webcam" in run("sn9c-cuse", "--doctor")
