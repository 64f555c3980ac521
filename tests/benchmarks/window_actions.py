"""Times everyday actions in the real window: to their first frame, and how long they block it at most.

usage: window_actions.py BATTEN [artwork|middle|blur|slider]…
"""

import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scenes
from watch import Pixel, Watch, is_green, watching

COUNT = 100_000
TRIES = 4
MIDDLE = 800, 500
Sight = Callable[[], Any]


def time_once(watch: Watch, act: Callable[[], object], sight: Sight | None) -> tuple[float, float]:
    before = sight() if sight else None
    first: list[float] = []
    blocks, start = [], time.monotonic()

    def look() -> None:
        if sight and not first and not np.array_equal(sight(), before):
            first.append(time.monotonic() - start)
        time.sleep(0.001)

    def ping() -> None:
        blocks.append(watch.ping(look))
        for _ in range(1 if sight and not first else 15):
            look()

    act()
    watch.rest(meanwhile=ping)
    return first[0] if first else float("nan"), max(blocks)


def report(watch: Watch, name: str, act: Callable[[int], object], sight: Sight | None, tries: int = TRIES) -> None:
    """The action is given the number of the try. Its first frame is the one that changes the sight."""
    firsts, blocks = zip(*(time_once(watch, lambda: act(number), sight) for number in range(tries)))
    first = f"{1000 * statistics.median(firsts):5.0f} ms" if sight else " " * 8
    print(f"{name:42} first frame {first}, blocks {1000 * max(blocks):4.0f} ms at most", flush=True)


def near(watch: Watch, x: int, y: int) -> Sight:
    return lambda: watch.around((x, y), 40)


def start_drag(watch: Watch, start: Pixel) -> None:
    watch.move(*start)
    watch.rest(0.2)
    watch.button(1, True)
    watch.rest()


def drag_tip(watch: Watch, name: str) -> None:
    x, y = watch.take_tip()
    report(watch, name, lambda n: watch.move(x + (-60 if n % 2 else 60), y),
           lambda: is_green(watch.around((x + 60, y), 30)).sum() > 10)
    watch.button(1, False)
    watch.rest()


def in_artwork(watch: Watch) -> None:
    drag_tip(watch, "drag a curve on top")
    watch.keys("Escape")
    watch.keys("v")
    start_drag(watch, (325, 325))
    report(watch, "move a group of 1,000 shapes", lambda n: watch.move(335 + 10 * n, 345), near(watch, 305, 295))
    report(watch, "  and let go", lambda n: watch.button(1, False), None, 1)
    report(watch, "undo and redo that", lambda n: watch.keys("Control_L", *["Shift_L"] * (n % 2), "z"),
           near(watch, 345, 335))
    report(watch, "save", lambda n: watch.keys("Control_L", "s"), None, 1)
    watch.keys("Escape")
    start_drag(watch, (40, 84))
    report(watch, "a selection box over everything", lambda n: watch.move(1600 - 4 * n, 1040), near(watch, 1560, 990))
    report(watch, "  and let go", lambda n: watch.button(1, False), near(watch, 1560, 990), 1)
    watch.move(*MIDDLE)
    report(watch, "nudge everything", lambda n: watch.keys("Shift_L", "Right"), near(watch, *MIDDLE))
    watch.keys("Escape")
    report(watch, "zoom", lambda n: watch.keys("Control_L", "equal"), near(watch, *MIDDLE))
    report(watch, "pan", lambda n: watch.button(5), near(watch, *MIDDLE))


def on_slider(watch: Watch) -> None:
    drag_tip(watch, "drag a point of a plain curve")
    watch.keys("Control_L", "a")
    watch.rest()
    # The first run of the accent colour in the inspector leads to the knob of the slider for all.
    panel = watch.pixels(1700, 150, 160, 300).astype(int)
    row = np.flatnonzero((abs(panel - (53, 132, 228)).sum(axis=2) < 10).any(axis=1))[0]
    x, y = 1700 + int(np.flatnonzero(abs(panel[row] - (53, 132, 228)).sum(axis=1) < 10)[-1]) + 9, 152 + int(row)
    tail = watch.find_tail()
    assert tail
    start_drag(watch, (x, y))
    report(watch, "one slider on all intervals", lambda n: watch.move(x + (10 if n % 2 else 70), y),
           near(watch, *tail[1]))


def main(batten: str, *names: str) -> None:
    groups, points = scenes.artwork(COUNT), scenes.spiral(100)
    curve = scenes.as_path(points)
    # A frame in the top group gives the pointer something to take it by.
    groups[-1] = groups[-1].replace("</g></g>", '</g><rect x="250" y="230" width="220" height="220"/></g>')
    # The artwork is kept off the tail, which must be seen to be found.
    above = '<g transform="translate(0 260) scale(1 0.74)">' + "".join(groups[5:]) + "</g>"
    shadow = '<path d="M600 20h170v500H600zm230 0h170v500H830z" opacity="0.1" filter="url(#blur)"/>'
    blurred = '<filter id="soft"><feGaussianBlur stdDeviation="0.6"/></filter>' + scenes.as_path(
        points, 'filter="url(#soft)"')
    sessions: dict[str, list[tuple[str, str, Callable[[Watch], None]]]] = {
        "artwork": [("a.svg", scenes.as_svg(*groups, curve), in_artwork)],
        "middle": [("a.svg", scenes.as_svg(*groups[:5], curve, above),
                    lambda watch: drag_tip(watch, "drag a curve in the middle of the stack"))],
        "blur": [("a.svg", scenes.as_svg(*groups, curve, shadow),
                  lambda watch: drag_tip(watch, "drag a curve beneath a blurred shape")),
                 ("a.svg", scenes.as_svg(*groups, blurred), lambda watch: drag_tip(watch, "drag a blurred curve"))],
        "slider": [("a.batten", scenes.as_batten(scenes.spiral(COUNT)), on_slider)]}
    for name in names or sessions:
        for file, text, run in sessions[name]:
            with watching(batten, file, text) as watch:
                watch.spread_out()
                run(watch)


if __name__ == "__main__":
    main(*sys.argv[1:])
