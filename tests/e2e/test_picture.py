# SPDX-License-Identifier: GPL-2.0-or-later
"""The picture and its controls as real programs meet them. tests/unit/picture has the rest."""
import sys

import pytest
from PIL import Image, ImageStat

import harness
import pictures
from harness import run


@pytest.mark.parametrize("size", [(384, 288), (176, 144)], ids=str)
def test_fswebcam_gets_the_whole_view_in_its_first_frame(simulate, size):
    harness.need("fswebcam")
    camera = simulate("045e:00f5").camera
    run("sn9c-run", "fswebcam", "-d", camera.video, "-r", "{}x{}".format(*size), "--no-banner", "first.jpg")
    assert Image.open("first.jpg").size == size
    pictures.check("first.jpg")


def test_ffmpeg_gets_mjpeg_from_a_camera_that_makes_none(simulate):
    harness.need("ffmpeg")
    camera = simulate("sn9c103+ov7630").camera
    run("ffmpeg", "-f", "v4l2", "-input_format", "mjpeg", "-video_size", "320x240", "-i", camera.mmap,
        "-frames:v", 1, "-c", "copy", "first.jpg")
    pictures.check("first.jpg")


def test_v4l2_ctl_knows_the_controls_by_their_usual_names(simulate):
    camera = simulate("sn9c103+pas202b").camera

    def control(*arguments):
        return run("sn9c-run", "v4l2-ctl", "-d", camera.video, *arguments)

    control("-c", "auto_exposure=1")
    control("-c", "exposure_time_absolute=123,exposure_dynamic_framerate=0")
    control("-c", "horizontal_flip=1,vertical_flip=1,noise_reduction=8,power_line_frequency=2,do_white_balance=1")
    assert control("-C", "gain_automatic,exposure,white_balance_automatic").split()[1::2] == ["0", "123", "0"]


@pytest.mark.slow
@pytest.mark.extra
def test_opencv_sets_the_exposure(simulate):
    harness.need_opencv()
    number = simulate("sn9c103+ov7630").camera.mmap.removeprefix("/dev/video")
    run(sys.executable, harness.SOURCE / "tests" / "clients" / "opencv_exposure.py", number, 20, 600)
    dark, bright = (ImageStat.Stat(Image.open(f"{exposure}.png").convert("L")).mean[0] for exposure in (20, 600))
    assert bright > 2 * dark
