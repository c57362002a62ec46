# SPDX-License-Identifier: GPL-2.0-or-later
"""Both ways of installing, each tried with the source tree gone. Nothing is installed on this machine."""
import os
import pathlib
import re
import shlex
import shutil

import pytest

import harness
import package
import pictures
from harness import run

pytestmark = package.MARKS

PACKAGING = harness.SOURCE / "packaging"
FILES = ["bin/sn9c-cuse", "bin/sn9c-run", "bin/sn9c-sim", "lib/modules-load.d/sn9c-cuse.conf",
         "lib/udev/rules.d/70-sn9c-cuse.rules", "lib/systemd/system-sleep/sn9c-cuse",
         "share/doc/sn9c-cuse/docs/install.md",
         *(f"share/bash-completion/completions/sn9c-{name}" for name in ("cuse", "run", "sim"))]
MANUALS = ["share/man/man8/sn9c-cuse.8", "share/man/man1/sn9c-run.1", "share/man/man8/sn9c-sim.8"]


def test_the_package_captures_on_a_minimal_debian():
    root = package.copy_of_root("minimal")
    # Without CUSE, only the preload library makes the node a character device.
    output = package.inside(root, """sn9c-sim --list-models >/dev/null
        sn9c-cuse --webcam=no --debug 1 --simulate sn9c103+ov7630 --scene /scene -- sn9c-run sh -c \
            'test -c $SN9C_VIDEO && dd if=$SN9C_VIDEO of=/frame bs=1M count=1 status=none'""")
    assert output == ""
    pictures.check(pictures.from_bytes((root / "frame").read_bytes(), (640, 480), "YUYV"))

    expected = FILES + [name + ".gz" for name in MANUALS] + ["lib/systemd/system/sn9c-cuse.service"]
    assert [name for name in expected if not (root / "usr" / name).exists()] == []
    assert package.inside(root, "sn9c-cuse --print-config") == "webcam = yes\n"

    package.inside(root, "dpkg --purge sn9c-cuse")
    assert [path for folder in ("etc", "usr", "var") for path in (root / folder).rglob("*sn9c*")] == []


@pytest.mark.parametrize("edit, settings", [(":", ""), ("echo debug = 1 >>$config", "debug = 1\n"), ("rm $config", "")],
                         ids=["untouched", "edited", "deleted"])
def test_an_upgrade_from_the_first_release_changes_no_setting(request, edit, settings):
    """That package had the config file as a conffile of dpkg's, and nothing else of it matters here."""
    root = package.copy_of_root("upgraded-" + request.node.callspec.id)
    package.inside(root, f"""dpkg --purge sn9c-cuse; config=/etc/sn9c-cuse.conf; mkdir -p old/DEBIAN old/etc
        dpkg-deb --field /sn9c-cuse.deb Package Architecture Maintainer Description >old/DEBIAN/control
        echo "Version: 0.1.0" >>old/DEBIAN/control; echo $config >old/DEBIAN/conffiles
        echo "#take-over = yes" >old$config; dpkg-deb --build old; dpkg --install old.deb
        {edit}; dpkg --install /sn9c-cuse.deb""")
    assert package.inside(root, "sn9c-cuse --print-config") == settings
    assert package.inside(root, "sn9c-cuse --debug 0 --simulate qx5 -- printenv SN9C_VIDEO") == "/dev/video0\n"

    package.inside(root, "dpkg --purge sn9c-cuse")
    assert list((root / "etc").glob("sn9c*")) == []


def test_the_package_has_both_preload_libraries_and_needs_no_32_bit_libc():
    if os.uname().machine != "x86_64":
        pytest.skip("there is a 32-bit library on x86-64 only")
    assert re.findall(r"/usr/lib/x86_64-linux-gnu/sn9c-cuse/(\S+\.so)", run("dpkg-deb", "-c", package.deb())) == \
        ["lib32/libsn9c-preload.so", "libsn9c-preload.so"]
    assert "i386" not in run("dpkg-deb", "--field", package.deb(), "Depends")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A DESTDIR that a clone was installed into twice, with an edit of the config file in between."""
    package.need_checkout()
    folder = tmp_path_factory.mktemp("clone")
    clone, root = folder / "clone", folder / "root"
    run("git", "clone", harness.SOURCE.as_uri(), clone)
    run("meson", "setup", "build", *package.meson_options(), cwd=clone)
    run("meson", "compile", "-C", "build", cwd=clone, timeout=package.PATIENCE)
    install = ["meson", "install", "-C", clone / "build", "--destdir", root]
    run(*install)
    with open(root / "etc" / "sn9c-cuse.conf", "a") as config:
        config.write("# edited\n")
    run(*install)
    shutil.rmtree(clone)
    return root


def run_installed(root, script):
    """With a PATH that does not lead to the main build."""
    run("sn9c-cuse", "--simulate", "sn9c103+ov7630", *harness.SCENE_OPTIONS, "--", "sh", "-c", script,
        env={"PATH": f"{root}/usr/local/bin:/usr/bin:/bin"})
    return pathlib.Path("frames").read_bytes()


def test_a_clone_installs_and_captures(installed, programs):
    harness.need("v4l2-ctl")
    frame = run_installed(
        installed, "sn9c-run v4l2-ctl -d $SN9C_VIDEO --stream-mmap --stream-skip=3 --stream-count=1 --stream-to=frames")
    pictures.check(pictures.from_bytes(frame, (640, 480), "YUYV"))

    prefix = installed / "usr" / "local"
    assert [name for name in FILES + MANUALS if not (prefix / name).exists()] == []
    assert 'ExecStart="/usr/local/bin/sn9c-cuse"' in (prefix / "lib/systemd/system/sn9c-cuse.service").read_text()


def test_a_32_bit_program_gets_the_installed_32_bit_library(installed):
    """In the VM, because not every kernel runs such programs."""
    client = harness.BUILD / "tests" / "clients" / "client32"
    if not client.exists():
        pytest.skip("the compiler cannot make 32-bit programs")
    trace = run(harness.SOURCE / "scripts" / "vm", installed / "usr/local/bin/sn9c-run",
                "env", "LD_TRACE_LOADED_OBJECTS=1", client, cwd=installed, timeout=package.PATIENCE)
    assert re.search(f"libsn9c-preload.so => {re.escape(str(installed))}/.*/lib32/", trace), trace


def test_installing_again_keeps_an_edited_config_file(installed):
    config = (installed / "etc" / "sn9c-cuse.conf").read_text()
    assert "\nwebcam = yes\n" in config and config.endswith("# edited\n")


def test_the_package_has_the_version_of_the_programs():
    version = run("sn9c-cuse", "--version").split()[1]
    assert (harness.SOURCE / "debian" / "changelog").read_text().startswith(f"sn9c-cuse ({version})")


@pytest.mark.parametrize("line, offered", [
    ("sn9c-cuse --doc", ["--doctor"]),
    ("sn9c-cuse --sysfs s", ["system"]),
    ("sn9c-cuse --simulate qx5,stv0676+vv65", ["qx5,stv0676+vv6500"]),
    ("sn9c-sim --reg", ["--registers"]),
    ("sn9c-sim q", ["qx5"]),
])
def test_bash_completes(line, offered):
    library = "/usr/share/bash-completion/bash_completion"
    if not os.path.exists(library):
        pytest.skip("bash-completion is not installed")
    script = f""". {library}; . {shlex.quote(str(PACKAGING / "completion" / "sn9c-cuse"))}
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"; COMP_POINT=${{#COMP_LINE}}
        "_${{1/-/_}}" "$1"; printf '%s\\n' "${{COMPREPLY[@]}}" """
    assert run("bash", "-c", script, "bash", *line.split()).split() == offered
