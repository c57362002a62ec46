# SPDX-License-Identifier: GPL-2.0-or-later
"""Compares our conversation with a camera to that of the kernel's driver. licences.py has the exceptions."""
import difflib
import itertools
import re

from conversation import Step
from licences import (ANY_ORDER, ANY_VALUE, CONTROL_NAMES, CPIA2, EXTRA_WRITES, JPEG, MISSING_CONTROLS, OTHER_REGISTER,
                      OTHER_RESULT, OWN_CONTROLS, SN9C20X)

# What makes a sensor take over the writes before it.
COMMITS = {"pas106b": ["sensor.13=01"], "pas202b": ["sensor.11=01"], "mi0360": ["sensor.07=03", "sensor.07=02"],
           "mo4000": ["sensor.00=10"]}
# A second write of the same value to these does nothing.
IDEMPOTENT = r"sensor\...|vc\.9[01]"
# Shorter sleeps only wait for the serial bus, which we poll.
SHORTEST_DELAY = 3
# So does this one of gspca_sn9c20x, which comes or not as the emulation happens to run.
SERIAL_WAIT = Step("wait", 10)
WAKE_UP = ["system.02=80", "system.02=01"]


def excused(table, case, step):
    return any(re.match(cases, case) and re.fullmatch(f"({steps})(=.*)?", str(step)) for cases, steps, _ in table)


def is_own_control(case, control):
    return excused(OWN_CONTROLS, case, CONTROL_NAMES.get(control))


def moved(case, step):
    for cases, theirs, ours, _ in OTHER_REGISTER:
        if re.match(cases, case) and step.name == f"sensor.{theirs:02x}":
            return step._replace(name=f"sensor.{ours:02x}", how=step.how._replace(first=ours))
    return step


def comparable(pair, phases):
    """The kernel's phases, but for what we do not offer."""
    kept, case = [], pair
    for mark, steps in phases:
        kind, *details = mark.split()
        case = f"{pair} {details[0]}" if kind == "start" else case
        if kind != "control" or not excused(MISSING_CONTROLS, case, CONTROL_NAMES.get(int(details[0]))):
            steps = [moved(pair, step) for step in steps if step != SERIAL_WAIT or not re.match(SN9C20X, pair)]
            kept.append((mark, steps))
    return kept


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
        # gspca_sn9c20x reads a register to change a part of it. The value that it then writes is what counts.
        if step.name in ("sensor select", "sensor read") and re.match(SN9C20X, case):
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

    asked = [{step.value for step in side if step.name == "sensor select"} for side in (theirs, ours)]
    if not asked[0] <= asked[1]:
        yield f"identity: we read {asked[1]}, and the kernel {asked[0]}"
    if re.match(SN9C20X, case):
        # Here the probe also sets the sensor up.
        yield from compare_order(case, theirs, ours, False)
        yield from compare_framing(*([step for step in side if step.is_write] for side in (theirs, ours)))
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


def compare_control(case, control, theirs, ours, states):
    yield from compare_commit(case, theirs, ours)
    if is_own_control(case, control):
        return
    if CONTROL_NAMES.get(control) == "quality":
        # The tables must be loaded before they are switched to.
        yield from compare_order(case, theirs, ours, False)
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
            # An SN9C20x keeps what the probe and the last stream have left in it.
            case, states = f"{pair} {details[0]}", states if re.match(SN9C20X, pair) else ({}, {})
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
