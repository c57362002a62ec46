# SPDX-License-Identifier: GPL-2.0-or-later
"""Whether a picture is the scene: the right part of it, the right way up, in the right colours."""
from PIL import Image, ImageChops, ImageStat

import harness
import v4l2

GRID = (16, 12)


def from_bytes(data, size, mode="RGB"):
    """The last frame in the data."""
    length = size[0] * size[1] * (2 if mode == "YUYV" else len(mode))
    assert len(data) >= length and len(data) % length == 0
    data = bytes(data[-length:])
    if mode != "YUYV":
        return Image.frombytes(mode, size, data).convert("RGB")
    half = (size[0] // 2, size[1])
    chroma = [Image.frombytes("L", half, data[start::4]).resize(size) for start in (1, 3)]
    return Image.merge("YCbCr", [Image.frombytes("L", size, data[::2]), *chroma]).convert("RGB")


def capture(path, size=(160, 120), fourcc="RGB3", memory=v4l2.USERPTR, count=4):
    """Opens the node, and returns the last of so many frames in RGB3 or YUYV."""
    with v4l2.Node(path) as node:
        node.set_format(fourcc, *size)
        return from_bytes(node.start(memory).frame(count), size, "RGB" if fourcc == "RGB3" else fourcc)


def planes(picture):
    red, green, blue = picture.convert("RGB").resize(GRID, Image.BOX).split()
    differences = [ImageChops.subtract(colour, green, 2, 128) for colour in (red, blue)]
    return [picture.convert("L").resize(GRID, Image.BOX), *differences]


def correlation(first, second):
    one, other = ImageStat.Stat(first), ImageStat.Stat(second)
    product = sum(a * b for a, b in zip(first.getdata(), second.getdata())) / one.count[0]
    return (product - one.mean[0] * other.mean[0]) / (one.stddev[0] * other.stddev[0] + 1e-9)


def likeness(picture, box=(0, 0, 640, 480), array=(640, 480)):
    """The correlations of the brightness and of two colour differences."""
    scene = Image.open(harness.SCENE).resize(array).crop(box)
    return [correlation(seen, real) for seen, real in zip(planes(picture), planes(scene))]


def check(picture, *where):
    picture = picture if isinstance(picture, Image.Image) else Image.open(picture)
    luma, red, blue = likeness(picture, *where)
    assert luma > 0.9 and red > 0.85 and blue > 0.85, (luma, red, blue)
    assert 40 < ImageStat.Stat(picture.convert("L")).mean[0] < 200
