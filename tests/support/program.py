"""Runs the built program, and writes small drawings for it."""

import json
import os
import resource
import subprocess
from pathlib import Path

import numpy as np

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BATTEN_BUILD", SOURCE / "build"))
BATTEN = os.environ.get("BATTEN", str(BUILD / "src" / "batten"))
SANITIZED = os.environ.get("BATTEN_SANITIZE", "none") != "none"
CAP = 2 << 30


def environment(**more):
    """No display, no session bus and no translation."""
    kept = ("PATH", "G_DEBUG", "G_SLICE", "ASAN_OPTIONS", "LSAN_OPTIONS", "UBSAN_OPTIONS")
    return {**{key: os.environ[key] for key in kept if key in os.environ}, "LC_ALL": "C.UTF-8", **more}


def attempt(*arguments, env=None, **options):
    command = [BATTEN, *map(str, arguments)]
    return subprocess.run(command, env=environment(**(env or {})), capture_output=True, text=True, **options)


def capped(*arguments):
    # The address sanitizer reserves terabytes of address space, so it watches what is used instead.
    if SANITIZED:
        return attempt(*arguments, env={"ASAN_OPTIONS": f"hard_rss_limit_mb={CAP >> 20}:quarantine_size_mb=16"})
    return attempt(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)))


def run(*arguments, **options):
    """Gives the output of a run that must be clean."""
    result = attempt(*arguments, **options)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def curve(*points, **keys):
    """A point is (x, y) or (x, y, {more keys})."""
    return {**keys, "points": [{"x": p[0], "y": p[1], **(p[2] if len(p) > 2 else {})} for p in points]}


def write(name, /, *curves, page=None, **shape):
    drawing = {"batten": 1, "page": page or {"width": 200, "height": 100}, "shapes": [{**shape, "curves": curves}]}
    Path(name).write_text(json.dumps(drawing))
    return name


def svg(body, doctype=""):
    return f'{doctype}<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99">{body}</svg>'


def points_of(name, shape=0):
    return json.loads(Path(name).read_text())["shapes"][shape]["curves"][0]["points"]


def sample(name, per=16, *more):
    rows = run("sample", name, "--per-interval", per, *more).splitlines()[1:]
    return [tuple(map(float, row.split(",")[2:])) for row in rows]


def farthest(points, polyline):
    a, step = np.array(polyline[:-1]), np.diff(polyline, axis=0)
    offset = np.array(points)[:, None] - a
    t = np.clip((offset * step).sum(2) / np.maximum((step * step).sum(1), 1e-300), 0, 1)
    return np.linalg.norm(offset - t[..., None] * step, axis=2).min(1).max()
