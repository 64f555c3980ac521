"""Times a drag from the pointer's move to the pixels, in Batten and, if it is installed, in Inkscape.

usage: drag_vs_inkscape.py BATTEN [plain|dense|fair|dashed|artwork]…
"""

import random
import shutil
import statistics
import sys
import time

import scenes
from watch import Watch, is_green, watching

COUNT = 100_000
MOVES = 20


def files_of(scene: str) -> tuple[tuple[str, str], tuple[str, str]]:
    """The name and the text of a file for each program."""
    if scene == "artwork":
        file = "a.svg", scenes.as_svg(*scenes.artwork(COUNT), scenes.as_path(scenes.spiral(100)))
        return file, file
    points, dashed = scenes.spiral(COUNT, scene == "dense"), scene == "dashed"
    return (("a.batten", scenes.as_batten(points, "fair" if scene == "fair" else "tension", dashed)),
            ("a.svg", scenes.as_svg(scenes.as_path(points, 'stroke-dasharray="200 6"' if dashed else ""))))


def time_move(watch: Watch, x: int, y: int) -> float:
    # A move may come at any phase of the frame clock.
    time.sleep(random.uniform(0, 0.017))
    seconds = watch.time_until(lambda: watch.move(x, y), lambda: is_green(watch.around((x, y), 30)).sum() > 10)
    watch.rest(0.15)
    return seconds


def measure(program: str, file: tuple[str, str], keys: str = "") -> tuple[float, float, float]:
    """Milliseconds for a move, seconds to open, and megabytes."""
    with watching(program, *file) as watch:
        opening = watch.wait_for_picture()
        watch.spread_out()
        watch.move(900, 300)
        for key in keys:
            watch.keys(key)
            watch.rest()
        x, y = watch.take_tip()
        times = [time_move(watch, x + (-60 if move % 2 else 60), y) for move in range(MOVES)]
        return 1000 * statistics.median(times), opening, watch.peak_megabytes()


def main(batten: str, *names: str) -> None:
    for scene in names or ("plain", "dense", "fair", "dashed", "artwork"):
        own, foreign = files_of(scene)
        ours = measure(batten, own)
        print("{:8} Batten   {:7.1f} ms a move, open in {:5.2f} s, {:4.0f} MB".format(scene, *ours), flush=True)
        if shutil.which("inkscape"):
            # These zoom to the page and take the node tool.
            theirs = measure("inkscape", foreign, keys="5n")
            ratios = (a / b for a, b in zip(theirs, ours))
            print("{:8} Inkscape {:7.1f} ms a move, open in {:5.2f} s, {:4.0f} MB: "
                  "{:.0f}, {:.1f} and {:.1f} times as much".format("", *theirs, *ratios), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
