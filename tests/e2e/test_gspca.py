# SPDX-License-Identifier: GPL-2.0-or-later
"""The kernel's gspca drivers judge the simulator, and the registers that they leave judge our driver."""
import re

import pytest

import harness
import pictures
from harness import run

pytestmark = pytest.mark.slow

UNKNOWN_TO_GSPCA = {"sn9c102+mi0343", "sn9c103+mi0360"}
MODELS = [model for model in harness.models() if model.startswith("sn9c") and model not in UNKNOWN_TO_GSPCA]
JPEG = "sn9c1(02p|05|10|20)"
TABLE_SWITCH = 0x40

# Model and mode, register, and the reason why it may differ.
DIFFERENCES = [
    (".*", "bridge.0[89a-f]", "the I2C mailbox holds whichever command came last"),
    (JPEG + ".*", "bridge.1..", "the quantisers follow a quality that both drivers adapt while they stream"),
    (".*hv7131r.*", "sensor.2[567]", "our exposure control is a time, with a default of its own"),
    (".*mi0360.*", "sensor.09", "the same"),
    (".*pas202b .*-(160x120|320x240)", "sensor.0f", "the same"),
    (".*tas5130d1b .*-640x480", "sensor.40", "the same"),
    ("sn9c10[23].hv7131r.*", "bridge.(0[567]|1[01])", "gspca's gain is the bridge's; ours is the sensor's"),
    ("sn9c10[23].hv7131r .*-640x480", "bridge.19", "we slow the clock until VGA frames fit the bus"),
    (JPEG + ".ov76.0.*", "sensor.13", "the sensor's own auto-exposure is off, because ours runs"),
    (JPEG + ".ov7630.*", "sensor.76", "the low bits of the exposure, which is then ours to set"),
]


def writes_in(text, mark):
    """Each as the first register and then the bytes."""
    return [[int(word, 16) for word in line.split()] for line in re.findall(rf"^{mark} (.*)", text, re.M)]


def our_start(model, fourcc, size):
    """The registers while we stream, and the writes that led there."""
    controls = ["gain_automatic=0", *(["power_line_frequency=1"] if re.match(JPEG + r"\+ov", model) else [])]
    output = run(harness.BUILD / "tests" / "rig" / "stream-registers", model, fourcc, *size, *controls)
    registers = {name: int(value, 16) for name, value in re.findall(r"^(\w+\.\w+) (\w+)$", output, re.M)}
    return registers, writes_in(output, "write")


@pytest.fixture(scope="module")
def captured(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gspca")
    script = [harness.SOURCE / "tests" / "e2e" / "guest" / "gspca.sh", folder, harness.SCENE]
    output = run(*script, *MODELS, status=None, timeout=900)
    # On a busy host the emulation is so slow that gspca's transfers time out.
    for model in re.findall(r"^(\S+), mode .*timed out", output, re.M):
        run(*script, model)
    run("rmmod", "gspca_sonixb", "gspca_sonixj")
    return folder


def modes(folder):
    found = [(path, *re.split("[-x]", path.stem)) for path in sorted(folder.glob("*.registers"))]
    assert len(found) >= 3
    return [(path, fourcc, (int(width), int(height))) for path, fourcc, width, height in found]


@pytest.mark.vm
@pytest.mark.parametrize("model", MODELS)
def test_gspca_sees_the_scene(captured, model):
    array = (352, 288) if re.search("pas106|tas5110", model) else (640, 480)
    for path, _, size in modes(captured / model):
        # The VGA family's sizes are cut from the middle of a CIF sensor.
        box = (16, 24, 336, 264) if array[0] == 352 and size[0] % 160 == 0 else (0, 0, *array)
        picture = pictures.from_bytes(path.with_suffix(".rgb").read_bytes(), size)
        luma, red, blue = pictures.likeness(picture, box, array)
        assert luma > 0.9 and min(red, blue) > 0.75, path.stem


@pytest.mark.vm
@pytest.mark.parametrize("model", MODELS)
def test_our_registers_equal_gspcas(captured, model):
    for path, fourcc, size in modes(captured / model):
        theirs = {name: int(value, 16) for _, name, value in map(str.split, path.read_text().splitlines())}
        ours, _ = our_start(model, fourcc, size)
        if re.match(JPEG, model):
            # This bit flips with each new pair of quantisers.
            theirs["bridge.18"] |= TABLE_SWITCH
            ours["bridge.18"] |= TABLE_SWITCH

        excused = [register for case, register, _ in DIFFERENCES if re.fullmatch(case, f"{model} {path.stem}")]
        different = {name for name in theirs.keys() | ours.keys() if theirs.get(name) != ours.get(name)}
        assert {name for name in different if not re.fullmatch("|".join(excused), name)} == set(), path.stem


def after(writes):
    registers = {}
    for first, *data in writes:
        if first == 0x08:
            count = (data[0] >> 4 & 7) - 1
            registers |= {f"sensor.{data[2] + i:02x}": data[3 + i] for i in range(count)}
        else:
            registers |= {f"bridge.{first + i:02x}": byte for i, byte in enumerate(data) if not 8 <= first + i < 16}
    return registers


def test_our_start_differs_from_a_real_windows_trace_only_where_gspcas_does():
    trace = harness.SHARED / "captures" / "sn9c103-608f-windows-init.txt"
    if not trace.exists():
        pytest.skip("the trace is not there")
    theirs = writes_in(trace.read_text(), "W")
    _, ours = our_start("sn9c103+ov7630", "S910", (320, 240))
    assert ours[:2] == theirs[:2] and ours[3] == theirs[4]

    real, made = after(theirs), after(ours)
    exposure_gain_and_mains = {"sensor.00", "sensor.10", "sensor.2b"}
    # test_our_registers_equal_gspcas holds these to gspca's values.
    gspcas = {"bridge.04", "bridge.10", "bridge.12", "bridge.1c", "sensor.12", "sensor.13", "sensor.60",
              "sensor.61"}
    assert {name for name in real if made.get(name) != real[name]} == exposure_gain_and_mains | gspcas


def test_the_table_of_cameras_is_what_the_code_says():
    table = run(harness.BUILD / "tests" / "rig" / "camera-table")
    assert (harness.SOURCE / "docs" / "cameras.md").read_text().endswith("\n\n" + table)
