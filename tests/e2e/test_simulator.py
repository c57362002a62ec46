# SPDX-License-Identifier: GPL-2.0-or-later
"""What sn9c-sim does beside being a camera."""
import os
import pathlib
import signal
import stat

import pytest

import harness
from harness import run


@pytest.mark.vm
def test_the_registers_go_to_the_file_behind_a_link_and_a_reset_reaches_the_kernel(plug):
    pathlib.Path("registers").touch()
    os.symlink("registers", "link")
    run("dmesg", "--clear")
    simulator = plug("sn9c201+ov7660", "--registers", "link", "--fault", "reset-idle=3000")
    simulator.signal(signal.SIGUSR2)
    assert "sn9c201+ov7660 led " in harness.until(pathlib.Path("registers").read_text, "the registers")
    assert os.path.islink("link")
    harness.until(lambda: "1-1: reset high-speed USB device" in run("dmesg"), "the reset")


def test_the_registers_replace_nothing_but_a_file(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    assert "needs a regular file" in run("sn9c-sim", "qx5", "--registers", pipe, status=1)
    assert stat.S_ISFIFO(pipe.stat().st_mode)
