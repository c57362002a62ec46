# SPDX-License-Identifier: GPL-2.0-or-later
"""v4l2-compliance as the judge. docs/v4l2.md explains what it still objects to."""
import contextlib
import os
import re

import pytest

import harness
import kernel
from compliance import verdict
from harness import run

pytestmark = pytest.mark.slow

# It forbids a settable crop beside a list of discrete sizes; and the same failure, seen by its caller.
CROP_RULE = "node->frmsizes_count[pixfmt] > 1"
# It fails the second of its own two TRY calls of ENUM_FRAME_INTERVAL, whatever the answer; and its callers.
INTERVAL_RULE = {"node->enum_frame_interval_pad >= 0", "ret && ret != ENOTTY",
                 "test Try VIDIOC_SUBDEV_ENUM_MBUS_CODE/FRAME_SIZE/FRAME_INTERVAL: FAIL"}
# Version 1.30 never asks for the TRY interval, and then misses it. It does not count these.
UNASKED = {f"VIDIOC_SUBDEV_G/S_FRAME_INTERVAL: {what} mismatch" for what in ("try/active", "fmt/frame_interval")}
RANGE = ["--frame-sizes", "range"]
DEBIAN_13 = harness.SOURCE / "tests" / "debian13-compliance"


@pytest.fixture(autouse=True)
def priority():
    """The tool has deadlines, so it and the daemon go before the tests that run beside them."""
    before = os.getpriority(os.PRIO_PROCESS, 0)
    with contextlib.suppress(PermissionError):
        os.setpriority(os.PRIO_PROCESS, 0, -15)
    yield
    os.setpriority(os.PRIO_PROCESS, 0, before)


@pytest.fixture(params=["1.22", pytest.param("1.30", marks=pytest.mark.extra)])
def tool(request):
    if request.param == "1.22":
        return "v4l2-compliance"
    version = run(DEBIAN_13, "--version", status=None, timeout=600)
    if "SKIPPED: " in version:
        pytest.skip(version.split("SKIPPED: ")[1].strip())
    assert "v4l2-compliance 1.30" in version
    return DEBIAN_13


def check_ran(passed, node):
    expected = {"Cropping", "VIDIOC_G/S_CTRL", "VIDIOC_G/S/TRY_EXT_CTRLS", "VIDIOC_QUERY_EXT_CTRL/QUERYMENU",
                "VIDIOC_(UN)SUBSCRIBE_EVENT/DQEVENT", "VIDIOC_G/S_JPEGCOMP", "VIDIOC_G/S_PARM", "VIDIOC_G/S_PRIORITY",
                "VIDIOC_DBG_G/S_REGISTER", "VIDIOC_LOG_STATUS", "VIDIOC_REQBUFS/CREATE_BUFS/QUERYBUF", "Scaling",
                "blocking wait", "MMAP (no poll)", "MMAP (select)", "MMAP (epoll)"}
    if node == "video":
        expected |= {"USERPTR (no poll)", "USERPTR (select)", "read/write"}
    assert expected - passed == set()


@pytest.mark.vm
@pytest.mark.core
def test_the_cuse_node_is_clean_with_no_option_and_no_wrapper(daemon, tool):
    passed, objections, output = verdict(tool, "-d", daemon("--simulate", "sn9c103+ov7630").camera.video)
    assert objections == set() and "Failed: 0" in output
    assert {"Cropping", "Scaling"} <= passed


@pytest.mark.both
def test_streaming_is_clean(daemon, tool):
    video = daemon("--simulate", "sn9c103+ov7630", *harness.SCENE_OPTIONS).camera.video
    passed, objections, _ = verdict("sn9c-run", tool, "-d", video, "-s10")
    assert objections == set()
    check_ran(passed, "video")


@pytest.mark.extra
def test_streaming_the_largest_picture_is_clean(daemon):
    """The tool also asks for buffers of twice its size."""
    video = daemon("--simulate", "sn9c201+ov9650", *harness.SCENE_OPTIONS).camera.video
    largest = "width=1280,height=1024,pixelformat=RGB3"
    assert "1280/1024" in run("sn9c-run", "v4l2-ctl", "-d", video, "--set-fmt-video", largest, "--get-fmt-video")
    passed, objections, _ = verdict("sn9c-run", "v4l2-compliance", "-d", video, "-s3")
    assert objections == set()
    check_ran(passed, "video")


@pytest.mark.extra
@pytest.mark.parametrize("model", [pytest.param("sn9c103+ov7630", marks=pytest.mark.both), "sn9c120+ov7660"])
def test_streaming_in_all_formats_is_clean(daemon, tool, model):
    video = daemon("--simulate", model, *harness.SCENE_OPTIONS).camera.video
    _, objections, output = verdict("sn9c-run", tool, "-d", video, "-f1")
    assert objections == set()
    assert len(re.findall(r"Stride \d+, Field None: OK", output)) >= 40


@pytest.mark.extra
@pytest.mark.parametrize("model, options, expected", [
    ("sn9c102+pas106b", [], {CROP_RULE, "test Cropping: FAIL"}), ("stv0672+vv6410", RANGE, set())])
def test_the_mmap_node_meets_only_the_crop_rule_and_only_with_a_menu(simulate, model, options, expected):
    mmap = simulate(model, *options).camera.mmap
    _, objections, output = verdict("sn9c-run", "v4l2-compliance", "-d", mmap, "-s5", "-f1")
    assert objections == expected
    assert len(re.findall(r"Stride \d+, Field None: OK", output)) >= 70


def test_the_mmap_node_needs_only_the_view(programs):
    script = "v4l2-compliance -d $SN9C_VIDEO_MMAP -s5"
    passed, objections, _ = verdict("sn9c-cuse", "--simulate", "sn9c102+ov7630", *RANGE, "--", "sh", "-c", script)
    assert objections == set()
    check_ran(passed, "mmap")


def check_pipeline(simulate, tool, model, *arguments):
    passed, objections, output = verdict("sn9c-run", tool, "-m", simulate(model).camera.media, *arguments)
    assert objections == INTERVAL_RULE | (UNASKED if tool == DEBIAN_13 else set())
    assert re.search(r"Grand Total.* Failed: 1,", output), re.findall(r".*(?:Total|FAIL|fail:).*", output)
    assert len(re.findall(r"Sub-Device ioctls \((?:Sink|Source) Pad \d\)", output)) == 5
    assert len(re.findall(r"test (?:Try|Active) VIDIOC_SUBDEV_G/S_FMT: OK$", output, re.M)) == 10
    assert len(re.findall(r"test (?:Try|Active) VIDIOC_SUBDEV_G/S_SELECTION/CROP: OK$", output, re.M)) == 8
    assert {"MEDIA_IOC_G_TOPOLOGY", "MEDIA_IOC_SETUP_LINK", "Cropping"} <= passed
    assert "VIDIOC_SUBDEV_G/S_FRAME_INTERVAL" in {name.removeprefix("Active ") for name in passed}


@pytest.mark.vm
def test_the_pipeline_is_clean_on_cuse(simulate, tool):
    check_pipeline(simulate, tool, "sn9c105+ov7630")


@pytest.mark.parametrize("model", [] if harness.IN_VM else harness.each_model())
def test_every_model_is_clean(simulate, model):
    check_pipeline(simulate, "v4l2-compliance", model, "-s3")


@pytest.mark.extra
@pytest.mark.parametrize("usb_id", [] if harness.IN_VM else sorted(kernel.cameras().keys() - kernel.models().keys()))
def test_every_other_usb_id_is_clean(simulate, usb_id):
    """It has the pair of some model, for which the tool has streamed."""
    check_pipeline(simulate, "v4l2-compliance", usb_id)


@pytest.mark.extra
@pytest.mark.parametrize("tool", ["1.30"], indirect=True)
@pytest.mark.parametrize("model", harness.FAMILIES)
def test_every_family_is_clean_for_the_newer_tool(simulate, tool, model):
    check_pipeline(simulate, tool, model, "-s3")


@pytest.mark.vm
def test_vivid_never_has_discrete_sizes_and_a_crop_at_once(module):
    """So the kernel's own example never meets the rule: it gives up one or the other on each input."""
    module("vivid", "n_devs=1", "node_types=1")
    found = set()
    for number in range(4):
        run("v4l2-ctl", "--set-input", number)
        sizes = run("v4l2-ctl", "--list-framesizes", "YUYV").count("Discrete")
        crops = "Width" in run("v4l2-ctl", "--get-selection", "target=crop", status=None)
        found.add((sizes > 1, crops))
    assert found == {(True, False), (False, True)}
