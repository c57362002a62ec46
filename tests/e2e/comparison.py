# SPDX-License-Identifier: GPL-2.0-or-later
"""Compares our conversation with a camera to that of the kernel's driver. Every licence that we take is here.

A case is "PAIR MODE", such as "sn9c120+ov7660 JPEG-640x480". The patterns are regular expressions.
"""
import difflib
import itertools
import re

from conversation import Step

JPEG = "sn9c1(02p|05|10|20)"
BAYER = "sn9c10[23]"
SN9C20X = "sn9c20[12]"
CPIA2 = "(stv|qx5)"

# Case, steps, and why they need not come in the kernel's order. The values that they leave are still compared.
CONTROLS = "set from our controls once, before the video; the kernel writes a default first, or writes it later"
ANY_ORDER = [
    (".*adcm1700", r"sensor\.08(0f|1[0-4])", CONTROLS),
    (".*gc0307", r"sensor\.(0[34]|68)", CONTROLS),
    (".*hv7131d", r"sensor\.(2[567]|3[0-4])", CONTROLS),
    (".*hv7131r", r"sensor\.(01|2[567]|3[0-3])", CONTROLS),
    (BAYER + ".hv7131r", r"bridge\.(0[567]|1[01])", CONTROLS),
    (".*(mi0360|mt9v111)", r"sensor\.(09|2[b-e])", CONTROLS),
    (".*mo4000", r"sensor\.(00|0f|10)", CONTROLS),
    (".*om6802", r"sensor\.e[45]", CONTROLS),
    (".*ov6650", r"sensor\.(00|06|1[01]|2b)", CONTROLS),
    (".*ov7648", r"sensor\.(00|10|2[abd])", CONTROLS),
    (".*ov7630", r"sensor\.(00|06|1[01]|7[56]|2[abd])", CONTROLS),
    (".*ov7660", r"sensor\.(00|04|10|3b)", CONTROLS),
    (JPEG + ".ov76.0", r"sensor\.13", CONTROLS),
    (".*pas106b", r"sensor\.0[3457-9a-cef]", CONTROLS),
    (".*pas202b", r"sensor\.(0[2457-9bcf]|10)", CONTROLS),
    (".*po(1030|2030n)", r"sensor\.1[5abc]", CONTROLS),
    (".*soi768", r"sensor\.(0[04]|10|2[de])", CONTROLS),
    (".*sp80708", r"sensor\.0[34]", CONTROLS),
    (".*tas51", r"sensor\.(0[23]|20|40)", CONTROLS),
    (".*tas5110", r"bridge\.19", CONTROLS),
]

# Case, steps, and why they must be in their place but may have another value there.
ANY_VALUE = [
    (".*", "alternate=0[1-8]", "we take the narrowest setting that carries the mode"),
    (CPIA2, r"vc\.b[23]", "the payload of that setting"),
    (JPEG, r"bridge\.8[468]", "we start with the contrast control's value, which the kernel writes when it changes"),
    (".*mi0360b", r"bridge\.(8a|90)", "the same for the saturation, for which this sensor has weights of its own"),
    ("sn9c105.sp80708", r"bridge\.02=6[26]", "gspca clears the microphone's pin here, which elsewhere it keeps set"),
]

# Case, registers (perhaps with our value), and why they may end with another value.
OTHER_RESULT = [
    (".*", r"bridge\.0[89a-f]", "the I2C mailbox holds whichever command came last"),
    (CPIA2, r"vc\.b[23]", "the payload of the setting that we take"),
    (".*hv7131r", r"sensor\.2[567]", "our exposure control is a time, with a default of its own"),
    (".*(mi0360|mt9v111)", r"sensor\.09", "the same"),
    (".*adcm1700", r"sensor\.081[34]", "the same"),
    (".*gc0307", r"sensor\.0[34]", "the same"),
    (".*mo4000", r"sensor\.(0f|10)", "the same"),
    (".*ov7648", r"sensor\.10", "the same"),
    (".*po(1030|2030n)", r"sensor\.1[abc]", "the same"),
    (".*soi768", r"sensor\.(04|10|2[de])", "the same"),
    (".*pas202b .*-(160x120|320x240)", r"sensor\.0f", "the same"),
    (".*tas5130d1b .*-640x480", r"sensor\.40", "the same"),
    (BAYER + ".hv7131r", r"bridge\.(0[567]|1[01])", "gspca's gain is the bridge's; ours is the sensor's"),
    (".*mt9v111", r"sensor\.2[b-e]", "gspca overwrites these by way of the global gain, with the value that we write"),
    (JPEG + ".ov76.0", r"sensor\.13", "the sensor's own auto-exposure is off, because ours runs"),
    (JPEG + ".ov7630", r"sensor\.(10|76)", "the exposure, which is then ours to set"),
    (".*ov7648", r"sensor\.00=00", "we write the gain that the kernel leaves at its power-on value"),
    (".*adcm1700", r"bridge\.96=[ef].", "gspca's brightness does nothing below its middle with this sensor alone"),
    (".*om6802", r"bridge\.96=00", "gspca adds an offset that grows with the gain; ours is the brightness alone"),
    ("sn9c105.sp80708", r"bridge\.02=66", "we keep the microphone's pin set"),
]

# Case, control, and why its numbers mean something else to us. Ours goes through its own range instead.
OWN_CONTROLS = [
    (".*", "exposure", "ours is a time"),
    (BAYER + ".hv7131r", "gain", "gspca's is the bridge's; ours is the sensor's"),
    (".*tas5130d1b", "gain", "Linux 6.1 refuses to change it during a stream"),
    (".*(gc0307|mt9v111|om6802)", "brightness", "gspca's sets the exposure or the gain"),
    (".*po2030n", "(red|blue) balance", "ours are the bridge's gains, as are gspca's for a GC0307 in the same camera"),
]

# Case, registers, and why we may write them for a control for which the kernel does not.
EXTRA_WRITES = [
    (".*ov7630", r"sensor\.(10|76)", "the exposure stays the same time when 50 Hz makes the lines longer"),
    (".*ov(6650|7648)", r"sensor\.10", "the same"),
]

# Case, control, and why it is left out.
MISSING_CONTROLS = [(".*mi0360", "illuminator", "gspca offers it on 0c45:60c0, and with this sensor writes nothing")]

CONTROL_NAMES = {0x00980900: "brightness", 0x0098090e: "red balance", 0x0098090f: "blue balance",
                 0x00980911: "exposure", 0x00980913: "gain", 0x00980925: "illuminator"}

# What makes a sensor take over the writes before it.
COMMITS = {"pas106b": ["sensor.13=01"], "pas202b": ["sensor.11=01"], "mi0360": ["sensor.07=03", "sensor.07=02"],
           "mo4000": ["sensor.00=10"]}
# A second write of the same value to these does nothing.
IDEMPOTENT = r"sensor\...|vc\.9[01]"
# Shorter sleeps only wait for the serial bus, which we poll.
SHORTEST_DELAY = 3
WAKE_UP = ["system.02=80", "system.02=01"]


def excused(table, case, step):
    return any(re.match(cases, case) and re.fullmatch(f"({steps})(=.*)?", str(step)) for cases, steps, _ in table)


def is_own_control(case, control):
    return excused(OWN_CONTROLS, case, CONTROL_NAMES.get(control))


def comparable(pair, phases):
    def missing(kind, control=0, *_):
        return kind == "control" and excused(MISSING_CONTROLS, pair, CONTROL_NAMES.get(int(control)))
    return [(mark, steps) for mark, steps in phases if not missing(*mark.split())]


def commit_of(case):
    return next((steps for sensor, steps in COMMITS.items() if sensor in case), [])


def apply(state, steps):
    for step in steps:
        if step.name == "sensor reset":
            for name in [name for name in state if name.startswith("sensor.")]:
                del state[name]
        elif step.is_write:
            state[step.name] = step.value
    return state


def without_commits(case, steps):
    commit, rest = commit_of(case), []
    for step in steps:
        if step.name.startswith("sensor."):
            expected = rest or commit
            if expected[:1] == [str(step)]:
                rest = expected[1:]
                continue
        yield step


def outline(case, steps, starting):
    """The steps whose order counts, each with the milliseconds of sleep before it."""
    kept, state, slept = [], {}, 0
    for step in without_commits(case, steps):
        if step.name == "wait":
            slept += step.value if step.value >= SHORTEST_DELAY or re.match(CPIA2, case) else 0
        # The button's URB is libusb's business, and has a test of its own.
        if step.name in ("wait", "serial command", "serial status") or str(step) == "URB=83":
            continue
        repeated = re.fullmatch(IDEMPOTENT, step.name) and state.get(step.name) == step.value
        apply(state, [step])
        if repeated or (starting and excused(ANY_ORDER, case, step)):
            continue

        label = step.name if excused(ANY_VALUE, case, step) else str(step)
        label = WAKE_UP[-1] if label in WAKE_UP else label
        label += f" ({step.how})" if isinstance(step.how, str) else ""
        # How often a wake-up is tried, how many URBs there are and whether two flips are one write is free.
        if not (kept and kept[-1][0] == label and re.match(r"system\.02|URB|vp\.1[25]", label)):
            kept.append((label, slept))
        slept = 0
    return [*kept, ("the end", slept)]


def compare_order(case, theirs, ours, starting):
    theirs, ours = outline(case, theirs, starting), outline(case, ours, starting)
    if starting and re.match(CPIA2, case):
        # The kernel woke the camera when it was opened.
        theirs.insert(0, (WAKE_UP[-1] + " (block)", 0))
    labels = [[label for label, _ in side] for side in (theirs, ours)]
    if labels[0] != labels[1]:
        lines = difflib.unified_diff(*labels, "the kernel", "we", n=1, lineterm="")
        yield "order: " + " ".join(itertools.islice(lines, 40))
        return
    for (label, least), (_, slept) in zip(theirs, ours):
        if slept < least:
            yield f"delay: {slept} ms before {label}, where the kernel sleeps {least}"


def compare_values(case, theirs, ours, names):
    for name in sorted(names):
        if theirs.get(name) != ours.get(name) and not excused(OTHER_RESULT, case, Step(name, ours.get(name))):
            yield f"value: {name} is {ours.get(name)}, and the kernel leaves {theirs.get(name)}"


def compare_commit(case, theirs, ours):
    commit = commit_of(case)
    ends = [[str(step) for step in side if step.name.startswith("sensor.")][-len(commit):] for side in (theirs, ours)]
    if commit and ends[0] == commit and ends[1] not in (commit, []):
        yield f"commit: our writes to the sensor end with {ends[1]}"


def compare_framing(theirs, ours):
    """Each command must look as one of the kernel's does that carries the same, or else as any of them."""
    known = {step.how for step in theirs if step.name.startswith("sensor")}
    for how in sorted({step.how for step in ours if step.name.startswith("sensor")}, key=str):
        alike = {other.manner for other in known if other[:2] == how[:2]} or {other.manner for other in known}
        if how.manner not in alike:
            yield f"framing: {how}, where the kernel has {sorted(alike)}"


def check_polling(ours):
    names = [step.name for step in ours if step.name.startswith(("serial", "bridge."))]
    if any(name == "serial command" and after != "serial status" for name, after in zip(names, [*names[1:], None])):
        yield "polling: we go on before the serial bus is known to be ready"


def written(steps):
    return {step.name for step in steps if step.is_write}


def compare_probe(case, theirs, ours, everything):
    """We ask every sensor who it is, and gspca only some. So the ends are compared, and what is touched."""
    if re.match(CPIA2, case):
        yield from compare_order(case, theirs, ours, False)
        return

    left = [apply({}, side) for side in (theirs, ours)]
    for side in left:
        side["the sensor's clock"] = side.pop("bridge.17", 0) & 0x20 if re.match(JPEG, case) else None
    yield from compare_values(case, *left, {name for name in left[0] if not name.startswith("sensor.")})

    gates = [[step for step in side if step.name == "bridge.f1"] for side in (theirs, ours)]
    if gates[1][len(gates[1]) - len(gates[0]):] != gates[0]:
        yield f"order: the clock gate gets {gates[1]}, and from the kernel {gates[0]}"
    if foreign := written(ours) - written(everything):
        yield f"foreign: the kernel never writes {sorted(foreign)}"
    asked = [{step.value for step in side if step.name == "sensor select"} for side in (theirs, ours)]
    if not asked[0] <= asked[1]:
        yield f"identity: we read {asked[1]}, and the kernel {asked[0]}"


def compare_control(case, control, theirs, ours, states):
    yield from compare_commit(case, theirs, ours)
    if is_own_control(case, control):
        return
    if foreign := {name for name in written(ours) - written(theirs) if not excused(EXTRA_WRITES, case, name)}:
        yield f"foreign: the kernel does not write {sorted(foreign)} for this"
    yield from compare_values(case, *states, written(theirs))


def differences(pair, theirs, ours):
    """Takes the phases of both, and returns what is wrong with ours, as sentences."""
    assert [mark for mark, _ in theirs] == [mark for mark, _ in ours]
    everything = [step for _, steps in theirs for step in steps]
    found, case, states = [], pair, ({}, {})

    for (mark, their_steps), (_, our_steps) in zip(theirs, ours):
        kind, *details = mark.split()
        wrong = list(check_polling(our_steps))
        if kind == "probe":
            wrong += compare_probe(case, their_steps, our_steps, everything)
        elif kind == "start":
            case, states = f"{pair} {details[0]}", ({}, {})
            wrong += [*compare_order(case, their_steps, our_steps, True), *compare_commit(case, their_steps, our_steps)]
        elif kind == "stop":
            # By now every control has been set to its default.
            wrong += compare_values(case, *states, states[0].keys() | states[1].keys())
            wrong += compare_order(case, their_steps, our_steps, False)

        apply(states[0], their_steps)
        apply(states[1], our_steps)
        if kind == "control":
            wrong += compare_control(case, int(details[0]), their_steps, our_steps, states)
        if kind != "probe":
            wrong += compare_framing(everything, our_steps)
        found += [f"{case}, {mark}: {text}" for text in wrong]
    return found
