# SPDX-License-Identifier: GPL-2.0-or-later
"""Where each test runs, and the fixtures that start our programs."""
import ctypes
import os
import pathlib
import stat
import subprocess
import tempfile

import pytest

import harness

CLONE_NEWNS = 0x20000


def pytest_addoption(parser):
    parser.addoption("--part", choices=["plain", "rest"], help="what plain scripts/test runs, or what it leaves out")


def is_plain(marks):
    return "extra" not in marks and ("core" in marks or not harness.IN_VM)


def pytest_collection_modifyitems(config, items):
    def belongs(item):
        marks = {mark.name for mark in item.iter_markers()}
        if config.getoption("part") == ("rest" if is_plain(marks) else "plain"):
            return False
        if "fuzz" in marks:
            return harness.build_options()["fuzzers"] and not harness.IN_VM
        return bool(marks & {"vm", "both"}) if harness.IN_VM else "vm" not in marks

    # A group takes minutes on one worker, so it starts first and the single tests fill the time beside it.
    items[:] = sorted(filter(belongs, items), key=lambda item: not item.get_closest_marker("xdist_group"))


@pytest.fixture(scope="session")
def machine():
    """Gives this process a /dev and a /run of its own, so that tests run side by side and leave no trace."""
    if os.geteuid() != 0 or not os.path.exists("/dev/fuse"):
        pytest.skip("this needs root and /dev/fuse")
    if harness.IN_VM:
        return
    if ctypes.CDLL(None).unshare(CLONE_NEWNS) != 0:
        pytest.skip("this needs the right to make a mount namespace")

    # Not cuse, so that results do not depend on the machine: CUSE is what the VM is for.
    devices = {name: os.stat("/dev/" + name) for name in os.listdir("/dev")
               if name in ("null", "zero", "full", "random", "urandom", "tty", "fuse")}
    subprocess.run("""mount --make-rprivate / && mount -t tmpfs -o mode=755 tmpfs /run &&
                      mount -t tmpfs -o mode=755 tmpfs /dev && mkdir -m 1777 /dev/shm &&
                      ln -s /proc/self/fd /dev/fd && ln -s fd/1 /dev/stdout && ln -s fd/2 /dev/stderr &&
                      mount --make-shared /dev && mount --make-shared /run""", shell=True, check=True)
    for name, status in devices.items():
        os.mknod("/dev/" + name, stat.S_IFCHR, status.st_rdev)
        os.chmod("/dev/" + name, 0o666)


@pytest.fixture
def programs(machine, tmp_path, monkeypatch):
    """Stops what a test has started, newest first, and fails the test if any of it ended badly."""
    monkeypatch.chdir(tmp_path)
    started = []
    yield started
    complaints = [program.finish() for program in reversed(started)]
    assert not any(complaints), complaints


@pytest.fixture
def daemon(programs):
    def start(*arguments, cameras=1, **options):
        programs.append(harness.Daemon(arguments, **options))
        return programs[-1].wait_for_cameras(cameras)
    return start


@pytest.fixture
def simulate(daemon):
    """Starts a daemon with simulated cameras that look at the scene."""
    def start(models, *arguments, cameras=None):
        count = len(models.split(",")) if cameras is None else cameras
        # The simulator shares the processors with everything else, and may be kept from making a frame.
        if not {"--frame-timeout", "--config"} & set(arguments):
            arguments = ("--frame-timeout", ",".join([str(harness.PATIENCE)] * max(count, 1)), *arguments)
        return daemon("--simulate", models, *harness.SCENE_OPTIONS, *arguments, cameras=count)
    return start


@pytest.fixture
def plug(programs):
    """Plugs simulated cameras into the VM's kernel."""
    def start(models, *arguments):
        programs.append(harness.Program(["sn9c-sim", models, *harness.SCENE_OPTIONS, *arguments]))
        programs[-1].wait_for(r"^\S+ \d+-\d+$", len(models.split(",")))
        return programs[-1]
    return start


@pytest.fixture
def webcam(plug, daemon):
    """Plugs cameras in, and serves them with webcam nodes and the default timeouts."""
    def start(models, *arguments, faults=()):
        plug(models, *faults)
        count = len(models.split(","))
        return daemon("--webcam", *arguments, cameras=count).wait_for_webcams(count)
    return start


@pytest.fixture
def module():
    """Loads kernel modules for as long as the test runs."""
    loaded = set()

    def load(name, *parameters):
        harness.run("modprobe", name, *parameters)
        loaded.add(name)
    yield load
    for name in loaded:
        harness.until(lambda: "in use" not in harness.run("rmmod", name, status=None), "rmmod")


class Udev(harness.Program):
    def settle(self):
        harness.run("udevadm", "settle")


@pytest.fixture
def udev():
    """Runs udev in the VM, without the rule that loads drivers: they would stay for the other tests."""
    harness.need("udevadm")
    os.makedirs("/run/udev/rules.d")
    os.symlink("/dev/null", "/run/udev/rules.d/80-drivers.rules")
    running = Udev(["/lib/systemd/systemd-udevd"])
    harness.until(lambda: os.path.exists("/run/udev/control"), "udev")
    yield running
    running.settle()
    running.stop()
    harness.run("rm", "-rf", "/run/udev", "/dev/v4l")


@pytest.fixture
def home(machine):
    """A folder of the ordinary user's."""
    with tempfile.TemporaryDirectory(dir="/dev/shm", ignore_cleanup_errors=True) as folder:
        os.chown(folder, harness.NOBODY, harness.NOBODY)
        yield pathlib.Path(folder)
