"""The cards that try an edit before it is kept."""

import json
from pathlib import Path

from desk import wait_for
from program import curve, points_of, write


def says(desk, words):
    wait_for(lambda: any(words in text for text in desk.texts()), words)


def save(desk):
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")


def test_insert_formula(desk):
    desk.enable_assistance()
    desk.start(write("a.batten", curve((10, 10), (20, 20))), title="a.batten")
    desk.keys("ctrl+shift+f")
    says(desk, "points")
    desk.keys("ctrl+a")
    desk.x("type", "1/(t-2")
    says(desk, "never closed")
    desk.keys("Return")
    desk.x("type", ")")
    says(desk, "at t = 2")
    desk.keys("Return")
    save(desk)
    added = json.loads(Path("a.batten").read_text())["shapes"][1]
    assert added["name"] == "1/(t-2)" and [c["scheme"] for c in added["curves"]] == ["hopi"] * 2


def test_fair(desk):
    desk.enable_assistance()
    top = {"in": [-44, 0], "out": [43, 0]}
    desk.start(write("a.batten", curve((20, 90, {"out": [0, -44]}), (100, 10, top), (180, 90, {"in": [0, -44]}))),
               title="a.batten")
    desk.keys("period", "ctrl+j")
    says(desk, "Jumps in curvature: 1 → 0")
    desk.keys("Return")
    save(desk)
    assert points_of("a.batten")[1]["out"][0] > 43
