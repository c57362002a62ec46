# SPDX-License-Identifier: GPL-2.0-or-later
"""libv4l2.py NODE read|mmap FILE: saves the sixth frame, as 320x240 YVU 4:2:0, which only libv4l2 can supply."""
import ctypes
import mmap
import os
import pathlib
import sys

import v4l2

library = ctypes.CDLL("libv4l2.so.0", use_errno=True)
library.v4l2_mmap.restype = ctypes.c_ssize_t


def checked(result):
    if result == -1:
        sys.exit(os.strerror(ctypes.get_errno()))
    return result


def ioctl(code, argument):
    checked(library.v4l2_ioctl(fd, ctypes.c_ulong(code), ctypes.byref(argument)))
    return argument


def read_frames(size):
    space = ctypes.create_string_buffer(size)
    while True:
        length = checked(library.v4l2_read(fd, space, ctypes.c_size_t(size)))
        yield space[:length]


def mapped_frames(size):
    addresses = []
    for index in range(ioctl(v4l2.REQBUFS, v4l2.Request(3, v4l2.CAPTURE, v4l2.MMAP)).count):
        buffer = ioctl(v4l2.QUERYBUF, v4l2.Buffer(index, v4l2.CAPTURE, memory=v4l2.MMAP))
        addresses.append(checked(library.v4l2_mmap(None, ctypes.c_size_t(buffer.length), mmap.PROT_READ,
                                                   mmap.MAP_SHARED, fd, ctypes.c_int64(buffer.place))))
        ioctl(v4l2.QBUF, buffer)
    ioctl(v4l2.STREAMON, ctypes.c_uint32(v4l2.CAPTURE))
    while True:
        buffer = ioctl(v4l2.DQBUF, v4l2.Buffer(0, v4l2.CAPTURE, memory=v4l2.MMAP))
        yield ctypes.string_at(addresses[buffer.index], buffer.used)
        ioctl(v4l2.QBUF, buffer)


node, method, output = sys.argv[1:]
fd = checked(library.v4l2_open(os.fsencode(node), os.O_RDWR))
wanted = int.from_bytes(b"YV12", "little")
granted = ioctl(v4l2.S_FMT, v4l2.Format(v4l2.CAPTURE, 0, 320, 240, wanted))
if granted.fourcc != wanted:
    sys.exit("the format was refused")
frames = {"read": read_frames, "mmap": mapped_frames}[method](granted.size)
pathlib.Path(output).write_bytes([next(frames) for _ in range(6)][-1])
checked(library.v4l2_close(fd))
