# SPDX-License-Identifier: GPL-2.0-or-later
"""The kernel's drivers judge the simulator by their pictures, and our driver by their conversations and frames.

With SN9C_EVIDENCE=FOLDER, what the VM has collected is kept there and used again. With SN9C_CAMERAS=PATTERN,
only the models and USB IDs that match are collected, and the tests of the others are skipped.
"""
import functools
import math
import os
import pathlib
import re
import subprocess

import pytest

import comparison
import conversation
import harness
import kernel
import licences
import pictures
from conversation import Step
from harness import run
from kernel import array_of

RIG = harness.BUILD / "tests" / "rig"
CID_HFLIP, CID_VFLIP = 0x00980914, 0x00980915
JUDGED = [pytest.mark.extra, pytest.mark.slow, pytest.mark.xdist_group("kernel")]


def judged(test):
    return functools.reduce(lambda marked, mark: mark(marked), JUDGED, test)


@pytest.fixture(scope="module")
def evidence(tmp_path_factory):
    kept = os.environ.get("SN9C_EVIDENCE")
    return kernel.Evidence(pathlib.Path(kept).resolve() if kept else tmp_path_factory.mktemp("kernel"))


def view_of(model, size):
    """The part of the array that the kernel's driver shows in a size."""
    width, height = array = array_of(model)
    if array == (1280, 1024) and size != array:
        # gspca leaves the MT9M001 unskipped, and takes the first 480 lines of the 512 of the other two Microns.
        return (0, 0, 640, 480) if "mt9m001" in model else (0, 0, 1280, 960) if "mt9m" in model else (0, 32, 1280, 992)
    if re.match(licences.CPIA2, model) and size not in [(176, 144), (352, 288)]:
        shown = size if array == (352, 288) else (min(2 * size[0], width), min(2 * size[1], height))
    else:
        shown = (320, 240) if array == (352, 288) and size[0] % 160 == 0 else array
    return ((width - shown[0]) // 2, (height - shown[1]) // 2, (width + shown[0]) // 2, (height + shown[1]) // 2)


@judged
@pytest.mark.parametrize("module, count", [("gspca_sonixb", 23), ("gspca_sonixj", 38), ("gspca_sn9c20x", 37)])
def test_every_id_that_the_kernel_binds_is_driven_and_judged(evidence, module, count):
    bound = evidence.ids(module)
    assert len(bound) == count
    assert bound <= {known.usb_id for known in kernel.catalog() if known.driven and known.in_gspca}
    assert bound <= {*kernel.cameras(), *kernel.models().values()}


@judged
@pytest.mark.parametrize("name", kernel.pictured())
def test_the_kernel_sees_the_scene(evidence, name):
    """gspca_sonixj can pass on a damaged frame, so one of two must do."""
    pair, modes, libv4l = kernel.cameras()[name], evidence.frames("picture-" + name), kernel.Libv4l()
    assert len(modes) >= (3 if name in kernel.models() and "adcm1700" not in pair else 1)
    # The kernel flags this sensor's input as flipped both ways, and libv4l on a real node turns it back.
    degrees = 180 if "soi768" in pair else 0
    for mode, frames in modes.items():
        seen = [picture.rotate(degrees) for picture in filter(None, (libv4l.picture(mode, frame) for frame in frames))]
        found = [pictures.likeness(picture, view_of(pair, picture.size), array_of(pair)) for picture in seen]
        assert any(luma > 0.9 and (mode[:4] == "GREY" or min(colour) > 0.75) for luma, *colour in found), (mode, found)


def our_gain(pair, factor):
    """gspca_sn9c20x counts every sensor's gain in quarters. Our control follows the sensor's own law."""
    if "hv7131r" in pair:
        return int(16 * (factor - 0.5))
    if "mt9" in pair:
        return int(16 * (factor - 1))
    doublings = int(math.log2(factor))
    return int(16 * (doublings + factor / 2 ** doublings - 1))


def command_for(mark, model, pair, patch):
    kind, *details = mark.split()
    if kind == "probe":
        return f"probe {model} {patch}"
    if kind == "start":
        size = kernel.size_of(details[0])
        left, top, right, bottom = view_of(pair, size)
        return f"start {details[0][:4]} {size[0]} {size[1]} {left} {top} {right - left} {bottom - top}"
    if kind == "control":
        control, which, value = details
        # The bridge has a gain too, but gspca's is the sensor's.
        sensors = licences.CONTROL_NAMES.get(int(control)) == "gain"
        node = "bridge" if re.match(f"{licences.JPEG}|{licences.SN9C20X}", pair) and not sensors else "video"
        if sensors and re.match(licences.SN9C20X, pair):
            value = our_gain(pair, 1 + int(value) / 4)
        if any(re.match(cases, pair) for cases, _ in licences.SWAPPED_FLIPS):
            control = {CID_HFLIP: CID_VFLIP, CID_VFLIP: CID_HFLIP}.get(int(control), control)
        if comparison.is_own_control(pair, int(control)):
            value = which.replace("middle", "default")
        return f"control {node} {control} {value}"
    return kind


def our_phases(model, pair, marks, patch="/dev/null"):
    """Has our driver do what the marks say."""
    script = [command for mark in marks for command in ("mark " + mark, command_for(mark, model, pair, patch))]
    return conversation.phases(run(RIG / "converse", *script).splitlines())


def both_sides(evidence, name):
    pair = kernel.cameras()[name]
    theirs = comparison.comparable(pair, evidence.phases(name))
    return pair, theirs, our_phases(name, pair, [mark for mark, _ in theirs], evidence.patch)


@judged
@pytest.mark.parametrize("name", kernel.cameras())
def test_our_conversation_is_the_kernels(evidence, name):
    pair, theirs, ours = both_sides(evidence, name)
    assert {mark.split()[0] for mark, _ in theirs} >= {"probe", "start", "control", "stop"}
    assert "\n".join(comparison.differences(pair, theirs, ours)) == ""


def without(pattern):
    return lambda steps: [step for step in steps if not re.fullmatch(pattern, str(step))]


def with_framing(old, new):
    def change(step):
        return step._replace(how=step.how._replace(manner=step.how.manner.replace(old, new)))
    return lambda steps: [change(step) if step.name.startswith("sensor") else step for step in steps]


def with_tables_swapped(steps):
    def moved(step):
        return step._replace(name=f"bridge.{int(step.name[7:], 16) ^ 0x40:x}")
    return [moved(step) if re.fullmatch(r"bridge\.1..", step.name) else step for step in steps]


def with_one_matrix(steps):
    matrix = [index for index, step in enumerate(steps) if re.fullmatch(r"bridge\.(8[4-9a-f]|9[0-8])", step.name)]
    return [step for index, step in enumerate(steps) if index not in matrix[:-21]]


def with_video_first(steps):
    return sorted(steps, key=lambda step: step.name != "URB")


# The model, the phase, what is done to our steps in it, and the kind of complaint that this must bring.
MUTATIONS = {
    "no reset": ("sn9c120+ov7660", "start", without("sensor reset=.*"), "order"),
    "no delay after the reset": ("sn9c120+ov7660", "start", without("wait=14"), "delay"),
    "quantisers swapped": ("sn9c120+ov7660", "start", with_tables_swapped, "order"),
    "wrong I2C speed": ("sn9c120+ov7660", "start", with_framing("400", "100"), "framing"),
    "wrong trailer": ("sn9c102+hv7131d", "start", with_framing("trailer 17", "trailer 10"), "framing"),
    "one matrix write": ("sn9c120+ov7660", "start", with_one_matrix, "order"),
    "no wait before the video": ("sn9c103+ov7630", "start", without("wait=14"), "delay"),
    "no polling": ("sn9c103+ov7630", "start", without("serial status"), "polling"),
    "URBs too early": ("sn9c103+ov7630", "start", with_video_first, "order"),
    "no commit": ("sn9c102+pas202b", "control", without("sensor.11=01"), "commit"),
    "a control that writes nothing": ("sn9c120+ov7660", "control", without(r"bridge\.99=.*"), "value"),
    "the sensor left running": ("sn9c120+hv7131r", "stop", without("sensor.02=09"), "order"),
    "no clock pulse": ("sn9c120+hv7131r", "probe", without("bridge.f1=01"), "order"),
    "no choice of the block": ("sn9c120+adcm1700", "start", without("sensor.fe=10"), "order"),
    "a lamp that stays dark": ("sn9c120+adcm1700", "control", without("bridge.02=64"), "value"),
    "no delay after an SN9C201's reset": ("sn9c201+ov9650", "probe", without("wait=c8"), "delay"),
    "no choice of the page": ("sn9c201+mt9m111", "start", without("sensor.f0=02"), "order"),
    "the LED not inverted": ("sn9c201+soi968", "probe", without("bridge.1006=00"), "order"),
    "quantisers loaded in mid-transfer": ("sn9c201+ov9650", "control", without("bridge.1061=01"), "order"),
    "a flip that swaps the colours": ("sn9c201+ov7660", "control", without("bridge.1182=02"), "value"),
    "no hue of 90 degrees": ("sn9c201+ov9650", "control", without("bridge.10e7=c2"), "value"),
    "a gain that stays": ("sn9c201+mt9m001", "control", without("sensor.35=.*"), "value"),
    "a mask request": ("qx5", "start", lambda steps: [step._replace(how="mask") if step.name == "vc.c0" else step
                                                      for step in steps], "order"),
    "no pause for the patch": ("stv0672+vv6500", "start", without("wait=64"), "delay"),
    "the endpoint left open": ("qx5", "stop", without(r"vc\.a9=.*"), "order"),
}


@judged
@pytest.mark.parametrize("model, phase, mutate, complaint", MUTATIONS.values(), ids=MUTATIONS)
def test_the_comparison_notices(evidence, model, phase, mutate, complaint):
    pair, theirs, ours = both_sides(evidence, model)
    mutated = [(mark, mutate(steps) if mark.startswith(phase) else steps) for mark, steps in ours]
    assert any(f": {complaint}: " in text for text in comparison.differences(pair, theirs, mutated))


@judged
def test_libusb_submits_urbs_in_the_kernels_order(evidence):
    """On EHCI, the button's URB would take room from the video if it came first."""
    def around_the_stream(phases):
        steps = [step for _, steps in phases for step in steps if step.name in ("alternate", "URB")]
        steps = steps[next(index for index, step in enumerate(steps) if step.name == "alternate" and step.value):]
        stop = steps.index(Step("alternate", 0))
        return list(dict.fromkeys(steps[1:stop])), steps[stop + 1]

    video, button = Step("URB", 0x81), Step("URB", 0x83)
    theirs = around_the_stream(evidence.phases("sn9c102+ov7630"))
    assert around_the_stream(evidence.phases("ours")) == theirs == ([video, button], button)


def bands_of(picture):
    small = picture.convert("L").resize((32, 24), pictures.Image.BOX)
    return [small.crop((0, top, 32, top + 4)) for top in range(0, 24, 4)]


@functools.cache
def bands_of_the_scene():
    return bands_of(pictures.Image.open(harness.SCENE))


def is_good(picture):
    """It shows the scene from top to bottom."""
    return min(map(pictures.correlation, bands_of(picture), bands_of_the_scene())) > 0.8


@judged
@pytest.mark.parametrize("mix", kernel.mixes(), ids=lambda mix: " ".join([mix.model, mix.mode, *mix.faults]))
def test_we_deliver_as_many_good_frames_as_the_kernel(evidence, mix):
    libv4l = kernel.Libv4l()
    theirs = [libv4l.picture(mix.mode, frame) for frame in evidence.frames(mix.name)[mix.mode]]
    if re.match(licences.JPEG + ".ov7630", mix.model):
        # Linux 6.1 does not write the flip control at the start, and so shows this sensor upside down.
        theirs = [picture and picture.transpose(pictures.Image.FLIP_TOP_BOTTOM) for picture in theirs]

    size = kernel.size_of(mix.mode)
    words = [RIG / "watch", mix.model, harness.SCENE, *size, kernel.length_of(mix), mix.light, *mix.faults]
    done = subprocess.run(list(map(str, words)), capture_output=True, timeout=10 * harness.PATIENCE)
    assert done.returncode == 0, done.stderr
    waited, data = done.stdout.split(b"\n", 1)
    length = 3 * size[0] * size[1]
    ours = [pictures.from_bytes(data[start:start + length], size) for start in range(0, len(data), length)]

    good = [sum(map(is_good, filter(None, side))) for side in (theirs, ours)]
    print(f"good frames: the kernel {good[0]} of {len(theirs)}, we {good[1]} of {len(ours)} after {int(waited)} ms")
    assert good[0] >= 10, "the kernel's driver shows no picture, so this mix judges nothing"
    assert good[1] >= 0.95 * good[0]
    assert int(waited) < kernel.delay_of(mix) + 1500


@judged
@pytest.mark.parametrize("mix", [mix for mix in kernel.mixes() if re.match(licences.SN9C20X + ".(ov|hv)", mix.model)],
                         ids=lambda mix: f"{mix.model} {mix.mode}")
def test_the_kernels_auto_exposure_settles_on_the_simulated_luma_sums(evidence, mix):
    """gspca_sn9c20x aims for 80 to 130, and starts far below that."""
    first, *_, last = evidence.frames(mix.name)[mix.mode]
    levels = [pictures.ImageStat.Stat(kernel.Libv4l().picture(mix.mode, frame).convert("L")).mean[0]
              for frame in (first, last)]
    assert levels[0] < 75 < levels[1] < 135


def test_our_start_differs_from_a_real_windows_trace_only_where_gspcas_does():
    trace = harness.SHARED / "captures" / "sn9c103-608f-windows-init.txt"
    if not trace.exists():
        pytest.skip("the trace is not there")
    writes = re.findall(r"^W (.*)", trace.read_text(), re.M)
    ((_, theirs),) = conversation.phases(["mark start", *("control 41 8 " + write for write in writes)])
    _, (_, ours) = our_phases("sn9c103+ov7630", "sn9c103+ov7630", ["probe", "start S910-320x240"])

    def first_writes(steps):
        steps = [step for step in steps if step.is_write or step.name == "sensor reset"]
        return steps[:2], next(step for step in steps if step.name.startswith("sensor"))
    assert first_writes(ours) == first_writes(theirs)

    real, made = comparison.apply({}, theirs), comparison.apply({}, ours)
    exposure_gain_and_mains = {"sensor.00", "sensor.10", "sensor.2b"}
    # test_our_conversation_is_the_kernels holds these to gspca's values.
    gspcas = {"bridge.04", "bridge.10", "bridge.12", "bridge.1c", "sensor.12", "sensor.13", "sensor.60", "sensor.61"}
    different = {name for name in real if made.get(name) != real[name] and not re.fullmatch(r"bridge\.0[89a-f]", name)}
    assert different == exposure_gain_and_mains | gspcas
