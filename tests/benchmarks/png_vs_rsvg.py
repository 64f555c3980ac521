"""Times `batten export` to PNG against rsvg-convert, on the same SVG.

usage: png_vs_rsvg.py BATTEN
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def seconds(*command: str) -> float:
    times = []
    for _ in range(5):
        start = time.monotonic()
        subprocess.run(command, check=True)
        times.append(time.monotonic() - start)
    return statistics.median(times)


def spiral(count: int) -> str:
    turns, points = max(round(count**0.5 / 5), 1), []
    for i in range(count):
        angle, radius = 2 * math.pi * turns * i / count, (1 - 0.8 * i / count) * (1 + math.sin(1.3 * i) / 4 / turns)
        x, y = 800 + 640 * radius * math.sin(angle), 500 - 400 * radius * math.cos(angle)
        points.append(f'{{"x": {x:.3f}, "y": {y:.3f}}}')
    return ('{"batten": 1, "page": {"width": 1600, "height": 1000}, "shapes": [{"stroke-width": 3, "curves": '
            '[{"points": [%s]}]}]}' % ",\n".join(points))


def main(batten: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        own, svg, png = (f"{folder}/a.{suffix}" for suffix in ("batten", "svg", "png"))
        for count in 100, 100_000:
            Path(own).write_text(spiral(count))
            subprocess.run([batten, "export", own, "-o", svg, "--plain"], check=True)
            theirs = seconds("rsvg-convert", "--unlimited", "-o", png, svg)
            for source in own, svg:
                ours = seconds(batten, "export", source, "-o", png)
                print(f"{count:7,} points from {Path(source).suffix:7} {1000 * ours:6.0f} ms, "
                      f"{ours / theirs:.2f} times rsvg-convert ({1000 * theirs:.0f} ms)")


if __name__ == "__main__":
    main(sys.argv[1])
