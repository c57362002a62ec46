# SPDX-License-Identifier: GPL-2.0-or-later
"""How each node lists its sizes, and the size that a crop leaves."""
import re

import pytest

import v4l2
from harness import run

RANGE = ["Stepwise 16x16 - 640x480 with step 2/2"]
MENU = ["Discrete 640x480", "Discrete 320x240", "Discrete 160x120"]


def sizes(path, fourcc="YUYV"):
    return re.findall(r"Size: (.*)", run("sn9c-run", "v4l2-ctl", "-d", path, "--list-framesizes", fourcc))


def size_after_crop(node, width, height):
    node.ioctl(v4l2.S_SELECTION, v4l2.Selection(v4l2.CAPTURE, width=width, height=height))
    return node.format().width, node.format().height


@pytest.mark.parametrize("options, video, mmap", [
    ([], RANGE, MENU), (["--frame-sizes=discrete"], MENU, MENU), (["--frame-sizes=range"], RANGE, RANGE)
], ids=["default", "discrete", "range"])
def test_each_node_lists_a_range_or_a_menu(simulate, options, video, mmap):
    camera = simulate("sn9c103+ov7630", *options).camera
    assert (sizes(camera.video), sizes(camera.mmap), sizes(camera.video, "S910")) == (video, mmap, MENU)


def test_the_debug_log_shows_both_ends_of_a_range(simulate):
    running = simulate("sn9c103+ov7630", "--debug", "3")
    sizes(running.camera.video)
    assert "VIDIOC_ENUM_FRAMESIZES = 0 (YUYV index=0 16x16 to 640x480)" in running.log


@pytest.mark.parametrize("options, expected", [
    ([], (320, 240)), (["--frame-sizes=discrete"], (320, 240)), (["--frame-sizes=range"], (160, 120))
], ids=["default", "discrete", "range"])
def test_a_new_crop_gives_its_size_unless_the_range_is_asked_for(simulate, options, expected):
    with v4l2.Node(simulate("sn9c103+ov7630", *options).camera.video) as node:
        node.set_format("YUYV", 160, 120)
        assert size_after_crop(node, 320, 240) == expected


def test_only_s_fmt_makes_the_smallest_size_stay(simulate):
    with v4l2.Node(simulate("sn9c103+ov7630").camera.video) as node:
        assert size_after_crop(node, 16, 16) == (16, 16)
        assert size_after_crop(node, 640, 480) == (640, 480)
        node.set_format("YUYV", 16, 16)
        assert size_after_crop(node, 320, 240) == (16, 16)
