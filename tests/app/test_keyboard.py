"""The keyboard keeps working: after menus and dialogs, and in every layout."""

import json
from pathlib import Path

import pytest
from desk import Page, wait_for
from program import curve, points_of, write

# X11's numbers for the keys, named as on an American keyboard.
ENTER, CONTROL, SHIFT, ONE, ZERO, E, A, S, H, Z = 36, 37, 50, 10, 19, 26, 38, 39, 43, 52


def triangle():
    return write("a.batten", curve((20, 20), (90, 30), (50, 80), closed=True))


def escape_from(desk, levels):
    for _ in range(levels):
        desk.keys("Escape")
        desk.settle()


def submenu(desk, page):
    desk.keys("F10")
    desk.settle()
    desk.keys("Down", "Down", "Down", "Down", "Right")
    desk.settle()
    escape_from(desk, 1)


def submenu_command(desk, page):
    desk.keys("F10")
    desk.settle()
    desk.keys(*["Down"] * 7, "Right")
    desk.settle()
    desk.keys("Down", "Return")


def context_submenu(desk, page):
    desk.click(page.at(20, 20), 3)
    desk.settle()
    desk.keys("Down", "Right")
    desk.settle()
    escape_from(desk, 1)


def scheme_chooser(desk, page):
    desk.keys("F6", "Tab", "space")
    desk.settle()
    escape_from(desk, 1)
    desk.keys("F6")


def dialog(keys):
    def use(desk, page):
        desk.keys(keys)
        wait_for(lambda: desk.title() != "a.batten", "a dialog")
        desk.settle()
        desk.keys("Escape")
        desk.expect("a.batten")
    return use


def panel(desk, page):
    desk.keys("ctrl+l")
    desk.settle()
    escape_from(desk, 1)


def hidden_inspector(desk, page):
    desk.keys("F6", "F9")


@pytest.mark.parametrize("detour", [submenu, submenu_command, context_submenu, scheme_chooser, panel, hidden_inspector,
                                    dialog("ctrl+e"), dialog("ctrl+o"), dialog("F1")])
def test_the_canvas_has_the_keys_afterwards(desk, detour):
    desk.start(triangle(), title="a.batten")
    page = Page(desk.settle(), 200)
    desk.click(page.at(20, 20))
    detour(desk, page)
    desk.settle()
    desk.keys("Right", "ctrl+s")
    wait_for(lambda: points_of("a.batten")[0]["x"] == 21, "the nudge to be saved")


def chord(desk, *codes):
    desk.x(*[word for code in codes for word in ("keydown", code)],
           *[word for code in reversed(codes) for word in ("keyup", code)], "sleep", 0.1)


def shapes():
    return json.loads(Path("a.batten").read_text())["shapes"]


@pytest.mark.parametrize("layout", ["ru", "gr", "ru,us", "gr,de"])
def test_letters_in_another_script(desk, layout):
    desk.x("key", "Shift_L")
    desk.set_layout(layout)
    desk.start(triangle(), title="a.batten")
    z = 29 if layout == "gr,de" else Z
    for codes in [(CONTROL, A), (SHIFT, H), (E,), (ENTER,), (CONTROL, z), (CONTROL, z), (CONTROL, SHIFT, z),
                  (CONTROL, S)]:
        chord(desk, *codes)
    wait_for(lambda: points_of("a.batten")[0]["y"] > 50, "the flip to be saved")
    assert len(shapes()) == 1


def test_digits_in_french(desk):
    desk.x("key", "Shift_L")
    desk.set_layout("fr")
    desk.start(triangle(), title="a.batten")
    fitted = Page(desk.settle(), 200).scale
    chord(desk, CONTROL, ONE)
    wait_for(lambda: Page(desk.settle(), 200).scale == pytest.approx(1, abs=0.02), "true size")
    chord(desk, CONTROL, ZERO)
    wait_for(lambda: Page(desk.settle(), 200).scale == fitted, "the whole page")
