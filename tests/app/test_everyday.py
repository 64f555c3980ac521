"""The search, the placement fields, exports of several files, and the views."""

import json
import subprocess
from pathlib import Path

import numpy as np
from desk import Page, wait_for
from PIL import Image
from program import curve, points_of, svg, write


def icons():
    shapes = [{"name": name, "fill": "#ff0000", "stroke": None, "curves": [
        curve((x, 4), (x + 8, 4), (x + 8, 12), (x, 12), closed=True, scheme="linear")]}
        for name, x in (("left", 2.5), ("../right", 14))]
    Path("a.batten").write_text(json.dumps({"batten": 1, "page": {"width": 24, "height": 24}, "shapes": shapes}))
    return "a.batten"


def search(desk, words):
    desk.keys("ctrl+f")
    desk.settle()
    desk.x("type", words)
    desk.settle()
    desk.keys("Return")


def test_search_and_arithmetic_by_keyboard(desk):
    desk.start(write("a.batten", curve((10, 10), (30, 50))), title="a.batten")
    desk.keys("ctrl+a")
    search(desk, "flip vert")
    desk.expect("• a.batten")
    desk.keys("F7")
    desk.x("type", "1in+4")
    desk.keys("Return")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    assert [(p["x"], p["y"]) for p in points_of("a.batten")] == [(90, 50), (110, 10)]


def test_each_item_in_several_sizes_and_again(desk):
    desk.start(icons(), title="a.batten", ASAN_OPTIONS="detect_leaks=0")
    desk.keys("ctrl+a", "ctrl+e")
    desk.expect("Export")
    dialog = desk.x("getactivewindow")
    for keys in "Tab Tab Return", "End Return", "Tab " * 11 + "space Tab space Tab space":
        desk.keys(*keys.split())
        desk.settle()
    desk.keys("alt+e")
    wait_for(lambda: desk.x("getactivewindow") != dialog and desk.title() == "Export", "the file chooser")
    desk.choose_file("Export", "i.svg")
    last = Path("i----right@3x.png")
    wait_for(last.exists, "the files")
    assert [Image.open(f"i-left{size}.png").size for size in ("", "@2x", "@3x")] == [(8, 8), (16, 16), (24, 24)]
    assert len(list(Path().glob("i-*"))) == 8
    desk.expect("a.batten")
    last.unlink()
    desk.keys("ctrl+shift+a", "F5")
    wait_for(last.exists, "the files again")


def test_outline_view_and_pixel_preview(desk):
    desk.start(icons(), title="a.batten")
    page = Page(desk.settle(), 24)

    def colour_at(*place):
        x, y = page.at(*place).astype(int)
        return desk.settle()[y, x]

    assert tuple(colour_at(2.2, 8)) == (255, 255, 255)
    desk.keys("ctrl+6")
    wait_for(lambda: np.allclose(colour_at(2.2, 8), (255, 127, 127), atol=2), "a half-covered pixel")
    desk.keys("ctrl+5")
    wait_for(lambda: tuple(colour_at(6, 8)) == (255, 255, 255), "no fill")


def test_the_window_fits_half_a_small_screen(desk):
    desk.start(icons(), title="a.batten")
    desk.keys("ctrl+a")
    desk.x("getactivewindow", "windowsize", 683, 700)
    wait_for(lambda: desk.settle().shape[:2] == (700, 683), "a narrow window")


def test_a_pdf_asks_for_its_page(desk):
    for name, colour in ("1.svg", "red"), ("2.svg", "blue"):
        Path(name).write_text(svg(f'<circle cx="50" cy="50" r="9" fill="{colour}"/>'))
    subprocess.run(["rsvg-convert", "-f", "pdf", "-o", "a.pdf", "1.svg", "2.svg"], check=True)
    desk.start(ASAN_OPTIONS="detect_leaks=0")
    desk.keys("ctrl+o")
    desk.choose_file("Open", "a.pdf")
    wait_for(lambda: (desk.pixels() == (255, 0, 0)).all(2).any(), "the first page")
    desk.settle()
    desk.keys("Up")
    wait_for(lambda: (desk.pixels() == (0, 0, 255)).all(2).any(), "the second page")
    desk.keys("Return")
    desk.expect("a.pdf")
    assert (desk.settle() == (0, 0, 255)).all(2).sum() > 5000
