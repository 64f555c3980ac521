"""Times `batten export` to PNG against rsvg-convert, on the same SVG.

usage: png_vs_rsvg.py BATTEN
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import scenes


def seconds(*command: str, runs: int = 5) -> float:
    times = []
    for _ in range(runs):
        start = time.monotonic()
        subprocess.run(command, check=True)
        times.append(time.monotonic() - start)
    return statistics.median(times)


def compare(batten: str, what: str, source: str, svg: str, runs: int = 5) -> None:
    png = f"{svg}.png"
    ours = seconds(batten, "export", source, "-o", png, runs=runs)
    theirs = seconds("rsvg-convert", "--unlimited", "-o", png, svg, runs=runs)
    print(f"{what:28} {1000 * ours:6.0f} ms, {ours / theirs:.2f} times rsvg-convert ({1000 * theirs:.0f} ms)")


def main(batten: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        own, svg = f"{folder}/a.batten", f"{folder}/a.svg"
        for count in 100, 100_000:
            Path(own).write_text(scenes.as_batten(scenes.spiral(count)))
            subprocess.run([batten, "export", own, "-o", svg, "--plain"], check=True)
            for source in own, svg:
                compare(batten, f"{count:,} points from {Path(source).suffix}", source, svg)
        Path(svg).write_text(scenes.as_svg(*scenes.artwork(100_000)))
        compare(batten, "artwork", svg, svg, runs=1)


if __name__ == "__main__":
    main(sys.argv[1])
