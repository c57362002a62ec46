# SPDX-License-Identifier: GPL-2.0-or-later
"""usage: collect.py FOLDER

Runs in the VM, with our programs on PATH. Has the kernel's drivers do the jobs in FOLDER/jobs.json, and leaves
what they did in FOLDER, to be judged outside:

  trace             ftrace's record of their control transfers, sleeps and URBs, between marks of ours
  NAME.MODE.frames  frames as they came from the driver, each after its length in four bytes
  MODULE.aliases    the devices that a driver binds
  NAME.error        why a job failed
"""

import json
import os
import struct
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from kernel_camera import CID_EXPOSURE, Node, Plug

MODULES = ["gspca_sonixb", "gspca_sonixj", "gspca_sn9c20x"]
CAMERAS_AT_ONCE = 3  # With more, emulation is so slow that control transfers time out.
ATTEMPTS = 4
BUFFERS_TO_START = 2
SETTLED_FRAME = 5
MOST_BUFFERS = 32
EXPOSURE_STEPS = 200

TRACING = Path("/sys/kernel/debug/tracing")
# Each with its filter. A URB has its pipe at offset 80, and the pipes of control and bulk transfers have bit 31.
PROBES = {
    "control": ("usb_control_msg request=$arg3:x8 type=$arg4:x8 value=$arg5:x16 size=$arg8:u16 data=+0($arg7):x64[8]",
                "type == 0x01 || type == 0x40 || type == 0x41 || (type == 0xc0 && value == 0x82)"),
    "urb": ("usb_submit_urb pipe=+80($arg1):x32", "pipe < 0x80000000"),
    "msleep": ("msleep ms=$arg1:u32", "ms > 2"),
    "pause": ("schedule_timeout_interruptible jiffies=$arg1:u32", "jiffies > 0"),
}


def load_drivers(folder, cpia2):
    subprocess.run(["modprobe", "-a", *MODULES], check=True)
    for module in MODULES:
        (folder / f"{module}.aliases").write_bytes(subprocess.check_output(["modinfo", "-F", "alias", module]))
    subprocess.run(["insmod", cpia2, f"num_buffers={MOST_BUFFERS}"], check=True)
    Path("/sys/module/firmware_class/parameters/path").write_text(str(folder / "firmware"))


def start_tracing():
    """Sleeps are taken from the calls, because the time between transfers says little under emulation."""
    (TRACING / "buffer_size_kb").write_text("16384")
    (TRACING / "options" / "irq-info").write_text("0")
    (TRACING / "kprobe_events").write_text("".join(f"p:{name} {probe}\n" for name, (probe, _) in PROBES.items()))
    for name, (_, condition) in PROBES.items():
        (TRACING / "events" / "kprobes" / name / "filter").write_text(condition)
    (TRACING / "events" / "kprobes" / "enable").write_text("1")


def stop_tracing(folder):
    (TRACING / "events" / "kprobes" / "enable").write_text("0")
    (folder / "trace").write_bytes((TRACING / "trace").read_bytes())


def mark(text):
    """What this thread does from now on belongs to this phase."""
    marker = os.open(TRACING / "trace_marker", os.O_WRONLY)
    os.write(marker, text.encode())
    os.close(marker)


def converse(folder, job):
    """The camera sends no frames. That spares the emulation, and keeps clear of the bug told of in pictures()."""
    with Plug(job["model"], ["--fault", "slow-start=3600000"]) as plug:
        mark(f"begin {job['name']}")
        # The first probe ran on a thread of the kernel's.
        driver = plug.driver()
        (driver / "unbind").write_text(plug.interface.name)
        mark("probe")
        (driver / "bind").write_text(plug.interface.name)
        mark("idle")

        with Node(plug.node()) as node:
            offered = node.modes(job["widest"])
        for mode in job.get("modes") or (offered if job["all modes"] else offered[-1:]):
            with Node(plug.node()) as node:
                node.hold_exposure()
                node.prepare(mode, BUFFERS_TO_START)
                node.queue()
                mark(f"start {mode}")
                node.start()
                for control, values in node.controls() if job.get("user controls", True) else []:
                    for which, value in values.items():
                        mark(f"control {control} {which} {value}")
                        node.set_control(control, value)
                for control, value in job.get("further controls", []):
                    mark(f"control {control} further {value}")
                    node.set_control(control, value)
                mark("stop")
            mark("idle")


def converse_ourselves(folder, job):
    """Our daemon on real libusb. It has many threads, so this job runs alone."""
    with Plug(job["model"], []) as plug:
        plug.driver()
        mark(f"begin {job['name']}")
        mark("anyone")
        capture = 'v4l2-ctl -d "$SN9C_VIDEO" -v width=160,height=120 --stream-user --stream-count=1'
        subprocess.run(["sn9c-cuse", "--debug", "1", "--frame-timeout", "0", "--", "sh", "-c", capture], check=True)
        mark("idle")


def save(folder, job, mode, frames):
    data = b"".join(struct.pack("<I", len(frame)) + frame for frame in frames)
    (folder / f"{job['name']}.{mode}.frames").write_bytes(data)


def pictures(folder, job):
    """Two settled frames of each mode, with every control at its default and no auto-gain.

    In Linux 6.1, gspca_sonixb follows a null pointer when a buffer comes back from a camera that has no exposure
    control. So frames are read where they lie, and a stream is ended by unplugging the camera.
    """
    modes = None
    while modes != []:
        with Plug(job["model"], job["arguments"]) as plug, Node(plug.node()) as node:
            try:
                mode, *modes = modes or node.modes(job["widest"])[slice(0, *job["modes"])]
                node.hold_exposure()
                node.prepare(mode, SETTLED_FRAME + 1)
                node.queue(0, BUFFERS_TO_START)
                node.start()
                # In Linux 6.1, gspca_sonixj writes a control to the camera only if it changes during a stream.
                for control, values in node.controls() if plug.driver().name == "sonixj" else []:
                    other = "maximum" if values["default"] == values["minimum"] else "minimum"
                    node.set_control(control, values[other])
                    node.set_control(control, values["default"])
                node.queue(BUFFERS_TO_START)
                save(folder, job, mode, [node.peek(SETTLED_FRAME - 1), node.peek(SETTLED_FRAME)])
            finally:
                plug.pull()


def sn9c20x_pictures(folder, job):
    """The same from gspca_sn9c20x, which survives the end of a stream, but starts with a very short exposure."""
    with Plug(job["model"], job["arguments"]) as plug:
        for mode in job["modes"]:
            with Node(plug.node()) as node:
                node.hold_exposure()
                node.set_control(CID_EXPOSURE, EXPOSURE_STEPS)
                node.prepare(mode, SETTLED_FRAME)
                node.queue()
                node.start()
                save(folder, job, mode, [node.peek(SETTLED_FRAME - 1)])


def stream(folder, job):
    """As any program would, until the camera unplugs itself."""
    with Plug(job["model"], job["arguments"]) as plug, Node(plug.node()) as node:
        node.prepare(job["mode"], MOST_BUFFERS)
        node.queue()
        node.start()
        save(folder, job, job["mode"], node.frames())


def work(action, folder, jobs, workers):
    """On a busy host the emulation can be so slow that a transfer times out. Such a job is tried again, alone."""
    def attempt(job):
        try:
            action(folder, job)
            return ""
        except (OSError, subprocess.CalledProcessError) as error:
            print(f"{job['name']}: {error}", file=sys.stderr)
            return f"{error}\n"

    began = time.monotonic()
    with ThreadPoolExecutor(workers) as pool:
        first = list(pool.map(attempt, jobs))
    for job, error in zip(jobs, first):
        errors = [error]
        while errors[-1] and len(errors) < ATTEMPTS:
            errors.append(attempt(job))
        if errors[-1]:
            (folder / f"{job['name']}.error").write_text("".join(errors))
    print(f"{action.__name__}: {len(jobs)} jobs in {time.monotonic() - began:.0f} s", flush=True)


def main(folder):
    jobs = json.loads((folder / "jobs.json").read_text())
    load_drivers(folder, jobs["cpia2"])
    start_tracing()
    work(converse, folder, jobs["conversations"], CAMERAS_AT_ONCE)
    work(converse_ourselves, folder, jobs["ours"], 1)
    stop_tracing(folder)
    work(pictures, folder, jobs["pictures"], CAMERAS_AT_ONCE)
    work(sn9c20x_pictures, folder, jobs["sn9c20x pictures"], CAMERAS_AT_ONCE)
    work(stream, folder, jobs["streams"], CAMERAS_AT_ONCE)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
