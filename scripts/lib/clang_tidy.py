# SPDX-License-Identifier: GPL-2.0-or-later
"""usage: clang_tidy.py BUILD FILE...; runs clang-tidy on the files, and fails if it objects to any.

clang-tidy spends most of its time on the standard headers, anew for each file. So files that are compiled alike are
joined and checked as one. If that brings a complaint, each half is checked again, down to single files, and only what
is said about a single file counts.
"""
import concurrent.futures
import json
import os
import pathlib
import re
import shlex
import subprocess
import sys
import tempfile
from typing import NamedTuple

LARGEST_BATCH = 16
CONFIG = pathlib.Path(__file__).resolve().parents[2] / ".clang-tidy"
# The name that an unindented line defines, unless it is a member of a class.
DEFINITION = re.compile(r"^(?!namespace|using namespace|template|TEST_CASE|static_assert|public|private|protected)"
                        r"\w[^(={\n]*?(?<![\w:])(\w+)(?: ?[(={[;]| :|$)", re.MULTILINE)
FURTHER_CONSTANT = re.compile(r", (k[A-Z]\w*)(?:\{| =)")


class Batch(NamedTuple):
    flags: list[str]
    files: list[pathlib.Path]
    names: set[str]


def flags_by_file(build: pathlib.Path) -> dict[pathlib.Path, list[str]]:
    found = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        first = next(index for index, word in enumerate(words) if word.startswith("-"))
        found[(build / entry["file"]).resolve()] = words[first:words.index("-MD")]
    return found


def batches(build: pathlib.Path, files: list[pathlib.Path]) -> list[Batch]:
    """Keeps apart the files that are bound to clash. A clash that it misses only costs time."""
    known = flags_by_file(build)
    shared: list[Batch] = []
    alone = []
    for file in files:
        text = file.read_text()
        if file not in known or re.search(r"^#(define|undef) ", text, re.MULTILINE):
            alone.append(Batch([], [file], set()))
            continue
        names = set(DEFINITION.findall(text) + FURTHER_CONSTANT.findall(text))
        for batch in shared:
            if batch.flags == known[file] and len(batch.files) < LARGEST_BATCH and not batch.names & names:
                batch.files.append(file)
                batch.names.update(names)
                break
        else:
            shared.append(Batch(known[file], [file], names))
    return sorted(shared + alone, key=lambda batch: -len(batch.files))


def clang_tidy(build: pathlib.Path, *arguments: str) -> str:
    """Its complaints."""
    done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={CONFIG}", "--extra-arg=-Wno-error", *arguments],
                          cwd=build, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return f"{done.stdout}clang-tidy ended with {done.returncode}\n" if done.returncode else ""


def check(build: pathlib.Path, flags: list[str], files: list[pathlib.Path]) -> str:
    if len(files) == 1:
        # A file that is not in this build borrows the flags of its neighbours.
        return clang_tidy(build, "-p", ".", str(files[0]))
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.writelines(file.read_text() for file in files)
        joined.flush()
        if not clang_tidy(build, joined.name, "--", *flags):
            return ""
    half = len(files) // 2
    return check(build, flags, files[:half]) + check(build, flags, files[half:])


def main(folder: str, *names: str) -> int:
    build = pathlib.Path(folder).resolve()
    work = batches(build, [pathlib.Path(name).resolve() for name in names])
    with concurrent.futures.ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        complaints = "".join(pool.map(lambda batch: check(build, batch.flags, batch.files), work))
    print(complaints, end="")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
