# SPDX-License-Identifier: GPL-2.0-or-later
"""A simulated camera under one of the kernel's own drivers, in the VM."""

import contextlib
import ctypes
import errno
import fcntl
import itertools
import mmap
import os
import select
import struct
import subprocess
import time
from pathlib import Path

PATIENCE = 90

# linux/videodev2.h on x86-64. Structures are handled as arrays of 32-bit words.
VIDIOC_ENUM_FMT = 0xC0405602
VIDIOC_S_FMT = 0xC0D05605
VIDIOC_REQBUFS = 0xC0145608
VIDIOC_QUERYBUF = 0xC0585609
VIDIOC_QBUF = 0xC058560F
VIDIOC_DQBUF = 0xC0585611
VIDIOC_STREAMON = 0x40045612
VIDIOC_S_CTRL = 0xC008561C
VIDIOC_QUERYCTRL = 0xC0445624
VIDIOC_ENUM_FRAMESIZES = 0xC02C564A
CAPTURE = MMAP = 1
CID_EXPOSURE = 0x00980911
CID_AUTOGAIN = 0x00980912
CID_PRIVATE = 0x00981000
CTRL_FLAG_NEXT = 0x80000000
CTRL_TYPE_CLASS = 6
QUERYCTRL_RANGE = 10, 11, 13  # The minimum, the maximum and the default.
BUF_FLAG_DONE, BUF_FLAG_ERROR = 0x04, 0x40
FMTDESC_FOURCC = 11
FRAMESIZE_WIDTH, FRAMESIZE_HEIGHT = 3, 4
BUFFER_USED, BUFFER_FLAGS, BUFFER_MEMORY, BUFFER_OFFSET, BUFFER_LENGTH = 2, 3, 15, 16, 18


def wait_for(what, probe):
    limit = time.monotonic() + PATIENCE
    while not (found := probe()):
        if time.monotonic() > limit:
            raise TimeoutError(f"no {what} in {PATIENCE} s")
        time.sleep(0.05)
    return found


class Plug:
    """A simulated camera on the kernel's bus, for the length of a `with`."""

    def __init__(self, model, arguments):
        self._simulator = subprocess.Popen(["sn9c-sim", model, *arguments], stdout=subprocess.PIPE, text=True)

    def __enter__(self):
        announced = select.select([self._simulator.stdout], [], [], PATIENCE)[0]
        if not announced or not (line := self._simulator.stdout.readline()):
            self.pull()
            raise OSError("sn9c-sim plugged nothing in")
        self.interface = Path(f"/sys/bus/usb/devices/{line.split()[1]}:1.0")
        return self

    def __exit__(self, *_):
        self.pull()

    def pull(self):
        self._simulator.terminate()
        self._simulator.wait()
        self._simulator.stdout.close()

    def node(self):
        return "/dev/" + wait_for("video node", lambda: next(self.interface.glob("video4linux/video*"), None)).name

    def driver(self):
        self.node()
        return (self.interface / "driver").resolve()


class Node:
    """A video node, open for the length of a `with`. A mode is FOURCC-WIDTHxHEIGHT."""

    def __init__(self, path):
        def opened():
            """The node shows in sysfs a moment before it can be opened."""
            with contextlib.suppress(FileNotFoundError):
                return os.open(path, os.O_RDWR)
        self._fd = wait_for("usable video node", opened)
        self._buffers = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for memory in self._buffers:
            memory.close()
        os.close(self._fd)

    def _ioctl(self, request, *words):
        argument = (ctypes.c_uint32 * ((request >> 16 & 0x3FFF) // 4))(*words)
        fcntl.ioctl(self._fd, request, argument)
        return argument

    def _buffer(self, request, index=0):
        return self._ioctl(request, index, CAPTURE, *[0] * (BUFFER_MEMORY - 2), MMAP)

    def _enumerated(self, request, key):
        for index in itertools.count():
            try:
                yield self._ioctl(request, index, key)
            except OSError as error:
                if error.errno != errno.EINVAL:
                    raise
                return

    def modes(self, widest):
        """cpia2 lists its one format under two names, and VGA for any sensor."""
        listed = [(struct.pack("<I", kind[FMTDESC_FOURCC]).decode(), size[FRAMESIZE_WIDTH], size[FRAMESIZE_HEIGHT])
                  for kind in self._enumerated(VIDIOC_ENUM_FMT, CAPTURE)
                  for size in self._enumerated(VIDIOC_ENUM_FRAMESIZES, kind[FMTDESC_FOURCC])]
        return [f"{name}-{width}x{height}" for name, width, height in listed if name != "MJPG" and width <= widest]

    def controls(self):
        """The standard user controls but auto-gain, each as its ID and a few values, the default last."""
        control = 0
        with contextlib.suppress(OSError):
            while (query := self._ioctl(VIDIOC_QUERYCTRL, control | CTRL_FLAG_NEXT))[0] < CID_PRIVATE:
                control = query[0]
                if query[1] != CTRL_TYPE_CLASS and control != CID_AUTOGAIN:
                    least, most, default = (ctypes.c_int32(query[index]).value for index in QUERYCTRL_RANGE)
                    # A hue of -180, 0 or 180 degrees would not show which way the colours turn.
                    middle = most // 2 if least == -most else (least + most) // 2
                    yield control, {"minimum": least, "middle": middle, "maximum": most, "default": default}

    def set_control(self, control, value):
        """Not every camera has auto-gain, and gspca_sonixb refuses the gain of one that has none."""
        try:
            self._ioctl(VIDIOC_S_CTRL, control, value)
        except OSError as error:
            if error.errno != errno.EINVAL:
                raise

    def hold_exposure(self):
        self.set_control(CID_AUTOGAIN, 0)

    def prepare(self, mode, buffers):
        words = [*map(int, mode[5:].split("x")), int.from_bytes(mode[:4].encode(), "little")]
        if self._ioctl(VIDIOC_S_FMT, CAPTURE, 0, *words)[2:5] != words:
            raise OSError("the driver chose another mode")
        for index in range(self._ioctl(VIDIOC_REQBUFS, buffers, CAPTURE, MMAP)[0]):
            found = self._buffer(VIDIOC_QUERYBUF, index)
            self._buffers.append(mmap.mmap(self._fd, found[BUFFER_LENGTH], offset=found[BUFFER_OFFSET]))

    def queue(self, first=0, end=None):
        for index in range(len(self._buffers))[first:end]:
            self._buffer(VIDIOC_QBUF, index)

    def start(self):
        self._ioctl(VIDIOC_STREAMON, CAPTURE)

    def peek(self, index):
        """The frame in a buffer that stays with the driver, once it is there."""
        def done():
            found = self._buffer(VIDIOC_QUERYBUF, index)
            return found[BUFFER_FLAGS] & BUF_FLAG_DONE and self._buffers[index][:found[BUFFER_USED]]
        return wait_for("frame", done)

    def frames(self):
        """Until the camera is unplugged."""
        with contextlib.suppress(OSError):
            while True:
                done = self._buffer(VIDIOC_DQBUF)
                if not done[BUFFER_FLAGS] & BUF_FLAG_ERROR:
                    yield self._buffers[done[0]][:done[BUFFER_USED]]
                self._buffer(VIDIOC_QBUF, done[0])
