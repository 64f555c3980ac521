"""The window asks before it replaces the user's file with one that holds less."""

import json
from pathlib import Path

from desk import wait_for

QUESTION = "Part of the File Would Be Lost"
# An element that an entity spells in character references has no place in the text, so no edit can be made there.
STUBBORN = """<!DOCTYPE svg [<!ENTITY box "&#60;rect width='50' height='50'/>">]>
<svg xmlns='http://www.w3.org/2000/svg' width='200' height='200'><!-- a comment -->&box;</svg>
"""


def start(desk, name, text):
    Path(name).write_text(text)
    # GTK's file chooser leaks.
    return desk.start(name, title=name, ASAN_OPTIONS="detect_leaks=0")


def answer(desk, question, key):
    desk.expect(question)
    desk.keys(key)


def export_onto(desk, name):
    desk.keys("ctrl+e")
    desk.expect("Export")
    dialog = desk.x("getactivewindow")
    desk.keys("Return")
    wait_for(lambda: desk.x("getactivewindow") != dialog and desk.title() == "Export", "the file chooser")
    chooser = desk.x("getactivewindow")
    desk.choose_file("Export", name)
    wait_for(lambda: desk.x("getactivewindow") != chooser, "the chooser's own question")
    desk.settle()
    desk.keys("alt+r")


def test_closing_asks_and_offers_a_copy(desk):
    program = start(desk, "a.svg", STUBBORN)
    desk.keys("v", "ctrl+a", "ctrl+d", "ctrl+q")
    answer(desk, "Save Changes?", "Return")
    answer(desk, QUESTION, "Escape")
    desk.expect("• a.svg")
    desk.keys("ctrl+w")
    answer(desk, "Save Changes?", "Return")
    answer(desk, QUESTION, "Return")
    answer(desk, "Save As", "Return")
    assert program.wait(30) == 0
    assert Path("a.svg").read_text() == STUBBORN and Path("a-copy.svg").read_text().count("<path") == 2


def test_a_loss_is_accepted_once(desk):
    start(desk, "a.svg", STUBBORN)
    desk.keys("v", "ctrl+a", "ctrl+d", "ctrl+s")
    answer(desk, QUESTION, "alt+r")
    desk.expect("a.svg")
    desk.keys("ctrl+d")
    desk.expect("• a.svg")
    desk.keys("ctrl+s")
    desk.expect("a.svg")
    assert Path("a.svg").read_text().count("<path") == 3


def test_exporting_again_asks_as_saving_does(desk):
    start(desk, "a.svg", STUBBORN)
    export_onto(desk, "a.svg")
    desk.expect("a.svg")
    desk.keys("v", "ctrl+a", "ctrl+d", "F5")
    answer(desk, QUESTION, "Escape")
    desk.expect("• a.svg")
    assert Path("a.svg").read_text() == STUBBORN


def test_an_export_onto_the_own_file_keeps_hidden_shapes(desk):
    line = {"points": [{"x": 1, "y": 1}, {"x": 9, "y": 9}]}
    shapes = [{"hidden": hidden, "curves": [line]} for hidden in (True, False)]
    start(desk, "a.batten", json.dumps({"batten": 1, "page": {"width": 99, "height": 99}, "shapes": shapes}))
    desk.keys("ctrl+shift+s")
    desk.choose_file("Save As", "a.svg")
    desk.expect("a.svg")
    saved = Path("a.svg").stat().st_mtime_ns
    export_onto(desk, "a.svg")
    wait_for(lambda: Path("a.svg").stat().st_mtime_ns != saved, "the export")
    assert Path("a.svg").read_text().count("<path") == 2


def test_an_export_asks_before_replacing_a_file_that_was_partly_read(desk):
    original = (Path(__file__).parent.parent / "fixtures/librecad.dxf").read_text()
    start(desk, "a.dxf", original)
    export_onto(desk, "a.dxf")
    answer(desk, QUESTION, "Escape")
    desk.expect("a.dxf")
    assert Path("a.dxf").read_text() == original


def test_unknown_keys_are_not_dropped_in_silence(desk):
    start(desk, "a.batten", '{"batten": 1, "page": {"width": 400, "height": 300}, "shapes": [], "client": "x"}')
    desk.keys("ctrl+s")
    desk.expect(QUESTION)
    assert "client" in json.loads(Path("a.batten").read_text())
    desk.keys("alt+r")
    wait_for(lambda: "client" not in json.loads(Path("a.batten").read_text()), "the file to be replaced")
