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
AWAY = (600, 745)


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
        finally:
            print(desk.close(), end="")


if __name__ == "__main__":
    main()
