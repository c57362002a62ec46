# SPDX-License-Identifier: GPL-2.0-or-later
"""Who may do what."""
import errno
import os
import pathlib
import re
import shutil

import pytest

import harness
import pictures
import v4l2
from harness import Child, run
from v4l2 import errno_of


@pytest.mark.both
def test_a_user_outside_the_video_group_can_open_no_node(simulate):
    camera = simulate("sn9c103+ov7630").camera
    paths = [*camera[1:], *map(str, pathlib.Path("/run/sn9c-cuse").glob("daemon-*/fs/nodes/*"))]
    assert len(paths) > 6
    assert Child(lambda: {errno_of(os.open, path, os.O_RDONLY) for path in paths}, []).result() == {errno.EACCES}


@pytest.mark.both
def test_a_member_of_the_video_group_can_capture_but_not_touch_registers(simulate):
    camera = simulate("sn9c103+ov7630").camera
    folder = harness.attributes(camera.video)

    def capture():
        with v4l2.Node(camera.video) as node:
            node.set_format("RGB3", 160, 120)
            return node.start().frame(4)
    pictures.check(pictures.from_bytes(Child(capture, ["video"]).result(), (160, 120)))

    # Root opens these, and it is the caller who counts.
    with v4l2.Node(camera.video) as node, open(folder / "val", "wb", 0) as value:
        def meddle():
            return (node.errno(v4l2.DBG_G_REGISTER, v4l2.Register()), node.errno(v4l2.DBG_S_REGISTER, v4l2.Register()),
                    errno_of(value.write, b"1"), errno_of(open, folder / "green", "w"),
                    errno_of(open, folder / "debug", "w"))
        assert Child(meddle, ["video"]).result() == (errno.EPERM, errno.EPERM, errno.EPERM, errno.EACCES, errno.EACCES)


@pytest.mark.both
@pytest.mark.slow
def test_sn9c_run_needs_no_root(simulate):
    simulate("sn9c103+ov7630")
    # The checkout may be closed to other users.
    copy = pathlib.Path("/dev/shm/sn9c")
    (copy / "cuse").mkdir(parents=True)
    for name in ["sn9c-run", "cuse/libsn9c-preload.so"]:
        shutil.copy(harness.BUILD / name, copy / name)
    try:
        output = run(copy / "sn9c-run", "sh", "-c", "id -u; v4l2-ctl --info --stream-mmap --stream-count=3",
                     user=harness.NOBODY, group=harness.NOBODY, extra_groups=["video"], cwd="/")
    finally:
        shutil.rmtree(copy)
    assert output.startswith(f"{harness.NOBODY}\n") and "Media Driver Info" in output and "<<<" in output


def test_a_caller_in_a_container_gets_everything(simulate):
    camera = simulate("sn9c103+ov7630").camera
    assert "<<<" in run("sn9c-run", "unshare", "--pid", "--fork", "v4l2-ctl", "-d", camera.video, "--list-ctrls",
                        "--stream-user", "--stream-count=3")


def test_a_caller_outside_our_pid_namespace_gets_what_needs_none_of_its_memory(daemon):
    running = daemon("--simulate", "sn9c103+ov7630", *harness.SCENE_OPTIONS,
                     prefix=["unshare", "--pid", "--fork", "--kill-child=TERM"])
    inner = int(pathlib.Path(f"/proc/{running.pid}/task/{running.pid}/children").read_text())
    with v4l2.Node(running.camera.mmap) as node:
        node.set_format("RGB3", 160, 120)
        controls = v4l2.ExtControl(v4l2.BRIGHTNESS)
        call = v4l2.ExtControls(count=1, controls=v4l2.ctypes.addressof(controls))
        assert node.errno(v4l2.G_EXT_CTRLS, call) == errno.EFAULT
        pictures.check(pictures.from_bytes(node.start(v4l2.MMAP).frame(4), (160, 120)))
    with v4l2.Node(running.camera.video) as node:
        assert errno_of(node.start, v4l2.USERPTR) == errno.EFAULT
    os.kill(inner, 15)
    running.process.wait(harness.PATIENCE)


def test_the_daemon_keeps_five_capabilities(simulate):
    running = simulate("qx5")
    kept = sum(1 << bit for bit in (0, 2, 19, 21, 27))
    for status in pathlib.Path(f"/proc/{running.pid}/task").glob("*/status"):
        masks = re.findall(r"Cap(?:Prm|Eff|Bnd):\s*(\w+)", status.read_text())
        assert [int(mask, 16) & ~kept for mask in masks] == [0, 0, 0]


def test_a_hostile_product_string_reaches_no_log_or_path_as_it_is(simulate):
    running = simulate("sn9c103+ov7630", "--fault", "hostile-product")
    assert all(line.startswith("sn9c-cuse: ") and line.isprintable() for line in running.log.splitlines())
    assert "\\x" in running.log
    links = os.listdir("/dev/v4l/by-id")
    assert len(links) == 2 and all(re.fullmatch(r"usb-[\w.:+-]+", name) for name in links)
    assert (harness.attributes(running.camera.video) / "device/product").read_text()[:-1].isprintable()
