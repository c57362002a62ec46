# SPDX-License-Identifier: GPL-2.0-or-later
"""What the kernel's drivers do with our simulated cameras. One run of the VM collects all of it."""
import collections
import ctypes
import functools
import json
import os
import random
import re
import struct

import pytest

import conversation
import harness
import pictures
from licences import CPIA2, SN9C20X
from harness import run

UNKNOWN_TO_THE_KERNEL = {"sn9c102+mi0343", "sn9c103+mi0360"}
# gspca's probe finds this sensor behind an MI-0360's ID too, and there the power-down pin is not inverted.
OTHER_SENSORS = {"0c45:6130+mi0360b": "sn9c120+mi0360b"}
# This ID does not tell its sensor. The simulated one is an MT9V112 at its second address.
OTHER_SENSORS |= {"0c45:62b0": "sn9c202+mt9v112"}
SXGA = SN9C20X + ".(mt9m|ov9650|soi968)"
CID_TORCH, CID_JPEG_QUALITY = 0x009c0901, 0x009d0903

# A load address and code. The real patch has as many bytes, but may not be passed on.
PATCH = bytes([0x01, 0xbc, *(i % 251 for i in range(822))])

Known = collections.namedtuple("Known", "usb_id bridge sensor driven in_gspca")
Mix = collections.namedtuple("Mix", "name model mode light faults")
MIX_MS = 6000
# For each family: models with a mode that shows the whole scene; oddities that its driver copes with; and faults.
# gspca_sonixb would crash on the models that have no exposure control. cpia2 waits for a wake-up by counting 200
# transfers, which over USB/IP can pass in under 100 ms.
FAMILIES = {
    "bayer": ([("sn9c103+ov7630", "S910-320x240"), ("sn9c102+tas5110c1b", "S910-352x288"),
               ("sn9c102+ov7630", "S910-640x480"), ("sn9c103+pas106b", "S910-176x144"),
               ("sn9c102+pas202b", "S910-320x240"), ("sn9c103+hv7131d", "S910-320x240"),
               ("sn9c103+ov7630", "S910-160x120"), ("sn9c102+tas5110d", "S910-176x144")],
              [("padding", 9, 63), ("missing-bytes", 1, 1), ("missing-rows", 1, 1), ("strain-codes", 1, 4),
               ("slow-start", 1200, 2500)],
              [("lost-packet", 900, 1500), ("short-packet", 900, 1500), ("repeat-packet", 900, 1500),
               ("bandwidth", 800, 900)]),
    "jpeg": ([("sn9c120+ov7660", "JPEG-640x480"), ("sn9c105+ov7630", "JPEG-320x240"),
              ("sn9c120+hv7131r", "JPEG-320x240"), ("sn9c105+mi0360", "JPEG-160x120"),
              ("sn9c105+ov7660", "JPEG-320x240"), ("sn9c120+mt9v111", "JPEG-320x240")],
             [("padding", 9, 63), ("missing-bytes", 1, 1), ("slow-start", 1200, 2500)],
             [("lost-packet", 900, 1500), ("short-packet", 900, 1500), ("bandwidth", 680, 900)]),
    "cpia2": ([("qx5", "JPEG-320x240"), ("stv0672+vv6410", "JPEG-176x144"), ("stv0672+vv6500", "JPEG-320x240"),
               ("stv0676+vv6410", "JPEG-352x288"), ("stv0672+vv6410", "JPEG-352x288"),
               ("stv0676+vv6500", "JPEG-176x144")],
              [("padding", 9, 63), ("refuse-mask",), ("refuse-call",), ("missing-bytes", 1, 1), ("deaf-asleep",),
               ("slow-start", 1200, 2500), ("slow-wake", 10, 25)],
              [("lost-packet", 700, 1200), ("corrupt-packet", 700, 1200), ("short-packet", 700, 1200)]),
    "sn9c20x-jpeg": ([("sn9c201+ov7660", "JPEG-640x480"), ("sn9c201+mt9v011", "JPEG-160x120"),
                      ("sn9c201+hv7131r", "JPEG-320x240")],
                     [("padding", 9, 63), ("missing-bytes", 1, 1), ("slow-start", 1200, 1500)],
                     [("lost-packet", 5000, 8000), ("short-packet", 5000, 8000), ("full-speed",)]),
    "sn9c20x-plain": ([("sn9c201+ov7670", "S920-320x240"), ("sn9c201+mt9v111", "BA81-320x240")],
                      [("padding", 9, 63)], [("lost-packet", 5000, 8000), ("repeat-packet", 5000, 8000)]),
    "sn9c20x-sxga": ([("sn9c201+ov9650", "BA81-1280x1024")], [("slow-start", 100, 500)],
                     [("lost-packet", 5000, 8000)]),
}


def mixes():
    """Each oddity and fault comes at least once. The seed picks the numbers, and a second oddity."""
    for family, (modes, oddities, faults) in FAMILIES.items():
        for index, (model, mode) in enumerate(modes):
            chance = random.Random(f"{os.environ.get('SN9C_SEED', 1)} {family} {index}")
            due = [*oddities[index % len(oddities)::len(modes)], faults[index % len(faults)]]
            chosen = {*due, chance.choice(oddities)}
            # Noise makes every frame different, which the emulation can afford in small sizes only.
            chosen |= {("noise", 4, 10)} if size_of(mode)[0] < 320 else set()
            texts = [f"{name}={chance.randint(*limits)}" if limits else name for name, *limits in sorted(chosen)]
            yield Mix(f"{family}-{index}", model, mode, chance.choice([0.7, 1, 1.5]), texts)


def length_of(mix):
    """In the usual time, an HV7131D makes so few frames that one more or less at either end would decide the test.

    A second at high speed costs the emulation eight times the packets.
    """
    if re.match(SN9C20X, mix.model):
        return MIX_MS // 2
    return 3 * MIX_MS if "hv7131d" in mix.model else MIX_MS


def delay_of(mix):
    return sum(int(fault.split("=")[1]) for fault in mix.faults if fault.startswith("slow-start"))


@functools.cache
def models():
    """With their USB IDs."""
    rows = map(str.split, run("sn9c-sim", "--list-models").splitlines())
    return {model: usb_id for model, usb_id in rows if model not in UNKNOWN_TO_THE_KERNEL}


@functools.cache
def catalog():
    """The driver's. The sensor is None where the ID does not tell it."""
    rows = map(str.split, run(harness.BUILD / "tests" / "rig" / "camera-table").splitlines())
    return [Known(usb_id, bridge, None if sensor == "-" else sensor, driven == "1", in_gspca == "1")
            for usb_id, bridge, sensor, driven, in_gspca in rows]


@functools.cache
def cameras():
    """The pair of each model, and of each other USB ID that gspca binds."""
    others = {known.usb_id: f"{known.bridge}+{known.sensor}".lower() for known in catalog()
              if known.in_gspca and known.sensor and known.usb_id not in models().values()}
    return {model: model for model in models()} | others | OTHER_SENSORS


def pictured():
    """Of the SN9C20x's further USB IDs, only two have a sensor that no model has."""
    return [name for name, pair in cameras().items()
            if not re.match(SN9C20X, pair) or name in [*models(), "0c45:6280", "0c45:62b0"]]


def array_of(pair):
    if re.match(SXGA, pair):
        return 1280, 1024
    return (352, 288) if re.search("adcm1700|ov6650|pas106|tas5110|vv6410", pair) else (640, 480)


def picture_modes(name, pair):
    """The end and the step of a slice of the kernel's modes. A further USB ID of a model gets the smallest only."""
    if name not in models():
        return 1, 1
    return None, 3 if re.match(CPIA2, pair) else 1


def sn9c20x_modes(name, pair):
    """An OV9650 gets all of the kernel's modes, and a further USB ID the smallest.

    Any other model gets each format and each size once, paired differently from one model to the next.
    """
    formats = ["GREY"] if "mt9m001" in pair else ["JPEG", "BA81", "S920"]
    sizes = ["160x120", "320x240", "640x480"]
    if name not in models():
        return [f"{formats[0]}-{sizes[0]}"]

    turn = list(models()).index(name)
    modes = [f"{fourcc}-{size}" for row, fourcc in enumerate(formats) for column, size in enumerate(sizes)
             if "ov9650" in pair or (row + column + turn) % len(formats) == 0]
    return modes + [("GREY" if "mt9m001" in pair else "BA81") + "-1280x1024"] * bool(re.match(SXGA, pair))


def sn9c20x_conversation(name, pair):
    """The controls outside the user class end at their defaults too. An ID with a model's sensor gets no others."""
    torch = [(CID_TORCH, 2), (CID_TORCH, 0)] if models().get(name) == "0c45:6242" else []
    return {"modes": sn9c20x_modes(name, pair), "user controls": name in pictured(),
            "further controls": [(CID_JPEG_QUALITY, 50), (CID_JPEG_QUALITY, 80), *torch]}


def jobs():
    def simulation(mix):
        end = delay_of(mix) + length_of(mix)
        faults = [*mix.faults, f"freeze-after={end}", f"unplug-streaming={end + 1000}"]
        return [*harness.SCENE_OPTIONS, "--light", str(mix.light), *(f"--fault={fault}" for fault in faults)]

    def job(name, model, pair):
        return {"name": name, "model": model, "widest": array_of(pair)[0]}

    # A CPiA2 takes long to start and has many sizes. So these go first, and not every size gives a picture.
    pairs = sorted(cameras().items(), key=lambda camera: not re.match(CPIA2, camera[1]))
    newer = [(name, pair) for name, pair in pairs if re.match(SN9C20X, pair)]
    pairs = [camera for camera in pairs if camera not in newer]
    return {
        "conversations": [*(job(name, name, pair) | {"all modes": name in models() and name != "qx5"}
                            for name, pair in pairs),
                          *(job(name, name, pair) | sn9c20x_conversation(name, pair) for name, pair in newer)],
        "ours": [{"name": "ours", "model": "sn9c102+ov7630"}],
        "pictures": [job("picture-" + name, name, pair) | {"arguments": harness.SCENE_OPTIONS,
                                                           "modes": picture_modes(name, pair)}
                     for name, pair in pairs],
        "sn9c20x pictures": [job("picture-" + name, name, pair) | {"arguments": harness.SCENE_OPTIONS,
                                                                   "modes": sn9c20x_modes(name, pair)}
                             for name, pair in newer if name in pictured()],
        "streams": [{"name": mix.name, "model": mix.model, "mode": mix.mode, "arguments": simulation(mix)}
                    for mix in mixes()],
    }


def chosen(work):
    """Only the jobs whose model matches the regular expression in SN9C_CAMERAS, if that is set."""
    pattern = os.environ.get("SN9C_CAMERAS", "")
    return {kind: [job for job in listed if re.search(pattern, job["model"])] for kind, listed in work.items()}


def collect(folder, work):
    (folder / "firmware" / "cpia2").mkdir(parents=True, exist_ok=True)
    (folder / "firmware" / "cpia2" / "stv0672_vp4.bin").write_bytes(PATCH)
    module = run(harness.SOURCE / "tests" / "e2e" / "build-cpia2", timeout=1800).splitlines()[-1]
    (folder / "jobs.json").write_text(json.dumps({"cpia2": module, **work}))
    print(run(harness.SOURCE / "scripts" / "vm", "/usr/bin/python3", "-B",
              harness.SOURCE / "tests" / "e2e" / "guest" / "collect.py", folder, cwd=folder, timeout=3600))
    (folder / "done").touch()


class Evidence:
    """What is in the folder, which is filled first unless that has been done."""

    def __init__(self, folder):
        if not (folder / "done").exists():
            collect(folder, chosen(jobs()))
        self.folder = folder
        work = json.loads((folder / "jobs.json").read_text())
        self._names = {job["name"] for kind in work.keys() - {"cpia2"} for job in work[kind]}
        self.patch = folder / "firmware" / "cpia2" / "stv0672_vp4.bin"
        self._lines = conversation.from_ftrace((folder / "trace").read_text(errors="replace"))

    def _check(self, name):
        if name not in self._names:
            pytest.skip("this camera was not among those collected")
        error = self.folder / f"{name}.error"
        assert not error.exists(), error.read_text()

    def ids(self, module):
        """The USB IDs that one of the kernel's drivers binds."""
        aliases = re.findall(r"usb:v(....)p(....)", (self.folder / f"{module}.aliases").read_text())
        return {":".join(alias).lower() for alias in aliases}

    def phases(self, name):
        self._check(name)
        return conversation.phases(self._lines[name])

    def frames(self, name):
        """By mode."""
        self._check(name)
        return {path.suffixes[-2][1:]: list(split_frames(path.read_bytes()))
                for path in sorted(self.folder.glob(f"{name}.*.frames"))}


def split_frames(data):
    position = 0
    while position < len(data):
        (length,) = struct.unpack_from("<I", data, position)
        position += 4 + length
        yield data[position - length:position]


def size_of(mode):
    return tuple(map(int, mode[5:].split("x")))


class Libv4l:
    """libv4lconvert, on a device that does not exist."""

    IOCTL = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_ulong,
                             ctypes.POINTER(ctypes.c_uint32))
    ENUM_FMT = 0xC0405602
    RGB24 = int.from_bytes(b"RGB3", "little")

    def __init__(self):
        self._library = ctypes.CDLL("libv4lconvert.so.0")
        self._library.v4lconvert_create_with_dev_ops.restype = ctypes.c_void_p
        self._ioctl = self.IOCTL(self._answer)
        self._operations = (ctypes.c_void_p * 12)(None, None, ctypes.cast(self._ioctl, ctypes.c_void_p))
        self._converter = ctypes.c_void_p(self._library.v4lconvert_create_with_dev_ops(-1, None, self._operations))

    def _answer(self, _, fd, request, words):
        """A device with a format that needs no conversion gets no software controls."""
        if request & 0xffffffff != self.ENUM_FMT or words[0] != 0:
            return -1
        words[11] = self.RGB24
        return 0

    def picture(self, mode, frame):
        """None if it refuses the frame."""
        width, height = size_of(mode)
        source = (ctypes.c_uint32 * 52)(1, 0, width, height, int.from_bytes(mode[:4].encode(), "little"), 0, width)
        target = (ctypes.c_uint32 * 52)(1, 0, width, height, self.RGB24, 0, width * 3)
        # Its Huffman decoder does not look at the length.
        data = ctypes.create_string_buffer(frame, len(frame) + 2 * width * height)
        rgb = ctypes.create_string_buffer(width * height * 3)
        if self._library.v4lconvert_convert(self._converter, source, target, data, len(frame), rgb, len(rgb)) < 0:
            return None
        return pictures.from_bytes(rgb.raw, (width, height))
