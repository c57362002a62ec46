# SPDX-License-Identifier: GPL-2.0-or-later
"""As much of V4L2 as the tests need, in its 64-bit layout."""
import ctypes
import errno
import mmap
import os
from ctypes import c_char, c_int32, c_int64, c_uint8, c_uint32, c_uint64

libc = ctypes.CDLL(None, use_errno=True)

CAPTURE = 1
MMAP, USERPTR = 1, 2
EVENT_CTRL, EVENT_FRAME_SYNC = 3, 4
BRIGHTNESS, EXPOSURE, AUTOGAIN, GAIN = 0x980900, 0x980911, 0x980912, 0x980913
ILLUMINATORS_1 = 0x980925


def struct(*fields, **attributes):
    """A field is a name, for 32 bits, or a name and a type."""
    named = [(field, c_uint32) if isinstance(field, str) else field for field in fields]
    return type("Struct", (ctypes.Structure,), {**attributes, "_fields_": named})


def rest(length, name="rest"):
    return (name, c_uint8 * length)


Format = struct("type", "padding", "width", "height", "fourcc", "field", "stride", "size", rest(176))
Request = struct("count", "type", "memory", rest(8))
Buffer = struct("index", "type", "used", "flags", "field", ("seconds", c_int64), ("microseconds", c_int64),
                rest(16, "timecode"), "sequence", "memory", ("place", c_uint64), "length", rest(12))
Control = struct("id", ("value", c_int32))
ExtControl = struct("id", "size", "reserved", ("value", c_int32), "high")
ExtControls = struct("which", "count", "error", rest(12), ("controls", c_uint64))
Crop = struct("type", "left", "top", "width", "height")
Selection = struct("type", "target", "flags", "left", "top", "width", "height", rest(36))
Subscription = struct("type", "id", "flags", rest(20))
Event = struct("type", "padding", "first", "kind", ("value", c_int64), "flags", rest(44, "more"), "pending",
               "sequence", rest(16, "time"), "id", rest(36))
Register = struct("chip", ("name", c_char * 32), "size", ("register", c_uint64), ("value", c_uint64), _pack_=1)
Compression = struct(("quality", c_int32), rest(136))


def command(direction, number, argument):
    return direction << 30 | ctypes.sizeof(argument) << 16 | ord("V") << 8 | number


G_FMT, S_FMT = command(3, 4, Format), command(3, 5, Format)
REQBUFS, QUERYBUF = command(3, 8, Request), command(3, 9, Buffer)
QBUF, DQBUF = command(3, 15, Buffer), command(3, 17, Buffer)
STREAMON, STREAMOFF = command(1, 18, c_uint32), command(1, 19, c_uint32)
G_CTRL, S_CTRL = command(3, 27, Control), command(3, 28, Control)
S_CROP = command(1, 60, Crop)
S_JPEGCOMP = command(1, 62, Compression)
S_PRIORITY = command(1, 68, c_uint32)
G_EXT_CTRLS, S_EXT_CTRLS, TRY_EXT_CTRLS = (command(3, number, ExtControls) for number in (71, 72, 73))
DBG_S_REGISTER, DBG_G_REGISTER = command(1, 79, Register), command(3, 80, Register)
DQEVENT, SUBSCRIBE_EVENT = command(2, 89, Event), command(1, 90, Subscription)
S_SELECTION = command(3, 95, Selection)


def address(memory):
    return ctypes.addressof(c_char.from_buffer(memory))


def errno_of(function, *arguments):
    try:
        function(*arguments)
    except OSError as error:
        return error.errno
    return 0


class Node:
    def __init__(self, path, flags=0):
        self.fd = os.open(path, os.O_RDWR | flags)
        self.memory = MMAP
        self.buffers = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def fileno(self):
        return self.fd

    def close(self):
        self.unmap()
        # Closing a file fails when its daemon is gone, but closes it all the same.
        assert errno_of(os.close, self.fd) in (0, errno.ENOTCONN)

    def unmap(self):
        while self.buffers:
            self.buffers.pop().close()

    def errno(self, code, argument=0):
        """The argument is a structure or a bare address."""
        pointer = ctypes.c_void_p(argument) if isinstance(argument, int) else ctypes.byref(argument)
        return ctypes.get_errno() if libc.ioctl(self.fd, ctypes.c_ulong(code), pointer) else 0

    def ioctl(self, code, argument=0):
        if error := self.errno(code, argument):
            raise OSError(error, os.strerror(error))
        return argument

    def format(self):
        return self.ioctl(G_FMT, Format(CAPTURE))

    def set_format(self, fourcc, width, height):
        return self.ioctl(S_FMT, Format(CAPTURE, 0, width, height, int.from_bytes(fourcc.encode(), "little")))

    def control(self, id):
        return self.ioctl(G_CTRL, Control(id)).value

    def set_control(self, id, value):
        self.ioctl(S_CTRL, Control(id, value))

    def allocate(self, memory, count=3):
        """MMAP works on the mmap node only."""
        self.memory = memory
        for index in range(self.ioctl(REQBUFS, Request(count, CAPTURE, memory)).count):
            buffer = self.ioctl(QUERYBUF, Buffer(index, CAPTURE))
            self.buffers.append(mmap.mmap(-1, buffer.length) if memory == USERPTR else
                                mmap.mmap(self.fd, buffer.length, offset=buffer.place))

    def queue(self, index):
        place = address(self.buffers[index]) if self.memory == USERPTR else 0
        self.ioctl(QBUF, Buffer(index, CAPTURE, memory=self.memory, place=place, length=len(self.buffers[index])))

    def stream(self, on=True):
        self.ioctl(STREAMON if on else STREAMOFF, c_uint32(CAPTURE))

    def start(self, memory=USERPTR, queue=True):
        self.allocate(memory)
        for index in range(len(self.buffers) if queue else 0):
            self.queue(index)
        self.stream()
        return self

    def dequeue(self):
        return self.ioctl(DQBUF, Buffer(0, CAPTURE, memory=self.memory))

    def frame(self, count=1):
        """The last of the next frames."""
        for _ in range(count):
            buffer = self.dequeue()
            data = self.buffers[buffer.index][:buffer.used]
            self.queue(buffer.index)
        return data
