"""Renaming, the font search and the switch for scaling, by keyboard."""

import json
from pathlib import Path

from desk import wait_for
from program import curve
from test_everyday import search


def start_with(desk, *shapes):
    Path("a.batten").write_text(json.dumps({"batten": 2, "page": {"width": 640, "height": 640}, "shapes": shapes}))
    desk.start("a.batten", title="a.batten")
    desk.keys("v", "ctrl+a")
    desk.settle()


def saved(desk):
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    return json.loads(Path("a.batten").read_text())["shapes"]


def test_rename_and_scale_a_group(desk):
    square = curve((0, 0), (100, 0), (100, 100), (0, 100), closed=True, scheme="linear")
    start_with(desk, {"stroke-width": 10, "curves": [square]})
    desk.keys("ctrl+g", "F9")
    desk.settle()
    desk.keys("F2", "h", "m", "Return")
    assert saved(desk)[0]["name"] == "hm"
    search(desk, "scale strokes")
    desk.keys("F7", "Tab", "Tab", "4", "0", "0", "Return")
    assert '"stroke-width": 20' in json.dumps(saved(desk))
    desk.keys("ctrl+q")
    settings = Path(desk.env["HOME"], ".config/batten/settings.ini")
    wait_for(lambda: settings.exists() and "scale-effects=true" in settings.read_text(), "the switch to be kept")


def test_the_font_search_takes_typing(desk):
    start_with(desk, {"fill": "#000000", "text": {"words": "Bodhum", "origin": [40, 340], "font-family": "Missing"}})
    desk.keys("F8", "F6")
    desk.settle()
    desk.keys(*["Tab"] * 5, "space")
    desk.settle()
    desk.x("type", "dejavu se")
    desk.keys("Return")
    assert saved(desk)[0]["text"]["font-family"] == "DejaVu Serif"
