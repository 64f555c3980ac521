"""Follows the tutorial in the real window, and saves its pictures and the README's.

usage: PYTHONPATH=tests/support /usr/bin/python3 build-aux/screenshots.py
"""

import tempfile
import time
from pathlib import Path

from desk import Desk, Page
from PIL import Image
from program import SOURCE

IMAGES = SOURCE / "docs" / "images"
# Longer than a double click.
PAUSE = 0.5
TOAST = 6
AWAY = (600, 745)
# Fields of the inspector.
RADIUS, OFFSET = (1050, 590), (1050, 622)


def shoot(desk: Desk, name: str) -> None:
    desk.x("mousemove", *AWAY)
    picture = Image.fromarray(desk.settle().astype("uint8"))
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)


def draw_half(desk: Desk, page: Page, *places: tuple[int, int]) -> None:
    desk.keys("p")
    for place in places:
        desk.click(page.at(*place))
    desk.keys("Return", "m", "a")


def make_corner(desk: Desk, page: Page, place: tuple[int, int]) -> None:
    time.sleep(PAUSE)
    desk.x("mousemove", *map(round, page.at(*place)), "click", "--repeat", 2, "--delay", 60, 1)


def logo(desk: Desk) -> Page:
    desk.start()
    page = Page(desk.settle(), 800)
    desk.keys("ctrl+shift+i")
    desk.choose_file("Place Reference Image", IMAGES / "pin.png")
    desk.expect("• Untitled")
    time.sleep(TOAST)
    draw_half(desk, page, (400, 60), (570, 230), (544, 320), (400, 550))
    shoot(desk, "tutorial-1")
    make_corner(desk, page, (400, 550))
    desk.keys("shift+l")
    shoot(desk, "tutorial-2")
    draw_half(desk, page, (400, 192), (446, 151), (496, 198), (446, 266), (400, 324))
    make_corner(desk, page, (400, 192))
    make_corner(desk, page, (400, 324))
    desk.keys("k")
    shoot(desk, "tutorial-3")
    desk.keys("k")
    return page


def type_in(desk: Desk, place: tuple[int, int], value: float) -> None:
    time.sleep(PAUSE)
    desk.click(place)
    desk.keys("ctrl+a")
    desk.x("type", value)
    desk.keys("Return")
    desk.settle()


def bracket(desk: Desk, blank: Path) -> None:
    blank.write_text('{"batten": 1, "page": {"width": 120, "height": 90, "unit": "mm", "grid": 5}, "shapes": []}')
    desk.start(blank, title=blank.name)
    page = Page(desk.settle(), 120)
    desk.keys("numbersign", "p")
    desk.x("keydown", "alt")
    for place in (20, 15), (45, 15), (45, 50), (100, 50), (100, 75), (20, 75), (20, 15):
        desk.click(page.at(*place))
    desk.x("keyup", "alt")
    desk.keys("e", "Return")
    for index, (x, y) in enumerate([(32.5, 25), (32.5, 40), (70, 62.5), (90, 62.5)]):
        desk.keys(*["ctrl+d"] * (index > 0))
        desk.settle()
        desk.keys("F7")
        desk.x("type", f"{x}\t{y}\t6\t6")
        desk.keys("Return")
    desk.keys("ctrl+a", "ctrl+alt+s", "a")
    type_in(desk, RADIUS, 5)
    type_in(desk, OFFSET, 0.1)
    shoot(desk, "tutorial-6")
    desk.keys("ctrl+s")
    desk.expect(blank.name)


def trace(desk: Desk) -> None:
    desk.start(IMAGES / "pin.png", title="• Untitled")
    desk.keys("ctrl+t")
    time.sleep(TOAST)
    shoot(desk, "trace")


def example(desk: Desk, page: Page, name: str, picture: str, *places: tuple[int, int]) -> None:
    desk.start(SOURCE / f"data/examples/{name}.batten", title=f"{name}.batten")
    for place in places:
        desk.click(page.at(*place))
    shoot(desk, picture)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder, "home"))
        try:
            page = logo(desk)
            example(desk, page, "logo", "tutorial-4")
            desk.keys("ctrl+e")
            desk.expect("Export")
            shoot(desk, "tutorial-5")
            example(desk, page, "swallow", "window", (512, 142))
            trace(desk)
            bracket(desk, Path(folder, "bracket.batten"))
        finally:
            print(desk.close(), end="")


if __name__ == "__main__":
    main()
