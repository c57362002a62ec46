# SPDX-License-Identifier: GPL-2.0-or-later
import errno
import lzma
import os
import pathlib

import pytest

import harness
import pictures
import v4l2
from harness import run

SIZES = [(320, 240), (160, 120)]
ISOCHRONOUS, SET_INTERFACE = 0, bytes([0x01, 0x0b])


def capture(camera, size):
    return pictures.capture(camera.video, size, count=6)


def record(simulate, model, *arguments):
    running = simulate(model, "--record", "camera.pcap", *arguments)
    for size in SIZES:
        capture(running.camera, size)
    running.stop()
    return pathlib.Path("camera.pcap")


def lengthen_first_stream(path, megabytes):
    """Repeats the video packets of a recording's first stream until they come to so much."""
    whole = path.read_bytes()
    at, video = 24, []
    while True:
        record = whole[at:at + 16 + int.from_bytes(whole[at + 8:at + 12], "little")]
        transfer_type, setup = record[16 + 9], record[16 + 40:16 + 42]
        if transfer_type == ISOCHRONOUS:
            video.append(record)
        elif video and setup == SET_INTERFACE:
            break
        at += len(record)
    once = b"".join(video)
    path.write_bytes(whole[:at] + once * (megabytes * 2**20 // len(once)) + whole[at:])


@pytest.mark.parametrize("model", ["sn9c103+pas202b", "0c45:602b", "sn9c120+ov7630", "stv0672+vv6500"])
def test_a_recording_is_served_as_the_same_camera(simulate, daemon, model):
    replay = daemon("--replay", record(simulate, model, "--record-pictures"))
    for size in reversed(SIZES):
        pictures.check(capture(replay.camera, size))


@pytest.mark.slow
def test_a_long_recording_plays_from_a_temporary_file_or_else_from_memory(simulate, daemon):
    path = record(simulate, "sn9c103+pas202b", "--record-pictures")
    lengthen_first_stream(path, 100)
    os.mkdir("roomy")
    for folder in ("roomy", "missing"):
        replay = daemon("--replay", path, "--frame-timeout", harness.PATIENCE, env={**os.environ, "TMPDIR": folder})
        for size in SIZES:
            pictures.check(capture(replay.camera, size))
        assert (replay.usage()["RssAnon"] < 40_000) == (folder == "roomy")
        assert ("stays in memory" in replay.log) == (folder == "missing")
        assert not os.listdir("roomy")
        replay.stop()


def test_a_recording_of_release_0_1_0_still_plays(daemon):
    """Of a simulated camera that looks at the test chart."""
    replay = daemon("--replay", harness.SOURCE / "tests" / "e2e" / "release-0.1.0.pcap")
    chart = pictures.Image.open(harness.SOURCE / "docs" / "test-chart.jpg")
    seen = capture(replay.camera, (160, 120))
    assert min(map(pictures.correlation, pictures.planes(seen), pictures.planes(chart))) > 0.9


@pytest.mark.parametrize("model, sizes", [
    ("sn9c102+hv7131r", [(640, 480), (320, 240)]), ("sn9c120+mi0360", [(640, 480), (160, 120)]),
    ("stv0672+vv6410", [(352, 288), (176, 144)]), ("qx5", [(640, 480), (320, 240)])])
def test_each_mode_that_release_0_1_0_recorded_still_plays(daemon, model, sizes):
    """That release sent these cameras other things than we do, and ran the first at another frame rate."""
    packed = harness.SOURCE / "tests" / "e2e" / "recordings" / f"0.1.0-{model}.pcap.xz"
    pathlib.Path("old.pcap").write_bytes(lzma.decompress(packed.read_bytes()))
    replay = daemon("--replay", "old.pcap", "--frame-timeout", harness.PATIENCE)
    chart = pictures.Image.open(harness.SOURCE / "docs" / "test-chart.jpg")
    for size in sizes:
        seen = capture(replay.camera, size)
        assert min(map(pictures.correlation, pictures.planes(seen), pictures.planes(chart))) > 0.85


def test_pictures_are_recorded_only_on_request(simulate, daemon):
    path = record(simulate, "sn9c103+ov7630")
    assert bytes.fromhex("ffff00c4c496") not in path.read_bytes()
    replay = daemon("--replay", path, "--debug", "3")
    assert v4l2.errno_of(capture, replay.camera, SIZES[0]) == errno.EIO
    assert "--record-pictures" in replay.log


@pytest.mark.slow
@pytest.mark.extra
def test_wireshark_dissects_a_recording_and_its_pcapng_plays(simulate, daemon):
    harness.need("tshark")
    path = record(simulate, "sn9c103+ov7630", "--record-pictures")
    assert "0x608f" in run("tshark", "-r", path, "-T", "fields", "-e", "usb.idProduct", "-c", 2)
    summary = run("tshark", "-r", path)
    assert "SET INTERFACE" in summary and "URB_ISOCHRONOUS in" in summary and "Malformed" not in summary

    run("tshark", "-r", path, "-F", "pcapng", "-w", "camera.pcapng")
    pictures.check(capture(daemon("--replay", "camera.pcapng").camera, SIZES[0]))


def test_a_bad_file_gets_a_message_and_an_old_one_is_kept(simulate):
    whole = record(simulate, "sn9c103+ov7630").read_bytes()
    for content, message in [(whole[:-7], "cut short"), (whole[:10], "cut short"), (b"text" * 99, "no pcap"),
                             (whole[:24], "no supported camera")]:
        pathlib.Path("bad.pcap").write_bytes(content)
        output = run("sn9c-cuse", "--replay", "bad.pcap", status=1)
        assert message in output and "bad.pcap" in output and output.count("\n") == 1

    assert "new file" in run("sn9c-cuse", "--simulate", "qx5", "--record", "camera.pcap", status=1)
    assert pathlib.Path("camera.pcap").read_bytes() == whole


def test_the_log_says_when_the_video_has_filled_the_disk(simulate):
    os.mkdir("small")
    run("mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", "small")
    try:
        running = simulate("sn9c201+ov9650", "--record", "small/camera.pcap", "--record-pictures")
        with v4l2.Node(running.camera.video) as node:
            node.set_format("YUYV", 640, 480)
            node.start().frame(40)
        running.stop()
        assert os.path.getsize("small/camera.pcap") == 2**20
        assert running.log.count("No space left on device; the recording is incomplete") == 1
    finally:
        run("umount", "--lazy", "small")
