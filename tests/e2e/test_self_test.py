# SPDX-License-Identifier: GPL-2.0-or-later
"""sn9c-cuse --self-test, as the first owner of a camera runs it."""
import os
import pathlib
import re
import signal
import tarfile

import pytest
from PIL import Image

import harness
import pictures
import v4l2
from harness import run

pytestmark = pytest.mark.slow

BAYER, UNKNOWN_SENSOR = "sn9c103+ov7630", "0c45:613a+ov7670"
# The first picture of a contact sheet, and the room that each takes.
FIRST, CELL = (4, 18, 196, 162), (200, 166)


def self_test(*arguments, status=0, **options):
    return run("sn9c-cuse", "--self-test", *arguments, status=status, timeout=5 * harness.PATIENCE, **options)


def archives():
    return list(pathlib.Path().glob("*.tar.gz"))


def unpacked():
    (path,) = archives()
    with tarfile.open(path) as archive:
        archive.extractall()
    return pathlib.Path(path.name.removesuffix(".tar.gz"))


def checked(output, kind):
    return re.findall(rf"^\[ *\d+/\d+\] \w+ +{kind} (.*?): ", output, re.M)


@pytest.mark.parametrize("model", harness.FAMILIES)
def test_a_working_camera_is_tried_whole_and_its_archive_replays(simulate, daemon, model):
    output = self_test("--simulate", model, *harness.SCENE_OPTIONS)
    assert re.match("This test takes pictures, and they are included", output)
    assert "This camera works: " in output and archives()[0].name in output
    assert len(re.findall(r"[\d.]+ of [\d.]+ fps, brightness \d+, \d+ refused", output)) == \
        len(checked(output, "size") + checked(output, "format"))
    assert re.search(r"ok +control Gamma: brightness \d+ to \d+", output)

    running = simulate(model)
    listing = run("sn9c-run", "v4l2-ctl", "-d", running.camera.mmap, "--list-formats-ext", "--list-ctrls")
    running.stop()
    assert set(checked(output, "size")) == set(re.findall(r"Size: Discrete (\S+)", listing))
    assert checked(output, "format") == re.findall(r"\[\d+\]: '(\w+)'", listing)
    assert len(checked(output, "control")) == len(re.findall(r" 0x[0-9a-f]{8} \(", listing))

    folder = unpacked()
    assert re.sub(r"(?m)^sn9c-cuse: .*\n", "", output).startswith((folder / "report.txt").read_text())
    assert "For a bug report:" in (folder / "doctor.txt").read_text()
    assert (folder / "sim-1/descriptors.txt").read_text().startswith("12 01 ")
    sheet = Image.open(folder / "sim-1/contact-sheet.jpg")
    assert sheet.height == CELL[1] * -(-int(re.findall(r"#(\d+)", output)[-1]) // 8)
    pictures.check(sheet.crop(FIRST))

    recording = folder / "sim-1/recording.pcap"
    assert recording.stat().st_size < 10 << 20
    with v4l2.Node(daemon("--replay", recording).camera.video) as node:
        size = node.format().width, node.format().height
        pictures.check(pictures.from_bytes(node.start().frame(6), size, "YUYV"))


@pytest.mark.extra
def test_refused_frames_are_given_with_their_reason(programs):
    output = self_test("--simulate", BAYER, "--fault", "lost-packet=3", status=1)
    assert re.search(r"FAILS size 640x480: no picture, \d+ refused \(\d+: a packet was lost", output)
    assert "This camera does not work" in output and "every frame is refused" in output
    assert (unpacked() / "sim-1/recording.pcap").stat().st_size > 100_000


@pytest.mark.extra
def test_a_camera_that_sees_nothing_is_not_said_to_work(programs):
    output = self_test("--simulate", "stv0672+vv6410", "--light", 0, status=1)
    assert "they are all blank" in output and "In doubt, as the picture is dark" in output


def test_an_unknown_sensor_and_an_unplug_still_leave_an_archive(programs):
    output = self_test("--simulate", UNKNOWN_SENSOR, status=1)
    assert "This camera does not work: " in output
    assert {path.name for path in (unpacked() / "sim-1").iterdir()} == {"descriptors.txt", "recording.pcap"}

    output = self_test("--simulate", BAYER, "--fault", "unplug-streaming=500", status=1)
    assert "The camera went away" in output and len(archives()) == 2


def test_the_archive_is_private_to_the_user_behind_sudo(programs):
    self_test("--simulate", UNKNOWN_SENSOR, status=1,
              env={**os.environ, "SUDO_UID": "1234", "SUDO_GID": "1235"})
    status = archives()[0].stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (1234, 1235, 0o600)


def test_progress_shows_at_once_and_an_interrupt_keeps_nothing(programs, tmp_path):
    programs.append(running := harness.Program(["sn9c-cuse", "--self-test", "--simulate", BAYER],
                                               env={**os.environ, "TMPDIR": tmp_path}))
    running.wait_for("size 640x480")
    running.expected = 1
    running.signal(signal.SIGINT)
    running.process.wait(harness.PATIENCE)
    assert "interrupted" in running.log and os.listdir() == []


@pytest.mark.parametrize("arguments", [["--", "true"], ["--record", "camera.pcap"]], ids=["command", "record"])
def test_what_it_would_ignore_is_refused(programs, arguments):
    assert "--self-test" in self_test("--simulate", BAYER, *arguments, status=2)


@pytest.mark.vm
@pytest.mark.core
def test_no_camera_or_a_busy_one_gets_advice(daemon, plug):
    assert re.search("no supported camera is plugged in; plug it in", self_test(status=1))
    plug(BAYER)
    daemon()
    assert re.search("is busy: sn9c-cuse serves it; .*systemctl stop sn9c-cuse", self_test(status=1))
    assert archives() == []


@pytest.mark.vm
def test_a_camera_is_borrowed_from_the_kernel_unless_it_is_in_use(module, plug):
    module("gspca_sonixb")
    simulator = plug("sn9c102+tas5110d")
    harness.until(lambda: os.path.exists("/dev/video0"), "gspca's node")
    with open("/dev/video0", "rb", 0):
        assert re.search(rf"is busy: \S+\[{os.getpid()}\] has it open", self_test(status=1))
    output = self_test(status=None)
    assert re.search(r"size 352x288: [\d.]+ of", output) and len(archives()) == 1, output
    harness.until(lambda: os.path.exists("/dev/video0"), "gspca's node")
    simulator.stop()
