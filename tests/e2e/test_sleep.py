# SPDX-License-Identifier: GPL-2.0-or-later
"""System sleep, as far as the kernel's test modes and USB/IP let it go."""
import errno
import os
import pathlib
import re
import select

import pytest

import harness
import pictures
import v4l2
from harness import Child, run

POWER = pathlib.Path("/sys/power")
GROUPS = pathlib.Path("/sys/fs/cgroup")
HOOK = harness.SOURCE / "packaging" / "system-sleep"


@pytest.fixture
def group():
    """A control group, with a name like those that systemd makes."""
    run("mount", "-t", "cgroup2", "cgroup2", GROUPS)
    (path := GROUPS / r"app-my\x2dviewer *.scope").mkdir()
    yield path
    (path / "cgroup.kill").write_text("1")
    harness.until(lambda: v4l2.errno_of(path.rmdir) == 0, "the group to empty")
    run("umount", GROUPS)


def sleep(depth):
    """Returns the errno, and the kernel's log."""
    run("dmesg", "--clear")
    # One device at a time, so that USB/IP's refusal ends the attempt before it reaches the VM's disks.
    (POWER / "pm_async").write_text("0")
    (POWER / "pm_test").write_text(depth)
    return v4l2.errno_of((POWER / "state").write_text, "freeze"), run("dmesg")


def watch(path, flags, group):
    """Streams, and returns a frame from after the file "awake" appears."""
    (group / "cgroup.procs").write_text("0")
    with v4l2.Node(path, flags) as node:
        def frame():
            if flags:
                select.select([node], [], [])
            return node.frame()

        node.set_format("RGB3", 160, 120)
        node.start(v4l2.MMAP)
        while not os.path.exists("awake"):
            frame()
            pathlib.Path("watching").touch()
        return [frame() for _ in range(8)][-1]


@pytest.mark.vm
@pytest.mark.parametrize("flags, depth", [(0, "devices"), (os.O_NONBLOCK, "freezer")], ids=["blocking", "polling"])
def test_the_system_can_sleep_under_a_viewer_whose_stream_then_carries_on(group, daemon, plug, flags, depth):
    plug("sn9c103+ov7630")
    # The freezer test lasts five seconds.
    camera = daemon("--frame-timeout", 4).camera
    viewer = Child(lambda: watch(camera.mmap, flags, group))
    harness.until(lambda: os.path.exists("watching"), "the first frame")

    run(HOOK, "pre")
    error, log = sleep(depth)
    run(HOOK, "post")
    if depth == "devices":
        # The camera is suspended before its host controller refuses, and is then resumed.
        assert error == errno.EBUSY and "Do not suspend" in log, log
    else:
        assert error == 0, log

    pathlib.Path("awake").touch()
    pictures.check(pictures.from_bytes(viewer.result(), (160, 120)))


@pytest.mark.vm
def test_the_hook_leaves_the_daemons_group_and_other_peoples_frozen_groups_alone(group, simulate):
    running = simulate("qx5")
    with v4l2.Node(running.camera.video):
        holder = Child(lambda: select.select([], [], []))
    (group / "cgroup.procs").write_text(str(holder.pid))

    (group / "cgroup.freeze").write_text("1")
    assert run(HOOK, "pre") + run(HOOK, "post") == ""
    assert (group / "cgroup.freeze").read_text() == "1\n"

    (group / "cgroup.freeze").write_text("0")
    (group / "cgroup.procs").write_text(str(running.pid))
    assert "may prevent sleep" in run(HOOK, "pre")
    assert (group / "cgroup.freeze").read_text() == "0\n"
    running.stop()
    holder.kill()


@pytest.mark.vm
@pytest.mark.parametrize("depth", ["freezer", "devices"])
def test_the_webcam_node_is_no_obstacle_and_comes_back(webcam, depth):
    running = webcam("sn9c103+ov7630")
    with v4l2.Node("/dev/video0") as node:
        error, log = sleep(depth)
        # sn9c-sim's camera is on the same controller, and is now the only reason for its refusal.
        assert error == 0 if depth == "freezer" else "We have 1 active connection." in log, log
        harness.until(lambda: v4l2.errno_of(node.format) == errno.ENODEV, "the old node to go")

    pictures.check(pictures.capture(running.wait_for_webcams(2).webcams[1], fourcc="YUYV", memory=v4l2.MMAP))


@pytest.mark.extra
@pytest.mark.slow
def test_the_whole_machine_sleeps_with_a_webcam_node_and_no_hook(tmp_path):
    console = run(harness.SOURCE / "scripts" / "vm", harness.SOURCE / "tests" / "e2e" / "guest" / "sleep.sh",
                  harness.SCENE, cwd=tmp_path, status=125, timeout=5 * harness.PATIENCE)
    assert re.findall(r"^slept (\w+)", console, re.M) == ["devices", "devices", "core", "core"], console[-3000:]
    frame = bytes.fromhex(re.search(r"successes 4 frame (\w+)", console)[1])
    pictures.check(pictures.from_bytes(frame, (160, 120), "YUYV"))
