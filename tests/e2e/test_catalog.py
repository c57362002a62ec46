# SPDX-License-Identifier: GPL-2.0-or-later
"""The udev rules and the manual list the cameras that the driver knows."""
import re

import harness
import kernel


def test_udev_knows_the_same_cameras_as_the_driver():
    rules = re.findall(r'idVendor}=="(\w+)", ATTR{idProduct}=="([\w|]+)"',
                       (harness.SOURCE / "packaging" / "70-sn9c-cuse.rules").read_text())
    listed = [f"{vendor}:{product}" for vendor, products in rules for product in products.split("|")]
    assert sorted(listed) == sorted(known.usb_id for known in kernel.catalog())
    assert set(re.findall(r"\w{4}:\w{4}", harness.run("sn9c-cuse", "--list-models"))) <= set(listed)


def documented_cameras():
    """Each USB ID in the tables of docs/cameras.md, with its row's bridge and sensor, and its marks."""
    page = (harness.SOURCE / "docs" / "cameras.md").read_text()
    rows = re.findall(r"^\| (SN9C\w+|STV\w+) \| (\w+) \| (.*?) \|", page, re.M)
    assert len({row[:2] for row in rows}) == len(rows), "a pair has two rows"
    return [(word[:9], bridge, sensor, word[9:]) for bridge, sensor, words in rows for word in words.split()]


def test_the_table_of_cameras_is_what_the_code_says():
    listed, catalog = documented_cameras(), kernel.catalog()
    assert {entry[:2] for entry in listed} == {known[:2] for known in catalog}
    assert ({entry[:3] for entry in listed if entry[2] != "any" and "*" not in entry[3]}
            == {known[:3] for known in catalog if known.sensor})
    assert ({entry[0] for entry in listed if "†" in entry[3]}
            == {known.usb_id for known in catalog if known.driven and not known.in_gspca and "STV" not in known.bridge})

    page = (harness.SOURCE / "docs" / "cameras.md").read_text()
    undriven = page[page.index("known and not driven"):page.index("## If the sensor")]
    assert set(re.findall(r"\w{4}:\w{4}", undriven)) == {known.usb_id for known in catalog if not known.driven}

    pairs = {(f"{bridge}+{sensor}".lower(), usb_id) for usb_id, bridge, sensor, _ in listed}
    assert set(kernel.models().items()) - pairs == {("qx5", "0553:0151")}
