# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever befalls the daemon, the camera or a viewer, the webcam node leaves nothing hanging."""
import errno
import itertools
import os
import pathlib
import signal
import time

import pytest

import harness
import pictures
import v4l2
from harness import Child

pytestmark = pytest.mark.vm

MODEL = "sn9c102+tas5110d"
SIZE = (176, 144)


def viewer(path):
    """A process that has had a frame, and streams until it fails. Its result is the errno."""
    reader, writer = os.pipe()

    def view():
        with v4l2.Node(path) as node:
            node.set_format("YUYV", *SIZE)
            node.start(v4l2.MMAP).frame()
            os.write(writer, b"!")
            return v4l2.errno_of(node.frame, 1 << 30)

    child = Child(view)
    os.close(writer)
    with os.fdopen(reader, "rb", 0) as pipe:
        assert pipe.read(1), child.result()
    return child


def state(pid):
    return pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]


def kill(child):
    os.kill(child.pid, signal.SIGKILL)
    harness.until(lambda: state(child.pid) == "Z", "the viewer to die")
    child.result()


def check_picture(path):
    pictures.check(pictures.capture(path, SIZE, "YUYV", v4l2.MMAP))


def wait_until_unplugged():
    harness.until(lambda: not list(pathlib.Path("/sys/class/video4linux").glob("video*")), "the node to go")


def test_a_stopped_daemon_holds_up_no_viewer_and_has_its_node_back_afterwards(webcam):
    running = webcam(MODEL)
    watching = viewer("/dev/video0")
    running.signal(signal.SIGSTOP)
    try:
        harness.until(lambda: state(watching.pid) == "Z", "the viewer to end")
        # videobuf2 gives a call that was waiting another errno than one that comes later.
        assert watching.result() in (errno.ENODEV, errno.EINVAL, errno.EIO)
    finally:
        running.signal(signal.SIGCONT)
    assert running.wait_for_webcams(2).webcams == ["/dev/video0"] * 2
    check_picture("/dev/video0")


def test_no_order_of_kill_stop_unplug_and_close_leaves_a_process_behind(daemon, plug):
    """Killing the daemon ends its part, so the orders differ only in what comes before that."""
    simulator = plug(MODEL)
    others = ["stop", "unplug", "close"]
    for order in itertools.chain(*(itertools.permutations(others, count) for count in range(4))):
        running = daemon("--webcam").wait_for_webcams(1)
        watching = viewer(running.webcams[0])
        for step in order:
            if step == "close":
                kill(watching)
            elif step == "stop":
                running.signal(signal.SIGSTOP)
            else:
                simulator.signal(signal.SIGHUP)
        running.kill()
        if "close" not in order:
            kill(watching)
        wait_until_unplugged()
    daemon().stop()


def test_a_daemon_that_is_killed_while_it_sets_the_node_up_ends(daemon, plug):
    plug("qx5")
    for delay in [0, 0.01, 0.02, 0.05, 0.1]:
        running = daemon("--webcam")
        harness.until(lambda: os.path.exists("/dev/video0"), "the node")
        time.sleep(delay)
        running.kill()
        wait_until_unplugged()
    daemon().stop()


def descriptors_beside_the_nodes(running):
    """The daemon keeps five CUSE devices for each port that has had a camera.

    A simulated camera comes back on another port if a webcam node has taken its own in the meantime.
    """
    return running.usage()["descriptors"] - 5 * len({camera.port for camera in running.cameras})


def test_100_cycles_of_plug_stream_and_kill(daemon, plug):
    """Four cameras at a time. Each round kills the viewers, and every fifth the daemon under them."""
    count = 4
    simulator = plug(",".join([MODEL] * count))
    rounds = 0
    for _ in range(5):
        running = daemon("--webcam", cameras=count)
        held = []
        for turn in range(1, 6):
            paths = running.wait_for_webcams(turn * count).webcams[-count:]
            assert sorted(paths) == [f"/dev/video{2 * index}" for index in range(count)]
            held.append(descriptors_beside_the_nodes(running))
            watching = [viewer(path) for path in paths]
            if turn == 5:
                running.kill()
            for child in watching:
                kill(child)
            simulator.signal(signal.SIGHUP)
            rounds += 1
        simulator.wait_for(r"^\S+ \d+-\d+$", count * (rounds + 1))
        wait_until_unplugged()
        assert held[-1] <= held[0] + count, held

    last = daemon("--webcam", cameras=count).wait_for_webcams(count)
    check_picture(last.webcams[0])
    last.stop()
    assert harness.leftovers() == []
