# SPDX-License-Identifier: GPL-2.0-or-later
"""v4l2-compliance on the webcam node, and that what it objects to is uvcvideo's doing."""
import errno
import pathlib

import pytest

import v4l2
from compliance import verdict
from harness import run

pytestmark = pytest.mark.vm

# Each with the test that it fails.
NO_CLASS = {"missing control class for class 009d0000", "test VIDIOC_QUERY_EXT_CTRL/QUERYMENU: FAIL"}
NO_ALIAS = {"expected 4 private controls, got 0"}
EARLY_STREAMON = {"node->streamon(q.g_type()) != EINVAL",
                  *(f"test MMAP ({way}): FAIL" for way in ("no poll", "select", "epoll"))}
SECOND_FILE = {"Could not set fmt2"}

JPEG_CLASS, PRIVATE_BASE = 0x9d0001, 0x8000000
Query = v4l2.struct("id", v4l2.rest(64))
QUERYCTRL = v4l2.command(3, 36, Query)
Mapping = v4l2.struct("id", v4l2.rest(52), "type", v4l2.rest(36, "more"))
CTRL_MAP = 3 << 30 | 96 << 16 | ord("u") << 8 | 0x20
TYPE_CLASS = 6


def test_it_objects_to_nothing_but_uvcvideos_own_answers(webcam):
    webcam("sn9c103+ov7630")
    passed, objections, output = verdict("v4l2-compliance", "-s5")
    # It also warns of each frame that was dropped because the emulated machine fell behind.
    objections = {line for line in objections if not line.startswith("got sequence number")}
    assert objections == NO_CLASS | NO_ALIAS | EARLY_STREAMON | SECOND_FILE, output
    assert {"VIDIOC_G/S_CTRL", "VIDIOC_G/S/TRY_EXT_CTRLS", "VIDIOC_(UN)SUBSCRIBE_EVENT/DQEVENT", "VIDIOC_G/S_PARM",
            "VIDIOC_S_FMT", "USERPTR (select)"} <= passed


def test_uvcvideo_gives_those_answers_without_asking_the_device(webcam):
    webcam("sn9c103+ov7630")
    transfers = pathlib.Path("/sys/class/video4linux/video0/device/../urbnum")
    with v4l2.Node("/dev/video0") as node, v4l2.Node("/dev/video0") as second:
        before = transfers.read_text()
        assert node.errno(QUERYCTRL, Query(JPEG_CLASS)) == errno.EINVAL
        assert node.errno(CTRL_MAP, Mapping(JPEG_CLASS, type=TYPE_CLASS)) == errno.ENOTTY
        assert node.errno(QUERYCTRL, Query(PRIVATE_BASE)) == errno.EINVAL
        assert v4l2.errno_of(node.stream) == errno.EBUSY
        assert transfers.read_text() == before

        node.set_format("YUYV", 320, 240)
        before = transfers.read_text()
        assert v4l2.errno_of(second.set_format, "YUYV", 160, 120) == errno.EBUSY
        assert transfers.read_text() == before


def test_the_gap_in_the_torchs_menu_is_no_item_without_a_name(webcam):
    video = webcam("0c45:6242").camera.video
    for setter, watcher, value in [("/dev/video0", video, 2), (video, "/dev/video0", 0)]:
        items = run("v4l2-ctl", "-d", setter, "--list-ctrls-menus").partition("led_mode")[2].splitlines()[1:3]
        assert [item.strip() for item in items] == ["0: Off", "2: Torch"]
        run("v4l2-ctl", "-d", setter, f"--set-ctrl=led_mode={value}")
        assert run("v4l2-ctl", "-d", watcher, "--get-ctrl=led_mode").startswith(f"led_mode: {value}")
