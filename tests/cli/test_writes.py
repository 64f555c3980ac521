"""A write that fails or is cut short leaves the old file whole."""

import os
import resource
import struct
import subprocess
import time
from pathlib import Path

import pytest
from program import BATTEN, attempt, curve, environment, run, write

OLD = b"the old file"


def wave(count):
    return write("a.batten", curve(*((i * 200 / count, i * i % 97) for i in range(count))))


@pytest.mark.parametrize("suffix", ["batten", "svg", "png", "pdf", "dxf", "csv"])
def test_a_file_size_limit(suffix):
    target = Path("b." + suffix)
    target.write_bytes(OLD)
    result = attempt("export", wave(300), "-o", target,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert result.returncode == 1 and str(target) in result.stderr and "too large" in result.stderr
    assert target.read_bytes() == OLD and sorted(os.listdir()) == ["a.batten", str(target)]


def test_a_full_disk():
    os.symlink("/dev/full", "b.svg")
    result = attempt("export", wave(9), "-o", "b.svg")
    assert result.returncode == 1 and "No space left" in result.stderr


def export_as_a_user(target):
    """Root is held to the permissions once it gives up the right to override them."""
    prefix = ["setpriv", "--bounding-set=-dac_override,-chown"] if os.geteuid() == 0 else []
    return subprocess.run([*prefix, BATTEN, "export", wave(9), "-o", target], env=environment(),
                          capture_output=True, text=True)


def test_a_read_only_folder():
    os.mkdir("locked")
    Path("locked/b.svg").write_bytes(OLD * 1000)
    os.chmod("locked", 0o555)
    old, new = export_as_a_user("locked/b.svg"), export_as_a_user("locked/c.svg")
    os.chmod("locked", 0o755)
    assert old.returncode == 0 and Path("locked/b.svg").read_bytes().endswith(b"</svg>\n")
    assert new.returncode == 1 and "locked/c.svg" in new.stderr and "Permission denied" in new.stderr


def test_a_read_only_file():
    Path("b.svg").write_bytes(OLD)
    os.chmod("b.svg", 0o444)
    assert "Permission denied" in export_as_a_user("b.svg").stderr and Path("b.svg").read_bytes() == OLD


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can make another user's file")
def test_another_users_file_stays_theirs():
    Path("b.svg").write_bytes(OLD)
    os.chown("b.svg", 1234, 1234)
    os.chmod("b.svg", 0o666)
    assert export_as_a_user("b.svg").returncode == 0
    assert os.stat("b.svg").st_uid == 1234 and b"<svg" in Path("b.svg").read_bytes()


def test_hard_links_stay_one_file():
    Path("b.svg").write_bytes(OLD)
    os.link("b.svg", "c.svg")
    result = attempt("export", wave(300), "-o", "b.svg",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert result.returncode == 1 and Path("c.svg").read_bytes() == OLD
    run("export", "a.batten", "-o", "b.svg")
    assert os.path.samefile("b.svg", "c.svg") and b"<svg" in Path("c.svg").read_bytes()
    assert sorted(os.listdir()) == ["a.batten", "b.svg", "c.svg"]


def test_access_lists_and_extended_attributes_are_kept():
    Path("b.svg").write_bytes(OLD)
    # Version 2, and then the owner, user 1234, the group, the mask and others.
    entries = [(1, 6, -1), (2, 6, 1234), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    attributes = {"user.xdg.comment": b"final",
                  "system.posix_acl_access": struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *e) for e in entries)}
    try:
        for name, value in attributes.items():
            os.setxattr("b.svg", name, value)
    except OSError as error:
        pytest.skip(f"this file system has no such attributes: {error}")
    run("export", wave(9), "-o", "b.svg")
    assert {name: os.getxattr("b.svg", name) for name in attributes} == attributes


def bytes_written(process):
    return int(Path(f"/proc/{process.pid}/io").read_text().split()[3])


def test_kills_during_writes():
    run("export", wave(150_000), "-o", "whole.batten")
    whole, cut_short = Path("whole.batten").read_bytes(), 0
    for delay in 0, 0, 0.002, 0.01, 0.03, 0.1, 0.3:
        Path("b.batten").write_bytes(OLD)
        with subprocess.Popen([BATTEN, "export", "a.batten", "-o", "b.batten"], env=environment()) as process:
            while process.poll() is None and bytes_written(process) < 60_000:
                pass
            time.sleep(delay)
            process.kill()
        assert Path("b.batten").read_bytes() in (OLD, whole)
        assert sorted(os.listdir()) == ["a.batten", "b.batten", "whole.batten"]
        cut_short += Path("b.batten").read_bytes() == OLD
    assert cut_short > 0


def test_permissions_and_links_are_kept():
    os.mkdir("real")
    Path("real/b.svg").write_bytes(OLD)
    os.chmod("real/b.svg", 0o640)
    os.symlink("real/b.svg", "link.svg")
    run("export", wave(9), "-o", "link.svg")
    assert os.readlink("link.svg") == "real/b.svg" and b"<svg" in Path("real/b.svg").read_bytes()
    assert os.stat("real/b.svg").st_mode & 0o777 == 0o640
