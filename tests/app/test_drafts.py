"""Work survives a kill."""

import json
from pathlib import Path

from desk import PATIENCE, wait_for
from program import curve, write


def shapes_in(paths):
    return sorted(len(json.loads(path.read_text())["shapes"]) for path in paths)


def test_a_killed_document_comes_back(desk):
    original = Path(write("a.batten", curve((9, 9), (99, 50)))).read_text()
    program = desk.start("a.batten", title="a.batten")
    desk.keys("e", "Return")
    # Editing goes on without a pause, and must not put the draft off.
    wait_for(lambda: desk.keys("Right") or list(desk.drafts.glob("*.batten")), "a draft")
    program.kill()
    assert Path("a.batten").read_text() == original
    program = desk.start(title="• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    desk.keys("ctrl+q")
    assert program.wait(PATIENCE) == 0
    assert shapes_in([Path("a.batten")]) == [2] and not list(desk.drafts.glob("*"))


def test_two_copies_leave_each_other_alone(desk):
    desk.start()
    desk.keys("e", "Return")
    wait_for(lambda: shapes_in(desk.drafts.glob("*.batten")) == [1], "the first draft")
    second = desk.start()
    desk.keys("r", "Return", "s", "Return")
    wait_for(lambda: shapes_in(desk.drafts.glob("*.batten")) == [1, 2], "the second draft")
    second.kill()
    desk.start(title="• Untitled")
    desk.keys("ctrl+s")
    desk.choose_file("Save As", "b.batten")
    desk.expect("b.batten")
    assert shapes_in([Path("b.batten")]) == [2]
    wait_for(lambda: shapes_in(desk.drafts.glob("*.batten")) == [1], "the first draft alone")


def test_a_draft_that_cannot_be_written_is_reported(desk):
    Path("state").write_text("a file where the folder should be")
    desk.start(XDG_STATE_HOME=str(Path("state").resolve()))
    window = desk.x("getactivewindow")
    desk.keys("e", "Return")
    wait_for(lambda: desk.x("getactivewindow") != window, "the message")
