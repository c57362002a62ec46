# SPDX-License-Identifier: GPL-2.0-or-later
import pytest

import harness
import v4l2
from harness import run

# What release 0.1.0 accepts. Every later release must read it to the same effect.
SAMPLE = (harness.SOURCE / "tests" / "e2e" / "sample.conf").read_text()
MEANING = """video-nr = -1,7
frame-timeout = 5,0
crop-policy = keep-scale
take-over = yes
firmware = /opt/Camera Files/vp4.bin
[camera ]
gain-automatic = 0
[camera 0c45:608f]
gain = 20
[camera sim-2]
illuminator-1 = 1
"""


def printed(tmp_path, content, *arguments, status=0):
    path = tmp_path / "sn9c.conf"
    path.write_bytes(content)
    return run("sn9c-cuse", "--config", path, "--print-config", *arguments, status=status)


@pytest.mark.parametrize("content", [
    SAMPLE.encode(),
    SAMPLE.encode("utf-8-sig"),
    SAMPLE.encode("utf-16"),
    SAMPLE.replace("\n", "\r\n").encode(),
    SAMPLE.replace("\n", " \t\n\n  ").replace(" = ", "\t=   ").encode(),
    SAMPLE.upper().replace("/OPT/CAMERA FILES/VP4.BIN", "/opt/Camera Files/vp4.bin").encode(),
    SAMPLE.rstrip().replace("frame-timeout", "frame_timeout").encode(),
], ids=["plain", "bom", "utf16", "crlf", "spaces", "upper case", "underscores"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, content):
    assert printed(tmp_path, content) == MEANING


@pytest.mark.parametrize("line, named", [
    ("debgu = 1", "debgu"), ("debug = loud", "loud"), ("debug =", "debug"), ("debug", "debug"),
    ("[kamera]", "kamera"), ("[camera]\nsparkle = 1", "sparkle"), ("[camera]\ngain = much", "much"),
    ("[camera]\nhue = -", "hue"), ("[camera]\nhue = -4294967295", "4294967295"), ("[camera front]\ngain = 1", "front"),
])
def test_a_mistake_is_named_with_its_line(tmp_path, line, named):
    output = printed(tmp_path, f"# a comment\n\n{line}\n".encode(), status=2)
    assert f"sn9c.conf:{3 + line.count(chr(10))}: " in output and named in output and output.count("\n") == 1


def test_the_command_line_wins(tmp_path):
    assert printed(tmp_path, b"debug = 3\ncompat = sn9c102\n", "--debug=1") == "compat = sn9c102\ndebug = 1\n"


def test_the_shipped_file_is_valid_with_every_example_switched_on(tmp_path):
    shipped = (harness.SOURCE / "packaging" / "sn9c-cuse.conf").read_text()
    assert printed(tmp_path, shipped.encode()) == "webcam = yes\n"
    examples = [line[1:] for line in shipped.splitlines() if line[:1] == "#" and line[1:2] not in ("", " ")]
    assert "take-over" in printed(tmp_path, "\n".join(examples).encode())


def test_controls_reach_their_cameras(simulate, tmp_path):
    (tmp_path / "c.conf").write_text(SAMPLE + "brightness = 999\n")
    running = simulate("sn9c103+ov7630,qx5,sn9c102+ov7630", "--config", "c.conf")
    first, microscope, third = (v4l2.Node(camera.video) for camera in running.cameras)
    assert (first.control(v4l2.AUTOGAIN), first.control(v4l2.GAIN)) == (0, 20)
    assert (third.control(v4l2.AUTOGAIN), third.control(v4l2.GAIN)) == (0, 31)
    assert microscope.control(v4l2.ILLUMINATORS_1) == 1 and running.cameras[1].video == "/dev/video7"
    assert f"c.conf:{SAMPLE.count(chr(10)) + 1}: Brightness is left as it is" in running.log
    assert [(harness.attributes(c.video) / "frame_timeout").read_text() for c in running.cameras] == \
        ["5\n", "0\n", "2\n"]


def test_a_control_can_start_below_zero(simulate, tmp_path):
    (tmp_path / "c.conf").write_text("[camera]\nhue = -30\n")
    video = simulate("sn9c201+ov7660", "--config", "c.conf").camera.video
    assert run("sn9c-run", "v4l2-ctl", "-d", video, "-C", "hue") == "hue: -30\n"


@pytest.mark.parametrize("name, word, value", [
    ("auto-exposure", "yes", 3), ("auto-exposure", "off", 1), ("auto-exposure", "1", 1),
    ("led-mode", "on", 2), ("led-mode", "no", 0),
])
def test_a_word_switches_a_menu_on_or_off(tmp_path, name, word, value):
    assert printed(tmp_path, f"[camera]\n{name} = {word}\n".encode()) == f"[camera ]\n{name} = {value}\n"


def test_an_item_that_a_menu_lacks_is_left_out(simulate, tmp_path):
    (tmp_path / "c.conf").write_text("[camera]\nled_mode = 1\n")
    running = simulate("0c45:6242", "--config", "c.conf")
    assert run("sn9c-run", "v4l2-ctl", "-d", running.camera.video, "-C", "led_mode").startswith("led_mode: 0")
    assert "c.conf:2: LED Mode is left as it is" in running.log
