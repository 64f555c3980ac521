#!/usr/bin/python3
"""Counts the points that Inkscape's Simplify and `batten fit` need for the same measured error.

Usage: simplify_vs_inkscape.py BATTEN POINT-LIST...

Both start from the same exported SVG. Inkscape runs at three thresholds; its error is measured in
both directions, and Batten is then given that error as its tolerance.
Needs: inkscape python3-numpy python3-scipy.
"""

import io
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

THRESHOLDS = (0.0001, 0.0005, 0.002)  # the last is Inkscape's default
SPACING = 0.01  # px between the samples that errors are measured on


def batten(*arguments: object) -> str:
    command = [sys.argv[1], *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def points_of(path: Path) -> list[dict[str, object]]:
    native = path.with_suffix(".counted.batten")
    batten("export", path, "-o", native)
    shapes = json.loads(native.read_text())["shapes"]
    return [p for shape in shapes for curve in shape["curves"] for p in curve["points"]]


def samples_of(path: Path) -> NDArray[np.float64]:
    rows = batten("sample", path, "--per-interval", 200)
    places = np.loadtxt(io.StringIO(rows), delimiter=",", skiprows=1)[:, 2:]
    lengths = np.r_[0, np.cumsum(np.hypot(*np.diff(places, axis=0).T))]
    even = np.arange(0, lengths[-1], SPACING)
    return np.column_stack([np.interp(even, lengths, places[:, axis]) for axis in (0, 1)])


def distance(first: Path, second: Path) -> float:
    a, b = samples_of(first), samples_of(second)
    return float(max(cKDTree(a).query(b)[0].max(), cKDTree(b).query(a)[0].max()))


def simplify_in_inkscape(source: Path, result: Path, threshold: float) -> None:
    (source.parent / "preferences.xml").write_text(
        '<inkscape version="1"><group id="options">'
        f'<group id="simplifythreshold" value="{threshold}"/></group></inkscape>'
    )
    actions = f"select-all;path-simplify;export-plain-svg;export-filename:{result};export-do"
    environment = {**os.environ, "INKSCAPE_PROFILE_DIR": str(source.parent)}
    command = ["inkscape", f"--actions={actions}", str(source)]
    subprocess.run(command, check=True, capture_output=True, env=environment)


def compare(path: Path, folder: Path) -> None:
    source, theirs, ours = folder / "source.svg", folder / "theirs.svg", folder / "ours.batten"
    batten("export", path, "-o", source, "--plain")
    for threshold in THRESHOLDS:
        simplify_in_inkscape(source, theirs, threshold)
        error = distance(source, theirs)
        batten("fit", source, "-o", ours, "--tolerance", f"{error:.6f}", "--fewest-points")
        points, nodes = points_of(ours), len(points_of(theirs))
        pinned = sum("in" in p or "out" in p for p in points)
        print(
            f"{path.name}: Inkscape {nodes} points at {error:.2f} px; Batten {len(points)} "
            f"({pinned} with handles) at {distance(source, ours):.2f} px; "
            f"ratio {len(points) / nodes:.2f}"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[2:]:
            compare(Path(name), Path(scratch))
