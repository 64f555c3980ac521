"""Times Simplify and the export of curves with tension against another build, such as an older release's.

usage: fit_vs_build.py BATTEN OTHER-BATTEN
"""

import json
import math
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

Curve = dict[str, object]


def wave(count: int, step: float, **more: float) -> Curve:
    places = (step * i for i in range(count))
    return {"points": [{"x": x, "y": 40 * math.sin(x / 50) + 15 * math.sin(x / 21), **more} for x in places]}


def blob(number: int) -> Curve:
    angles = [i * math.pi / 50 for i in range(100)]
    radii = [40 + 8 * math.sin(3 * angle + number) + 4 * math.sin(5 * angle + 2 * number) for angle in angles]
    return {"closed": True, "points": [{"x": r * math.cos(a), "y": r * math.sin(a)} for r, a in zip(radii, angles)]}


def run(program: str, arguments: list[str], output: Path) -> tuple[float, int]:
    """The best of up to five times, and the points or segments of the result."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 6:
        start = time.monotonic()
        subprocess.run([program, *arguments, "-o", output], check=True)
        times.append(time.monotonic() - start)
    return min(times), len(re.findall(r'"x"|\bC|(?<=\d)C', output.read_text()))


def main(batten: str, other: str) -> None:
    jobs = [("simplify 100,000 samples", [wave(100_000, 1)], "fit --tolerance 0.1", "out.batten"),
            ("  to 1,500 points", [wave(100_000, 1)], "fit --points 1500", "out.batten"),
            ("simplify 200 paths of 100", [blob(i) for i in range(200)], "fit --tolerance 0.1", "out.batten"),
            ("export 10,000 tense intervals", [wave(10_001, 30, tension=3)], "export --plain", "out.svg")]
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.batten")
        for what, curves, command, output in jobs:
            shapes = [{"curves": [curve]} for curve in curves]
            source.write_text(json.dumps({"batten": 1, "page": {"width": 1600, "height": 1000}, "shapes": shapes}))
            arguments = [*command.split(), str(source)]
            ours, theirs = (run(each, arguments, Path(folder, output)) for each in (batten, other))
            print(f"{what:30} {ours[0]:6.2f} s, {theirs[0] / ours[0]:5.1f} times as fast as {theirs[0]:6.2f} s; "
                  f"{ours[1]:,} points or segments against {theirs[1]:,}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
