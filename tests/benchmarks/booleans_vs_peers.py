"""Times unions in Batten, Inkscape, Skia and paper.js, on the same paths.

usage: booleans_vs_peers.py BATTEN FOLDER

FOLDER is where `npm install canvaskit-wasm paper` was run. Batten and Inkscape are timed from outside, reading and
writing SVG, less the time that each takes on an empty drawing. The libraries are timed on the union alone.
"""

import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PATIENCE = 120  # seconds
PEERS = Path(__file__).with_name("booleans-peers.js")


def circles(count: int) -> list[str]:
    """Their density is the same for any count."""
    draw, side, paths = random.Random(1), 30 * math.sqrt(count), []
    for _ in range(count):
        x, y, r = draw.uniform(30, side), draw.uniform(30, side), draw.uniform(8, 24)
        arcs = f"A{r:.3f} {r:.3f} 0 0 1 {x - r:.3f} {y:.3f}A{r:.3f} {r:.3f} 0 0 1 {x + r:.3f} {y:.3f}"
        paths.append(f"M{x + r:.3f} {y:.3f}{arcs}Z")
    return paths


def wavy(count: int, waves: int) -> str:
    """A ring of cubics, each 3 px long."""
    size, step = count / 2, 2 * math.pi / count

    def place(angle: float, ahead: float = 0) -> str:
        radius, slope = size + 6 * math.sin(waves * angle), 6 * waves * math.cos(waves * angle)
        z = complex(radius + ahead * slope, ahead * radius) * complex(math.cos(angle), math.sin(angle))
        return f"{z.real + size + 9:.3f} {z.imag + size + 9:.3f}"

    return f"M{place(0)}" + "".join(
        f"C{place(i * step, step / 3)} {place((i + 1) * step, -step / 3)} {place((i + 1) % count * step)}"
        for i in range(count)) + "Z"


def outlines(count: int) -> list[str]:
    return [wavy(count, count // 10), wavy(count, count // 13)]


def write_svg(path: Path, paths: list[str]) -> None:
    body = "\n".join(f'<path d="{d}"/>' for d in paths)
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="1000" height="1000">\n{body}\n</svg>')


def seconds(command: list[str], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.monotonic()
        try:
            subprocess.run(command, check=True, capture_output=True, timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            return math.inf
        times.append(time.monotonic() - start)
    return statistics.median(times)


def in_batten(source: Path) -> float:
    return seconds([sys.argv[1], "combine", str(source), "-o", f"{source}.svg", "--op", "union", "--plain"], 7)


def in_inkscape(source: Path) -> float:
    actions = f"select-all;path-union;export-plain-svg;export-filename:{source}.svg;export-do"
    return seconds(["inkscape", f"--actions={actions}", str(source)], 1)


def in_library(name: str, source: Path) -> float:
    try:
        result = subprocess.run(["node", str(PEERS), name, str(source)], capture_output=True, timeout=PATIENCE,
                                env={**os.environ, "NODE_PATH": f"{sys.argv[2]}/node_modules"}, text=True)
    except subprocess.TimeoutExpired:
        return math.inf
    return float(result.stdout) if result.returncode == 0 else math.nan


def main(source: Path) -> None:
    write_svg(source, [])
    in_inkscape(source)  # Its first start makes a profile.
    our_start, their_start = in_batten(source), in_inkscape(source)
    for title, make, count in ("circles", circles, 1000), ("intervals in each of two outlines", outlines, 10_000):
        write_svg(source, make(10 * count))
        tenfold = in_batten(source) - our_start
        write_svg(source, make(count))
        ours = in_batten(source) - our_start
        print(f"{count:,} {title}: {1000 * ours:.0f} ms; ten times as many take {tenfold / ours:.1f} times as long")
        for name, theirs in (("Inkscape", in_inkscape(source) - their_start), ("Skia", in_library("skia", source)),
                             ("paper.js", in_library("paper", source))):
            verdict = "fails" if math.isnan(theirs) else f"{1000 * theirs:.0f} ms, {theirs / ours:.1f} times as long"
            print(f"  {name}: {f'over {PATIENCE} s' if math.isinf(theirs) else verdict}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder, "a.svg"))
