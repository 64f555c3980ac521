"""A write that fails or is cut short leaves the old file whole."""

import os
import resource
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


def test_a_read_only_folder():
    os.mkdir("locked")
    Path("locked/b.svg").write_bytes(OLD)
    os.chmod("locked", 0o555)
    # Root is held to the permissions once it gives up the right to override them.
    prefix = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    result = subprocess.run([*prefix, BATTEN, "export", wave(9), "-o", "locked/b.svg"], env=environment(),
                            capture_output=True, text=True)
    os.chmod("locked", 0o755)
    assert result.returncode == 1 and "locked/b.svg" in result.stderr and "Permission denied" in result.stderr
    assert Path("locked/b.svg").read_bytes() == OLD


def test_kills_during_writes():
    run("export", wave(150_000), "-o", "whole.batten")
    whole, cut_short = Path("whole.batten").read_bytes(), 0
    for delay in 0, 0, 0.002, 0.01, 0.03, 0.1, 0.3:
        Path("b.batten").write_bytes(OLD)
        with subprocess.Popen([BATTEN, "export", "a.batten", "-o", "b.batten"], env=environment()) as process:
            while process.poll() is None and not list(Path().glob(".batten-*")):
                pass
            time.sleep(delay)
            process.kill()
        assert Path("b.batten").read_bytes() in (OLD, whole)
        for temporary in Path().glob(".batten-*"):
            temporary.unlink()
            cut_short += 1
    assert cut_short > 0


def test_permissions_and_links_are_kept():
    os.mkdir("real")
    Path("real/b.svg").write_bytes(OLD)
    os.chmod("real/b.svg", 0o640)
    os.symlink("real/b.svg", "link.svg")
    run("export", wave(9), "-o", "link.svg")
    assert os.readlink("link.svg") == "real/b.svg" and b"<svg" in Path("real/b.svg").read_bytes()
    assert os.stat("real/b.svg").st_mode & 0o777 == 0o640
