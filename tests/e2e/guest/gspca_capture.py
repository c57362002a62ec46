# SPDX-License-Identifier: GPL-2.0-or-later
"""The body of gspca.sh, which says what it takes and leaves.

In Linux 6.1, gspca_sonixb follows a null pointer whenever a buffer comes back from a camera that has no
exposure control (HV7131R, TAS5130D1B), be it by DQBUF, read() or STREAMOFF. So frames are read where they
lie, in the mapped buffers, and a stream is ended by unplugging the camera.
"""

import contextlib
import ctypes
import errno
import fcntl
import itertools
import mmap
import os
import select
import signal
import struct
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CAMERAS_AT_ONCE = 3  # With more, emulation is so slow that control transfers time out.
BUFFERS_TO_START = 2
BUFFERS = 6  # The last one's frame is kept.
ATTEMPTS = 2
PATIENCE = 60

# linux/videodev2.h on x86-64. Structures are handled as arrays of 32-bit words.
VIDIOC_ENUM_FMT = 0xC0405602
VIDIOC_S_FMT = 0xC0D05605
VIDIOC_REQBUFS = 0xC0145608
VIDIOC_QUERYBUF = 0xC0585609
VIDIOC_QBUF = 0xC058560F
VIDIOC_STREAMON = 0x40045612
VIDIOC_S_CTRL = 0xC008561C
VIDIOC_QUERYCTRL = 0xC0445624
VIDIOC_ENUM_FRAMESIZES = 0xC02C564A
CAPTURE = MMAP = 1
CID_AUTOGAIN = 0x00980912
CTRL_CLASS_USER = 0x00980000
CTRL_FLAG_NEXT = 0x80000000
CTRL_TYPE_CLASS = 6
QUERYCTRL_MINIMUM, QUERYCTRL_MAXIMUM, QUERYCTRL_DEFAULT = 10, 11, 13
BUF_FLAG_DONE, BUF_FLAG_ERROR = 0x04, 0x40
FMTDESC_FOURCC = 11
FRAMESIZE_WIDTH, FRAMESIZE_HEIGHT = 3, 4
BUFFER_USED, BUFFER_FLAGS, BUFFER_MEMORY, BUFFER_OFFSET, BUFFER_LENGTH = 2, 3, 15, 16, 18

libv4lconvert = ctypes.CDLL("libv4lconvert.so.0")
libv4lconvert.v4lconvert_create.restype = ctypes.c_void_p
libv4lconvert.v4lconvert_get_error_message.restype = ctypes.c_char_p


class DamagedFrame(OSError):
    pass


def structure(request, *words):
    return (ctypes.c_uint32 * ((request >> 16 & 0x3FFF) // 4))(*words)


def ioctl(fd, request, *words):
    argument = structure(request, *words)
    fcntl.ioctl(fd, request, argument)
    return argument


def buffer_ioctl(fd, request, index):
    return ioctl(fd, request, index, CAPTURE, *[0] * (BUFFER_MEMORY - 2), MMAP)


def enumerated(fd, request, key):
    for index in itertools.count():
        try:
            yield ioctl(fd, request, index, key)
        except OSError as error:
            if error.errno != errno.EINVAL:
                raise
            return


def wait_for(what, probe):
    limit = time.monotonic() + PATIENCE
    while not (found := probe()):
        if time.monotonic() > limit:
            raise TimeoutError(f"no {what} in {PATIENCE} s")
        time.sleep(0.05)
    return found


class Camera:
    """A simulated camera with its gspca node open, until the exit stack unwinds."""

    def __init__(self, stack, model, scene):
        self._dump = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/run"))) / "registers"
        self._simulator = subprocess.Popen(
            ["sn9c-sim", model, "--scene", scene, "--registers", self._dump], stdout=subprocess.PIPE, text=True)
        # Whatever is on this inner stack is released only after the unplug.
        self._held = stack.enter_context(contextlib.ExitStack())
        stack.enter_context(self._simulator)
        stack.callback(self._simulator.terminate)

        announced = select.select([self._simulator.stdout], [], [], PATIENCE)[0]
        if not announced or not (line := self._simulator.stdout.readline()):
            raise OSError("sn9c-sim plugged nothing in")
        interface = Path(f"/sys/bus/usb/devices/{line.split()[1]}:1.0")
        node = wait_for("video node", lambda: next(interface.glob("video4linux/video*"), None))
        self.driver = (interface / "driver").readlink().name
        self._fd = wait_for("usable video node", lambda: self._open(f"/dev/{node.name}"))
        self._held.callback(os.close, self._fd)

    @staticmethod
    def _open(path):
        """The node shows in sysfs a moment before it can be opened."""
        with contextlib.suppress(OSError):
            return os.open(path, os.O_RDWR)
        return None

    def modes(self):
        return [(description[FMTDESC_FOURCC], size[FRAMESIZE_WIDTH], size[FRAMESIZE_HEIGHT])
                for description in enumerated(self._fd, VIDIOC_ENUM_FMT, CAPTURE)
                for size in enumerated(self._fd, VIDIOC_ENUM_FRAMESIZES, description[FMTDESC_FOURCC])]

    def _apply_defaults(self):
        """In Linux 6.1, gspca_sonixj writes a control to the camera only if it changes during a stream."""
        control = 0
        while True:
            try:
                query = ioctl(self._fd, VIDIOC_QUERYCTRL, control | CTRL_FLAG_NEXT)
            except OSError:
                return
            control, kind = query[0:2]
            if control & 0xFFFF0000 != CTRL_CLASS_USER or kind == CTRL_TYPE_CLASS or control == CID_AUTOGAIN:
                continue
            default = query[QUERYCTRL_DEFAULT]
            other = query[QUERYCTRL_MAXIMUM if default == query[QUERYCTRL_MINIMUM] else QUERYCTRL_MINIMUM]
            ioctl(self._fd, VIDIOC_S_CTRL, control, other)
            ioctl(self._fd, VIDIOC_S_CTRL, control, default)

    def stream(self, fourcc, width, height):
        """Starts the stream and leaves it on. Returns its format and a settled frame."""
        with contextlib.suppress(OSError):  # Not every sensor has this control.
            ioctl(self._fd, VIDIOC_S_CTRL, CID_AUTOGAIN, 0)
        chosen = ioctl(self._fd, VIDIOC_S_FMT, CAPTURE, 0, width, height, fourcc)
        if chosen[2:5] != [width, height, fourcc]:
            raise OSError("the driver chose another mode")

        count = ioctl(self._fd, VIDIOC_REQBUFS, BUFFERS, CAPTURE, MMAP)[0]
        for index in range(BUFFERS_TO_START):
            buffer_ioctl(self._fd, VIDIOC_QBUF, index)
        ioctl(self._fd, VIDIOC_STREAMON, CAPTURE)
        if self.driver == "sonixj":
            self._apply_defaults()
        for index in range(BUFFERS_TO_START, count):
            buffer_ioctl(self._fd, VIDIOC_QBUF, index)

        def last_buffer():
            return buffer_ioctl(self._fd, VIDIOC_QUERYBUF, count - 1)

        wait_for("frame", lambda: last_buffer()[BUFFER_FLAGS] & (BUF_FLAG_DONE | BUF_FLAG_ERROR))
        last = last_buffer()
        if last[BUFFER_FLAGS] & BUF_FLAG_ERROR:
            raise OSError("the driver marked the frame as damaged")
        with mmap.mmap(self._fd, last[BUFFER_LENGTH], offset=last[BUFFER_OFFSET]) as memory:
            return chosen, memory[:last[BUFFER_USED]]

    def registers(self):
        self._simulator.send_signal(signal.SIGUSR2)
        wait_for("register dump", self._dump.exists)
        return self._dump.read_text()

    def converter(self):
        """libv4lconvert as set up for this USB ID, with the white balance and gamma that it adds to some."""
        converter = ctypes.c_void_p(libv4lconvert.v4lconvert_create(self._fd))
        if not converter:
            raise OSError("libv4lconvert did not start")
        self._held.callback(libv4lconvert.v4lconvert_destroy, converter)
        return converter


def to_rgb(converter, source_format, frame):
    width, height = source_format[2:4]
    rgb24 = int.from_bytes(b"RGB3", "little")
    target_format = structure(VIDIOC_S_FMT, CAPTURE, 0, width, height, rgb24, 0, width * 3)
    rgb = ctypes.create_string_buffer(width * height * 3)
    source = ctypes.create_string_buffer(frame, len(frame))
    if libv4lconvert.v4lconvert_convert(
            converter, source_format, target_format, source, len(frame), rgb, len(rgb)) != len(rgb):
        raise DamagedFrame(libv4lconvert.v4lconvert_get_error_message(converter).decode().strip())
    return rgb.raw


def capture(camera, folder, fourcc, width, height):
    name = f"{struct.pack('<I', fourcc).decode()}-{width}x{height}"
    converter = camera.converter()
    source_format, frame = camera.stream(fourcc, width, height)
    (folder / f"{name}.registers").write_text(camera.registers())
    if name.startswith("BA81"):
        (folder / f"{name}.raw").write_bytes(frame)
    (folder / f"{name}.rgb").write_bytes(to_rgb(converter, source_format, frame))


def try_mode(folder, model, scene, index):
    """Returns the number of modes. gspca_sonixj can pass on a damaged frame, so one is forgiven, aloud."""
    for attempt in range(1, ATTEMPTS + 1):
        try:
            with contextlib.ExitStack() as stack:
                camera = Camera(stack, model, scene)
                (folder / "driver").write_text(camera.driver + "\n")
                modes = camera.modes()
                capture(camera, folder, *modes[index])
                return len(modes)
        except DamagedFrame as error:
            if attempt == ATTEMPTS:
                raise
            print(f"{model}, mode {index}: trying again: {error}", file=sys.stderr)


def try_model(folder, model, scene):
    folder.mkdir(parents=True, exist_ok=True)
    index, modes = 0, 1
    try:
        while index < modes:
            modes = try_mode(folder, model, scene, index)
            index += 1
    except OSError as error:
        print(f"{model}, mode {index}: {error}", file=sys.stderr)
    return index == modes


def main(out, scene, *models):
    with ThreadPoolExecutor(CAMERAS_AT_ONCE) as pool:
        outcomes = list(pool.map(lambda model: try_model(Path(out) / model, model, scene), models))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
