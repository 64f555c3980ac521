"""Booleans and offsets in the window."""

import json
import math
from pathlib import Path

from desk import Page, wait_for
from program import curve, write


def test_a_slow_offset_arrives_from_the_background(desk):
    ring = [(100 + 20 * math.cos(i * math.pi / 150), 50 + 20 * math.sin(i * math.pi / 150)) for i in range(300)]
    desk.start(write("a.batten", curve(*ring, closed=True), fill="#ff0000", stroke=None), title="a.batten")

    def red():
        pixels = desk.pixels()
        return ((pixels[..., 0] == 255) & (pixels[..., 1] == 0)).sum()

    before = red()
    desk.keys("v", "period", *["o"] * 10)
    wait_for(lambda: red() > 1.3 * before, "a larger disc")


def test_union_knife_and_undo(desk):
    squares = [{"fill": "#ff0000", "curves": [curve((x, 30), (x + 50, 30), (x + 50, 70), (x, 70), closed=True,
                                                    scheme="linear")]} for x in (50, 80)]
    Path("a.batten").write_text(json.dumps({"batten": 1, "page": {"width": 200, "height": 100}, "shapes": squares}))
    desk.start("a.batten", title="a.batten")
    page = Page(desk.settle(), 200)

    def saved():
        desk.expect("• a.batten")
        desk.keys("ctrl+s")
        desk.expect("a.batten")
        return json.loads(Path("a.batten").read_text())["shapes"]

    desk.keys("v", "ctrl+a", "ctrl+alt+u", "c")
    desk.drag(page.at(70, 10), page.at(110, 90))
    assert [len(shape["curves"][0]["points"]) for shape in saved()] == [4, 4]
    desk.keys("ctrl+z")
    assert [shape["boolean"] for shape in saved()] == ["union"]


def test_an_effect_that_fails_undoes_nothing(desk):
    ring = [(5e8 + 20 * math.cos(i * math.pi / 150), 50 + 20 * math.sin(i * math.pi / 150)) for i in range(300)]
    shapes = [{"curves": [curve((20, 20), (60, 20), (60, 60), closed=True, scheme="linear")]},
              {"name": "Ring", "offset": 1e9, "curves": [curve(*ring, closed=True)]}]
    Path("a.batten").write_text(json.dumps({"batten": 2, "page": {"width": 800, "height": 600}, "shapes": shapes}))
    desk.start("a.batten", title="a.batten")
    desk.keys("v", "period", "shift+Right", "period", "shift+Right")
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    saved = json.loads(Path("a.batten").read_text())["shapes"]
    assert [shape["curves"][0]["points"][0]["x"] for shape in saved] == [30, 5e8 + 30]
