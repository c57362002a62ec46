# SPDX-License-Identifier: GPL-2.0-or-later
"""usage: sum_reports.py FOLDER SUITE...; adds up pytest's reports. A missing one is one failure."""
import pathlib
import sys
from xml.etree import ElementTree


def outcomes(report: pathlib.Path) -> list[str]:
    if not report.exists():
        return ["failed"]
    found = []
    for case in ElementTree.parse(report).iter("testcase"):
        tags = {child.tag for child in case}
        found.append("failed" if tags & {"failure", "error"} else "skipped" if "skipped" in tags else "passed")
    return found


def main(folder: str, *suites: str) -> None:
    every = [outcome for suite in suites for outcome in outcomes(pathlib.Path(folder, f"{suite}.xml"))]
    print(", ".join(f"{every.count(outcome)} {outcome}" for outcome in ("passed", "failed", "skipped")))


if __name__ == "__main__":
    main(*sys.argv[1:])
