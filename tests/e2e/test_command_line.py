# SPDX-License-Identifier: GPL-2.0-or-later
import os
import re
import signal

import pytest

import harness
from harness import run

SIMULATE = ["sn9c-cuse", "--simulate", "sn9c103+ov7630"]


def one_line(output, *parts):
    assert len(output.splitlines()) == 1, output
    assert all(part in output for part in parts), output


@pytest.mark.parametrize("arguments, parts", [
    (["--frobnicate"], ["--frobnicate", "--help"]),
    (["stray"], ["stray", "--help"]),
    (["--simulate", "sn9c999+x"], ["sn9c999+x", "--list-models"]),
    (["--simulate", "qx5", "--scene", "/nowhere.ppm"], ["/nowhere.ppm", "PPM"]),
    (["--simulate", "qx5", "--scene", "/etc/passwd"], ["/etc/passwd", "PPM"]),
    (["--simulate", "qx5", "--fault", "gremlin"], ["gremlin", "lost-packet"]),
    (["--simulate", "a\nb"], ["a\\x0ab"]),
    (["--debug", "4"], ["--debug", "0 to 3"]),
    (["--video-nr", "1,x"], ["--video-nr", "-1 to 255"]),
    (["--crop-policy", "other"], ["reset-scale", "keep-scale"]),
    (["--force-model", "sn9c102+ov7660"], ["ov7660", "SN9C102", "--list-models"]),
    (["--scene", "x.ppm"], ["--simulate"]),
    (["--config", "/nowhere.conf"], ["/nowhere.conf"]),
    (["--"], ["no command"]),
])
def test_bad_input_gets_one_line_with_cause_and_remedy(arguments, parts):
    output = run("sh", "-c", '! "$@"', "sh", "sn9c-cuse", *arguments)
    one_line(output, *parts)


def test_without_root_it_says_sudo(programs):
    program = os.open(harness.BUILD / "sn9c-cuse", os.O_RDONLY)
    output = run(f"/proc/self/fd/{program}", status=1, pass_fds=[program], user=harness.NOBODY, cwd="/")
    one_line(output, "root", "sudo")


def test_without_fuse_it_says_so(programs):
    output = run("unshare", "-m", "sh", "-c", "mount -t tmpfs tmpfs /dev && sn9c-cuse --simulate qx5", status=1)
    one_line(output, "/dev/fuse", "modprobe fuse")


@pytest.mark.both
def test_without_a_camera_it_says_so_and_waits(daemon):
    waiting = daemon(cameras=0)
    waiting.wait_for("waiting for one")
    assert waiting.process.poll() is None


def test_help_fits_a_screen_and_has_examples():
    lines = run("sn9c-cuse", "--help").splitlines()
    assert len(lines) <= 23 and max(map(len, lines)) < 80 and "Examples:" in lines


def test_the_manual_page_has_every_option():
    names = re.findall(r'^\t(?:\{ |\w+<.*>\()"([a-z-]+)"', (harness.SOURCE / "app" / "settings.cpp").read_text(), re.M)
    names += re.findall(r"--([a-z-]+)", run("sn9c-cuse", "--help"))
    assert len(set(names)) > 20
    for path in ["man/sn9c-cuse.8", "completion/sn9c-cuse"]:
        text = (harness.SOURCE / "packaging" / path).read_text().replace("\\-", "-")
        assert [name for name in names if "--" + name not in text] == []


def test_all_60_models_are_listed():
    listed = harness.models()
    assert len(set(listed)) == 60 and {"sn9c102+mi0343", "sn9c120+mi0360", "stv0676+vv6500", "qx5"} <= set(listed)


@pytest.mark.both
def test_a_command_gets_the_paths_and_gives_the_status(programs):
    script = """for node in $SN9C_VIDEO $SN9C_VIDEO_MMAP $SN9C_MEDIA $SN9C_SUBDEV_SENSOR $SN9C_SUBDEV_BRIDGE \
                $SN9C_SUBDEV_SCALER; do stat -c '%n %U:%G %a' $node; done
                cat $SN9C_SYSFS/name; echo "preload=$LD_PRELOAD"; exit 7"""
    assert run(*SIMULATE, "--debug", "0", "--", "sh", "-c", script, status=7).splitlines() == [
        *(f"/dev/{node} root:video 660" for node in
          ["video0", "video1", "media0", "v4l-subdev0", "v4l-subdev1", "v4l-subdev2"]),
        "SN9C103+OV7630", "preload="]
    assert harness.leftovers() == []


def test_a_command_gets_back_what_the_daemon_has_changed_for_itself(programs):
    script = "umask; grep -h THP_enabled /proc/$1/status /proc/self/status"
    ours = run("sh", "-c", script, "sh", os.getpid()).split()[-1]
    output = run(*SIMULATE, "--debug", 0, "--", "sh", "-c", script.replace("$1", "$PPID"), umask=0o077)
    assert output.split() == ["0077", "THP_enabled:", "0", "THP_enabled:", ours]


def test_a_command_that_cannot_run_or_is_killed(programs):
    assert "no-such-program" in run(*SIMULATE, "--", "no-such-program", status=127)
    run(*SIMULATE, "--", "sh", "-c", "kill -9 $$", status=137)
    one_line(run("sn9c-run", status=2), "--help")


def test_a_signal_reaches_the_command(daemon):
    running = daemon(*SIMULATE[1:], "--", "sh", "-c", "trap 'exit 5' TERM; echo ready; while sleep 0.1; do :; done")
    running.wait_for("^ready")
    running.expected = 5
    running.signal(signal.SIGTERM)
    assert running.process.wait(harness.PATIENCE) == 5


def test_video_numbers_follow_the_list_and_avoid_what_is_there(programs, simulate):
    os.mknod("/dev/video0", 0o20600, os.makedev(81, 0))
    try:
        running = simulate("qx5,qx5,qx5,qx5", "--video-nr", "-1,2,-1,0")
        assert [camera.video for camera in running.cameras] == [f"/dev/video{n}" for n in (1, 2, 5, 7)]
        assert "/dev/video0 is taken" in running.log
        running.stop()
        assert harness.leftovers() == ["video0"]
    finally:
        os.unlink("/dev/video0")


def test_two_daemons_share_the_machine(simulate):
    first, second = simulate("qx5"), simulate("sn9c102+pas106b")
    assert second.camera.video == "/dev/video2"
    listing = run("sn9c-cuse", "--list")
    assert re.search(r"0553:0151 +STV0676\+VV6500 +sn9c-cuse +/dev/video0 /dev/video1 \(mmap\)", listing)
    assert "SN9C102+PAS106B" in listing
    first.stop()
    assert "PAS106B" in run("sn9c-run", "v4l2-ctl", "-d", "/dev/video2", "--info")


def test_an_unknown_sensor_is_explained_and_the_next_camera_works(simulate):
    running = simulate("0c45:613a+ov7670,sn9c102+ov7630", cameras=1)
    assert re.search(r"cannot serve 0c45:613a: .*OV7648.*OV7630 at 21: 7673", running.log)
    assert running.camera.port == "sim-2"


def test_force_model_overrides_one_camera(simulate):
    running = simulate("sn9c102+ov7630,sn9c102+ov7630", "--force-model", "sim-2=sn9c103+ov7630")
    assert re.findall(r"(\S+) camera 0c45", running.log) == ["SN9C102+OV7630", "SN9C103+OV7630"]


def test_each_family_gets_the_model_that_is_forced_for_it(simulate):
    running = simulate("sn9c102+ov7630,0c45:6248+ov7660", "--force-model", "sn9c103+ov7630",
                       "--force-model", "sn9c201+ov7660")
    assert re.findall(r"(\S+) camera 0c45", running.log) == ["SN9C103+OV7630", "SN9C201+OV7660"]


@pytest.mark.parametrize("content", [None, b"\x01", bytes(5000)], ids=["missing", "short", "long"])
def test_a_bad_patch_is_named_and_stops_only_the_stv0672(simulate, tmp_path, content):
    patch = tmp_path / "vp4.bin"
    if content:
        patch.write_bytes(content)
    running = simulate("stv0672+vv6410,qx5", "--firmware", patch, cameras=1)
    assert re.search(re.escape(str(patch)) + ".*only the STV0672", running.log)
    assert running.camera.port == "sim-2"


def test_the_65th_camera_is_refused(simulate):
    running = simulate(",".join(["sn9c102+tas5110d"] * 65), "--prerecorded", cameras=64)
    running.wait_for("sim-65: cannot serve .*64 cameras")
    assert running.usage()["Threads"] < 10


def test_doctor_covers_every_topic(programs, tmp_path):
    report = run("sn9c-cuse", "--doctor")
    for topic in ["FUSE", "CUSE", "permissions", "drivers", "firmware", "bandwidth", "For a bug report"]:
        assert topic + ":" in report
    assert "modprobe cuse" in report
    assert "adduser nobody video" in run("env", "SUDO_USER=nobody", "sn9c-cuse", "--doctor", status=1)
    assert "only the STV0672" in run("sn9c-cuse", "--doctor", "--firmware", tmp_path / "none", status=1)
