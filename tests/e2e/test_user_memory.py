# SPDX-License-Identifier: GPL-2.0-or-later
"""A USERPTR buffer belongs to the program that queued it, wherever the descriptor goes afterwards."""
import concurrent.futures
import ctypes
import errno
import mmap
import os
import pathlib
import socket
import sys

import pytest

import pictures
import v4l2
from harness import Child, run

SIZE = (160, 120)
LENGTH = SIZE[0] * SIZE[1] * 3
UNTOUCHED = b"\xa5" * LENGTH
ADDRESS = 0x2000_0000_0000
MAP_FIXED_NOREPLACE = 0x100000
FLAG_ERROR = 0x40


def place(address=ADDRESS, fd=-1):
    """Memory at a chosen address: private, or that of a file."""
    flags = mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS if fd < 0 else mmap.MAP_SHARED
    function = ctypes.CFUNCTYPE(*[ctypes.c_long] * 7)(("mmap", v4l2.libc))
    assert function(address, LENGTH, mmap.PROT_READ | mmap.PROT_WRITE, flags | MAP_FIXED_NOREPLACE, fd, 0) == address
    ctypes.memmove(address, UNTOUCHED, LENGTH)


def queue(node, address=ADDRESS):
    node.ioctl(v4l2.QBUF, v4l2.Buffer(0, v4l2.CAPTURE, memory=v4l2.USERPTR, place=address, length=LENGTH))


def dequeue(node, address=ADDRESS):
    """Whether the buffer is flagged as bad, and whether the caller's memory has changed."""
    buffer = node.ioctl(v4l2.DQBUF, v4l2.Buffer(0, v4l2.CAPTURE, memory=v4l2.USERPTR))
    return bool(buffer.flags & FLAG_ERROR), ctypes.string_at(address, LENGTH) != UNTOUCHED


REFUSED, DELIVERED = (True, False), (False, True)


def opened(fd):
    node = v4l2.Node("/dev/null")
    os.dup2(fd, node.fd)
    return node


@pytest.fixture
def node(simulate):
    with v4l2.Node(simulate("sn9c103+ov7630").camera.video) as node:
        node.set_format("RGB3", *SIZE)
        node.ioctl(v4l2.REQBUFS, v4l2.Request(1, v4l2.CAPTURE, v4l2.USERPTR))
        node.stream()
        yield node


@pytest.mark.both
@pytest.mark.core
def test_a_child_that_dequeues_keeps_its_memory_and_gets_frames_once_it_queues(node):
    def child():
        first = dequeue(node)
        queue(node)
        return first, dequeue(node)

    def parent():
        place()
        queue(node)
        return Child(child).result()
    assert Child(parent).result() == (REFUSED, DELIVERED)


def test_a_parent_that_dequeues_keeps_its_memory(node):
    def parent():
        place()
        Child(lambda: queue(node)).result()
        return dequeue(node)
    assert Child(parent).result() == REFUSED


def test_a_program_that_is_passed_the_descriptor_keeps_its_memory(node):
    ours, theirs = socket.socketpair()

    def receive():
        place()
        result = dequeue(opened(socket.recv_fds(theirs, 1, 1)[1][0]))
        theirs.send(b".")
        return result

    def send():
        place()
        queue(node)
        socket.send_fds(ours, [b"."], [node.fd])
        ours.recv(1)
    receiver = Child(receive)
    Child(send).result()
    assert receiver.result() == REFUSED


def after_exec(step, fd):
    """Run by the test below as a program, which replaces itself with an exact copy."""
    place()
    if step == "0":
        queue(opened(int(fd)))
        os.execv(sys.executable, [*sys.orig_argv[:-2], "1", fd])
    print(dequeue(opened(int(fd))))


@pytest.mark.parametrize("prefix", [[], ["setarch", "--addr-no-randomize"]], ids=["random", "same addresses"])
def test_what_a_process_executes_keeps_its_memory(node, prefix):
    script = "import sys, test_user_memory; test_user_memory.after_exec(*sys.argv[1:])"
    output = run(*prefix, sys.executable, "-B", "-c", script, 0, node.fd, pass_fds=[node.fd],
                 env={**os.environ, "PYTHONPATH": pathlib.Path(__file__).parent})
    assert output == f"{REFUSED}\n"


def test_any_thread_gets_the_frame_even_if_the_one_that_queued_has_ended(node):
    def program():
        place()
        with concurrent.futures.ThreadPoolExecutor() as threads:
            threads.submit(queue, node).result()
        return dequeue(node)
    assert Child(program).result() == DELIVERED


@pytest.mark.both
def test_shared_memory_gets_the_frame_wherever_the_other_program_has_it(node):
    elsewhere = ADDRESS + (1 << 30)

    def child(fd):
        v4l2.libc.munmap(ctypes.c_void_p(ADDRESS), LENGTH)
        place()
        place(elsewhere, fd)
        return dequeue(node, elsewhere), ctypes.string_at(ADDRESS, LENGTH) == UNTOUCHED

    def parent():
        fd = os.memfd_create("frame")
        os.ftruncate(fd, LENGTH)
        place(fd=fd)
        for _ in range(4):
            queue(node)
            assert Child(lambda: child(fd)).result() == (DELIVERED, True)
        pictures.check(pictures.from_bytes(ctypes.string_at(ADDRESS, LENGTH), SIZE))
    Child(parent).result()


def test_a_page_that_has_become_read_only_is_written_through_nobody(node):
    def parent():
        fd = os.memfd_create("frame")
        os.ftruncate(fd, LENGTH)
        place(fd=fd)
        queue(node)
        v4l2.libc.mprotect(ctypes.c_void_p(ADDRESS), LENGTH, mmap.PROT_READ)

        def child():
            v4l2.libc.mprotect(ctypes.c_void_p(ADDRESS), LENGTH, mmap.PROT_READ | mmap.PROT_WRITE)
            return dequeue(node)
        return Child(child).result()

    def alone():
        place()
        queue(node)
        v4l2.libc.mprotect(ctypes.c_void_p(ADDRESS), LENGTH, mmap.PROT_READ)
        return v4l2.errno_of(dequeue, node), ctypes.string_at(ADDRESS, LENGTH) == UNTOUCHED
    assert Child(parent).result() == REFUSED
    assert Child(alone).result() == (errno.EFAULT, True)


def test_a_buffer_for_the_largest_picture_is_checked_to_its_end(node):
    """It does not start on a page, and so touches more pages than one system call can probe."""
    length = 4 << 20
    memory = mmap.mmap(-1, length + mmap.PAGESIZE)
    start = v4l2.address(memory) + 16
    buffer = v4l2.Buffer(0, v4l2.CAPTURE, memory=v4l2.USERPTR, place=start, length=length)
    node.ioctl(v4l2.QBUF, buffer)
    node.dequeue()

    v4l2.libc.mprotect(ctypes.c_void_p(v4l2.address(memory) + length), mmap.PAGESIZE, mmap.PROT_READ)
    assert node.errno(v4l2.QBUF, buffer) == errno.EFAULT
