# SPDX-License-Identifier: GPL-2.0-or-later
"""What a driver says to a camera, as steps that can be compared: from the kernel's trace, or from ours.

Both come as lines of `control TYPE REQUEST VALUE [BYTES]`, `wait MS` and `urb ENDPOINT`, between lines of
`mark PHASE`.
"""
import collections
import re
import struct

MS_PER_JIFFY = 4  # Debian's kernel runs at 250 Hz.
ROOT_HUB = 1
SET_INTERFACE = (0x01, 0x0b)
SERIAL = (0x08, 0x10c0)  # On an SN9C1xx, and on an SN9C20x.
SERIAL_TWO_WIRE, SERIAL_READ, SERIAL_FAST = 0x80, 0x02, 0x01
WIDE_SENSORS = (0x48, 0x5c, 0x5d)
# By a sensor's address: the register and the bit that reset it.
RESETS = dict.fromkeys([0x21, 0x30, 0x60], (0x12, 0x80)) | dict.fromkeys(WIDE_SENSORS, (0x0d, 0x01))
# By a sensor's address: the register that picks a page, and its value for the page of the sensor's core.
PAGES = {"48": ("sensor.f0", 0), "5c": ("sensor.01", 4), "5d": ("sensor.f0", 0)}
ADCM1700, ADCM1700_BLOCK = "I2C at 51", "sensor.fe"
CPIA2_BANKS = ["system", "vc", "vp", "idata"]
CPIA2_ACCESSES = ["block", "random", "mask", "repeat"]


class Step(collections.namedtuple("Step", "name value how", defaults=[None, None])):
    """A write to one register, such as bridge.17, or something else that a driver does, such as a wait."""

    def __str__(self):
        return self.name if self.value is None else f"{self.name}={self.value:02x}"

    @property
    def is_write(self):
        return "." in self.name


# What a serial command carries, and all else about it.
Framing = collections.namedtuple("Framing", "first count manner")


def from_ftrace(text):
    """The lines of each job, by its name. A job that was tried again has only its last try."""
    assert "LOST" not in text, "the kernel's trace has gaps"
    jobs, by_thread, anyones = {}, {}, None
    for thread, event, rest in re.findall(r"^.*-(\d+) +\[\d+\] +[\d.]+: (\w+): (.*)", text, re.M):
        if event == "tracing_mark_write" and rest.startswith("begin "):
            by_thread[thread] = jobs[rest.removeprefix("begin ")] = []
            continue
        lines = by_thread.get(thread) if anyones is None else anyones
        if lines is None:
            continue

        fields = dict(re.findall(r"(\w+)=(\S+)", rest))
        if event == "tracing_mark_write":
            lines.append("mark " + rest)
            anyones = lines if rest == "anyone" else None
        elif event == "control":
            words = [int(word, 16) for word in re.findall(r"0x\w+", fields["data"])]
            data = struct.pack(f"<{len(words)}Q", *words)[:int(fields["size"])]
            setup = [int(fields[name], 16) for name in ("type", "request", "value")]
            lines.append("control {:x} {:x} {:x} ".format(*setup) + ("" if setup[0] & 0x80 else data.hex(" ")))
        elif event == "urb":
            pipe = int(fields["pipe"], 16)
            # A hub's URB is submitted again in an interrupt, and so under the name of any thread.
            if pipe >> 8 & 0x7f != ROOT_HUB:
                lines.append(f"urb {pipe >> 15 & 0x0f | pipe & 0x80:x}")
        else:
            lines.append(f"wait {fields['ms'] if event == 'msleep' else int(fields['jiffies']) * MS_PER_JIFFY}")
    return jobs


def serial_steps(command):
    flags, address, first, *rest = command
    count = flags >> 4 & 7
    manner = "{} at {:02x}, {} kHz, trailer {:02x}".format(
        "I2C" if flags & SERIAL_TWO_WIRE else "three wires", address, 400 if flags & SERIAL_FAST else 100, rest[-1])
    data, how = rest[:count - 1], Framing(first, count, manner)

    if flags & SERIAL_READ:
        return [Step("sensor read", count, Framing(None, count, manner))]
    if not data:
        return [Step("sensor select", first, how)]
    if not flags & SERIAL_TWO_WIRE:
        return [Step(f"sensor.{data[0]:02x}", first << 8 | data[1], how)]

    wide = address in WIDE_SENSORS
    values = [high << 8 | low for high, low in zip(data[::2], data[1::2])] if wide else data
    register, bit = RESETS.get(address, (None, 0))
    if first == register and values[0] & bit:
        return [Step("sensor reset", values[0], how)]
    return [Step(f"sensor.{first + i:02x}", value, how) for i, value in enumerate(values)]


def cpia2_steps(request, first, data):
    bank, access = CPIA2_BANKS[request & 3], CPIA2_ACCESSES[request >> 2]
    pairs = {"block": enumerate(data, first), "repeat": ((first, byte) for byte in data),
             "random": zip(data[::2], data[1::2]), "mask": zip(data[::4], data[2::4])}[access]
    return [Step(f"{bank}.{register:02x}", value, access) for register, value in pairs]


def steps_of(line):
    kind, *words = line.split()
    if kind == "wait":
        return [Step("wait", int(words[0]))]
    if kind == "urb":
        return [Step("URB", int(words[0], 16))]

    request_type, request, value, *data = (int(word, 16) for word in words)
    if (request_type, request) == SET_INTERFACE:
        return [Step("alternate", value)]
    if request_type == 0x41 and value in SERIAL and len(data) == 8:
        return [Step("serial command"), *serial_steps(data)]
    if request_type == 0x41:
        return [Step(f"bridge.{register:02x}", byte) for register, byte in enumerate(data, value)]
    if request_type == 0x40:
        return cpia2_steps(request, value, data)
    if request_type == 0xc1 and value in SERIAL:
        return [Step("serial status")]
    if (request_type, request, value) == (0xc0, 1, 0x82):
        # The CPiA2's drivers let time pass by reading this, and a transfer takes a bus frame.
        return [Step("wait", 1)]
    return []


def in_block(step, block):
    """An ADCM-1700 has blocks of 128 registers, and a transfer begins at twice the offset in the chosen one."""
    offset = step.how.first // 2 + int(step.name[7:], 16) - step.how.first
    return step._replace(name=f"sensor.{block * 128 + offset:04x}")


def on_page(step, page):
    """Register 06 of page 1 is sensor.106. Returns the step, and the page after it."""
    selector, core = PAGES.get(step.how.manner[len("I2C at "):][:2], (None, None))
    if step.name == selector:
        return step, 0 if step.value == core else step.value
    return step._replace(name=f"sensor.{page}{step.name[7:]}") if selector and page else step, page


def phases(lines):
    """Each as its mark and its steps."""
    found, block, page = [("", [])], 0, 0
    for line in lines:
        if line.startswith("mark "):
            found.append((line.removeprefix("mark "), []))
            continue
        for step in steps_of(line):
            if step.name.startswith("sensor.") and step.how.manner.startswith(ADCM1700):
                block, step = (step.value, step) if step.name == ADCM1700_BLOCK else (block, in_block(step, block))
            elif step.name.startswith("sensor."):
                step, page = on_page(step, page)
            found[-1][1].append(step)
    return [(mark, steps) for mark, steps in found if mark not in ("", "idle")]
