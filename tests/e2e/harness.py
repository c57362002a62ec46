# SPDX-License-Identifier: GPL-2.0-or-later
"""Starting our programs and other people's, and reading what they say."""
import collections
import grp
import importlib.util
import json
import os
import pathlib
import pickle
import re
import shutil
import signal
import subprocess
import tempfile
import time

import pytest

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("SN9C_BUILD", SOURCE / "build")).resolve()
SHARED = SOURCE.parent / "shared"
IN_VM = "SN9C_IN_VM" in os.environ

PHOTOGRAPH = SHARED / "scenes" / "kodim23.ppm"
SCENE = PHOTOGRAPH if PHOTOGRAPH.exists() else SOURCE / "docs" / "test-chart.jpg"
SCENE_OPTIONS = ["--scene", str(SCENE)]

# Only so that a hang ends. No test passes or fails on speed.
PATIENCE = int(os.environ.get("SN9C_PATIENCE", 90))
NOBODY = 65534
# One model of each family: Bayer, JPEG, high speed and CPiA2.
FAMILIES = ["sn9c103+ov7630", "sn9c120+ov7660", "sn9c201+ov7660", "stv0672+vv6410"]

os.environ["PATH"] = f"{BUILD}:{os.environ['PATH']}:/usr/sbin:/sbin"
os.environ["LSAN_OPTIONS"] = f"suppressions={SOURCE}/tests/e2e/leaks.txt:print_suppressions=0"

Camera = collections.namedtuple("Camera", "port mmap video media sensor bridge scaler")
ANNOUNCEMENT = (r"(\S+): \S+ camera .*\n.* (\S+) is for ffmpeg.*\n.* (\S+) is for .*\n"
                r".* (\S+) is for media-ctl; sensor (\S+), bridge (\S+), scaler (\S+)\n")


def run(*words, status=0, timeout=PATIENCE, **options):
    """Returns what the command printed on stdout and stderr."""
    done = subprocess.run([str(word) for word in words], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", timeout=timeout, **options)
    assert status is None or done.returncode == status, done.stdout[-6000:]
    return done.stdout


def until(condition, what="the condition", patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return result


def need(*tools):
    for tool in tools:
        if not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")


def need_opencv():
    if not importlib.util.find_spec("cv2"):
        pytest.skip("python3-opencv is not installed")


def as_user(home):
    """The options that start a program as an ordinary user in the group video."""
    return {"cwd": home, "user": NOBODY, "group": NOBODY, "extra_groups": ["video"],
            "env": {"PATH": os.environ["PATH"], "HOME": home, "TMPDIR": home, "XDG_RUNTIME_DIR": home}}


def gstreamer_with(folder, *names):
    """The environment in which GStreamer has only these plugins. It would load every one to make its registry."""
    folder.mkdir()
    for name in ["coreelements", *names]:
        found = list(pathlib.Path("/usr/lib").glob(f"*/gstreamer-1.0/libgst{name}.so"))
        if not found:
            pytest.skip(f"GStreamer's plugin {name} is not installed")
        (folder / found[0].name).symlink_to(found[0])
    return {"GST_PLUGIN_SYSTEM_PATH": str(folder), "GST_REGISTRY_FORK": "no"}


def build_options():
    options = json.loads((BUILD / "meson-info" / "intro-buildoptions.json").read_text())
    return {option["name"]: option["value"] for option in options}


def models():
    return [line.split()[0] for line in run("sn9c-cuse", "--list-models").splitlines()]


def each_model(names=None):
    """Parameters for a test of every model, or of these. Plain scripts/test runs only those in FAMILIES."""
    return [pytest.param(name, marks=[] if name in FAMILIES else [pytest.mark.extra])
            for name in (models() if names is None else names)]


def mounts():
    lines = pathlib.Path("/proc/thread-self/mountinfo").read_text().splitlines()
    return [line.split()[4] for line in lines if "fuse.sn9c-cuse" in line]


def leftovers():
    """Whatever of a daemon's is on the machine."""
    nodes = [name for name in os.listdir("/dev") if re.match(r"video|v4l|media", name)]
    return nodes + mounts() + [path for path in ["/run/sn9c-cuse"] if os.path.exists(path)]


def attributes(node):
    return pathlib.Path("/run/sn9c-cuse/class/video4linux") / os.path.basename(node)


class Child:
    """Runs a function in a process of its own, as an ordinary user if groups are given."""

    def __init__(self, function, groups=None):
        self.pipe, writer = os.pipe()
        self.pid = os.fork()
        if self.pid:
            os.close(writer)
            return
        try:
            if groups is not None:
                os.setgroups([grp.getgrnam(name).gr_gid for name in groups])
                os.setresgid(NOBODY, NOBODY, NOBODY)
                os.setresuid(NOBODY, NOBODY, NOBODY)
            result = function()
        except BaseException as error:
            result = RuntimeError(repr(error))
        os.write(writer, pickle.dumps(result))
        os._exit(0)

    def is_blocked(self):
        """Whether it sleeps in a system call that waits for the daemon."""
        return "request_wait_answer" in pathlib.Path(f"/proc/{self.pid}/wchan").read_text()

    def wait_until_blocked(self):
        def stays():
            return all(self.is_blocked() and not time.sleep(0.05) for _ in range(6))
        until(stays, "the child to block")

    def result(self):
        with os.fdopen(self.pipe, "rb") as pipe:
            data = pipe.read()
        os.waitpid(self.pid, 0)
        result = pickle.loads(data) if data else None
        if isinstance(result, RuntimeError):
            raise result
        return result

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)
        self.result()


class Program:
    """Runs until it is stopped."""

    def __init__(self, words, **options):
        self.output = tempfile.NamedTemporaryFile("a")
        self.process = subprocess.Popen([str(word) for word in words], stdin=subprocess.DEVNULL,
                                        stdout=self.output, stderr=self.output, **options)
        self.pid = self.process.pid
        self.expected = 0

    @property
    def log(self):
        return pathlib.Path(self.output.name).read_text(errors="replace")

    def wait_for(self, pattern, count=1):
        def enough():
            ended = self.process.poll() is not None
            found = len(re.findall(pattern, self.log, re.MULTILINE)) >= count
            assert found or not ended, self.log[-6000:]
            return found
        try:
            until(enough, pattern)
        except AssertionError:
            print(self.log[-6000:], run("dmesg")[-9000:] if IN_VM else "")
            raise

    def signal(self, number):
        self.process.send_signal(number)

    def kill(self):
        self.expected = -signal.SIGKILL
        self.process.kill()
        self.process.wait(PATIENCE)

    def stop(self):
        assert not self.finish()

    def finish(self):
        """Returns a complaint, or nothing."""
        self.process.terminate()
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
        if self.expected not in (None, status) or re.search("Sanitizer|runtime error", self.log):
            return f"{self.process.args[0]} ended with {status}:\n{self.log[-12000:]}"
        return None


class Daemon(Program):
    def __init__(self, arguments, prefix=(), **options):
        super().__init__([*prefix, "sn9c-cuse", *arguments], **options)

    @property
    def cameras(self):
        """One for each time that a camera came."""
        return [Camera(*fields) for fields in re.findall(ANNOUNCEMENT, self.log)]

    @property
    def camera(self):
        return self.cameras[0]

    def wait_for_cameras(self, count):
        self.wait_for(" is for media-ctl", count)
        return self

    @property
    def webcams(self):
        """One for each time that a webcam node came."""
        return re.findall(r"(\S+) is the webcam node", self.log)

    def wait_for_webcams(self, count):
        self.wait_for("webcam node(?:, for|: )", count)
        assert "no webcam node" not in self.log, self.log[-6000:]
        return self

    def usage(self):
        status = pathlib.Path(f"/proc/{self.pid}/status").read_text()
        fields = {name: int(re.search(name + r":\s*(\d+)", status)[1]) for name in ("RssAnon", "Threads")}
        return {"descriptors": len(os.listdir(f"/proc/{self.pid}/fd")), "mounts": len(mounts()), **fields}
