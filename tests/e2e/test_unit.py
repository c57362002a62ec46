# SPDX-License-Identifier: GPL-2.0-or-later
"""The C++ unit tests, one case at a time, and the other test programs."""
import os
import subprocess

import pytest

from harness import BUILD, SOURCE, run

# How many inputs each gets, its seeds included.
FUZZERS = {"config": 500, "cpia2_framer": 20000, "huffman": 2000, "ioctl": 400, "jpeg": 1000, "replay": 200,
           "sn9c20x_framer": 10000, "sonix_framer": 10000, "sysfs": 200}


def names(program, *filters):
    return run(program, "--list-test-cases", *filters).splitlines()[2:-2]


def cases():
    """A case in the suite "extra" is left out of plain scripts/test, and of the sanitizers' run."""
    for program in sorted((BUILD / "tests" / "unit").glob("*/unit-*")):
        if program.is_file():
            extra = names(program, "--test-suite=extra")
            for name in names(program):
                marks = [pytest.mark.extra, pytest.mark.slow] if name in extra else []
                yield pytest.param(program, name, id=f"{program.name}: {name}", marks=marks)


@pytest.mark.unit
@pytest.mark.parametrize("program, name", cases())
def test_case(program, name):
    output = run(program, "--no-colors", "--abort-after=20", "--test-case=" + name.replace(",", "\\,"), timeout=1800)
    if "SKIPPED: " in output:
        pytest.skip(output.split("SKIPPED: ")[1].splitlines()[0])
    assert output.split("test cases:")[1].split("|")[1].split() == ["1", "passed"]


@pytest.mark.slow
@pytest.mark.extra
@pytest.mark.parametrize("script", ["aarch64", "armhf"], ids=["NEON equals the reference", "either time_t on ARM"])
def test_other_processors(script):
    done = subprocess.run([SOURCE / "tests" / script, BUILD], capture_output=True, text=True)
    if done.returncode == 77:
        pytest.skip(done.stdout.strip())
    assert done.returncode == 0 and "SUCCESS" in done.stdout, done.stdout + done.stderr


@pytest.mark.fuzz
@pytest.mark.parametrize("target, runs", FUZZERS.items())
def test_fuzzer(target, runs):
    output = run(SOURCE / "scripts" / "fuzz", target, f"-runs={runs}", "-seed=1", timeout=600,
                 env={**os.environ, "SN9C_BUILD": str(BUILD)})
    assert f"Done {runs} runs" in output
