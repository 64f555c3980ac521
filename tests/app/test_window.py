"""The real window, under Xvfb."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from desk import PATIENCE, Page, wait_for
from PIL import Image
from program import SOURCE, curve, points_of, sample, write

CORNERS = [(150, 380), (260, 130), (560, 160), (650, 360)]
PLACEMENT_HEIGHT = 120  # the fields at the inspector's foot, whose anchor has the accent colour too


def ink(pixels):
    return pixels.max(2) < 110


def last_slider(pixels, page):
    """The knob of the lowest slider in the inspector: it ends the lowest run of the accent colour."""
    left = page.end[0] + 40
    rows, columns = np.nonzero((pixels[:-PLACEMENT_HEIGHT, left:] == (53, 132, 228)).all(2))
    lowest = rows > rows.max() - 3
    return np.array([left + columns[lowest].max() + 7, rows.max() - 1])


def export(desk, name):
    desk.keys("ctrl+e")
    desk.expect("Export")
    dialog = desk.x("getactivewindow")
    desk.keys("Return")
    wait_for(lambda: desk.x("getactivewindow") != dialog and desk.title() == "Export", "the file chooser")
    desk.choose_file("Export", name)
    wait_for(Path(name).exists, name)


def test_the_main_job(desk):
    # GTK's file chooser leaks. The tests that end without having used it do look for leaks.
    program = desk.start(ASAN_OPTIONS="detect_leaks=0")
    page = Page(desk.settle(), 800)
    for place in CORNERS + CORNERS[:1]:
        desk.click(page.at(*place))
    desk.settle()
    desk.keys("a")
    desk.drag(page.at(*CORNERS[2]), page.at(600, 90))
    knob = last_slider(desk.settle(), page)
    desk.drag(knob, knob + (70, 0))
    tightened = desk.settle()
    desk.drag(page.at(*CORNERS[1]), page.at(200, 60))
    assert (ink(page.crop(desk.settle())) != ink(page.crop(tightened))).sum() > 500
    desk.keys("ctrl+z", "ctrl+s")
    desk.choose_file("Save As", "a.batten")
    desk.expect("a.batten")
    points = points_of("a.batten")
    assert np.allclose([(p["x"], p["y"]) for p in points], [*CORNERS[:2], (600, 90), CORNERS[3]], atol=2)
    assert [p.get("tension", 0) > 1 for p in points] == [False, False, False, True]

    desk.keys("ctrl+shift+a")
    canvas = ink(page.crop(desk.settle()))
    for name in "a.svg", "a.png":
        export(desk, name)
        desk.expect("a.batten")
    subprocess.run(["rsvg-convert", "-o", "svg.png", "a.svg"], check=True)
    png, svg = (np.asarray(Image.open(name), int)[..., 3] for name in ("a.png", "svg.png"))
    assert png.shape == (600, 800) and np.abs(png - svg).max() < 80
    assert canvas.sum() / page.scale**2 == pytest.approx((png > 145).sum(), rel=0.1)
    for x, y in sample("a.batten", 10):
        column, row = int(x * page.scale), int(y * page.scale)
        assert png[int(y), int(x)] > 200 and canvas[row - 2:row + 3, column - 2:column + 3].any()

    # The whole slider gesture was one step.
    desk.keys("ctrl+z", "ctrl+s")
    wait_for(lambda: "tension" not in points_of("a.batten")[3], "the undone slider to be saved")
    assert points_of("a.batten")[2] == points[2]
    desk.expect("a.batten")
    desk.keys("ctrl+q")
    assert program.wait(PATIENCE) == 0 and not list(desk.drafts.glob("*"))


def test_lines_are_sharp_at_double_scale(desk):
    write("a.batten", curve((50, 50), (150, 50)), **{"stroke-width": 2})
    desk.start("a.batten", title="a.batten", GDK_SCALE="2")
    pixels = desk.settle()
    x, y = Page(pixels, 200).at(100, 50).astype(int)
    across = pixels[y - 30:y + 30, x, 0]
    assert (across == 0).sum() >= 14 and ((across > 0) & (across < 255)).sum() <= 2


def test_closing_asks_about_unsaved_work(desk):
    program = desk.start()
    desk.keys("e", "Return")
    desk.expect("• Untitled")
    for answer in "Escape", "alt+d":
        assert program.poll() is None
        desk.expect("• Untitled")
        desk.keys("ctrl+w")
        wait_for(lambda: "Untitled" not in desk.title(), "the question")
        desk.settle()
        desk.keys(answer)
    assert program.wait(PATIENCE) == 0 and not list(desk.drafts.glob("*"))


def test_saving_asks_if_the_file_has_changed(desk):
    desk.start(write("a.batten", curve((9, 9), (99, 50))), title="a.batten")
    theirs = Path(write("a.batten", curve((1, 1), (2, 2), (3, 3)))).read_text()
    desk.keys("e", "Return", "ctrl+s")
    wait_for(lambda: "a.batten" not in desk.title(), "the question")
    desk.settle()
    assert Path("a.batten").read_text() == theirs
    desk.keys("alt+r")
    desk.expect("a.batten")
    assert len(points_of("a.batten")) == 2


def test_a_bad_file_leaves_the_document(desk):
    original = '<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99"><path d="M0 0h9v9z"/></svg>'
    Path("a.svg").write_text(original)
    Path("bad.batten").write_text('{"batten": 1, "shapes": [')
    desk.start("a.svg", title="a.svg")
    desk.keys("ctrl+i")
    desk.choose_file("Import", "bad.batten")
    wait_for(lambda: desk.title() not in ("Import", "a.svg"), "the message")
    desk.settle()
    desk.keys("Escape")
    desk.expect("a.svg")
    desk.keys("ctrl+shift+s")
    desk.choose_file("Save As", "a.svg.batten")
    desk.expect("a.svg.batten")
    assert len(points_of("a.svg.batten")) == 3 and Path("a.svg").read_text() == original


def test_copy_and_paste_as_svg(desk):
    page = {"width": 200, "height": 100, "unit": "mm"}
    desk.start(write("a.batten", curve((25.4, 50.8), (50, 70), (99, 50), scheme="hopi"), page=page), title="a.batten")
    desk.keys("ctrl+a", "ctrl+c")
    command = ["xclip", "-selection", "clipboard", "-o", "-t", "image/svg+xml"]
    svg = wait_for(lambda: subprocess.run(command, env=desk.env, capture_output=True).stdout, "the clipboard")
    assert b' d="M96 192' in svg
    desk.keys("ctrl+v")
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    first, second = json.loads(Path("a.batten").read_text())["shapes"]
    assert first == second

    # From another program, the SVG alone.
    command[3] = "-i"
    subprocess.run(command, env=desk.env, input=svg, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    desk.settle()
    desk.keys("ctrl+v")
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    pasted = json.loads(Path("a.batten").read_text())["shapes"][2]["curves"][0]
    assert pasted["scheme"] == "hopi"
    assert np.allclose([(p["x"], p["y"]) for p in pasted["points"]], [(25.4, 50.8), (50, 70), (99, 50)])


def test_keys_in_a_field_stay_there_until_enter(desk):
    desk.start(write("a.batten", curve((9, 9), (99, 50))), title="a.batten")
    desk.keys("ctrl+a", "F8")
    desk.settle()
    desk.keys("F6", *["Tab"] * 8)
    desk.keys("End", "ctrl+x", "ctrl+a")
    desk.x("type", "0,25 in")
    desk.keys("Return", "e", "Return", "ctrl+s")
    wait_for(lambda: len(json.loads(Path("a.batten").read_text())["shapes"]) == 2, "the ellipse to be saved")
    assert json.loads(Path("a.batten").read_text())["shapes"][0]["stroke-width"] == 24


@pytest.mark.parametrize("language", ["English", "German"])
def test_every_panel_opens_without_a_warning(desk, german, language):
    program = desk.start(SOURCE / "data/examples/lettering.batten", title="lettering.batten",
                         **(german if language == "German" else {}))
    before = desk.settle()
    for keys in "v ctrl+a", "F8", "F8", "F8", "F8 ctrl+l", "Escape ctrl+b", "Escape w", "n", "a k f d g", "F1":
        desk.keys(*keys.split())
        wait_for(lambda: not np.array_equal(desk.settle(), before), keys)
        before = desk.pixels()
    desk.keys("Escape")
    desk.expect("lettering.batten")
    desk.keys("ctrl+q")
    assert program.wait(PATIENCE) == 0


def test_a_previewed_slider_ends_on_every_interval(desk):
    ripple = [(20 + i / 20, 80 + i % 2) for i in range(3000)]
    desk.start(write("a.batten", curve((20, 10), (100, 30), *ripple)), title="a.batten")
    desk.keys("ctrl+a")
    pixels = desk.settle()
    left = pixels.shape[1] - 200
    rows, columns = np.nonzero((pixels[100:, left:] == (53, 132, 228)).all(2))
    knob = np.array([left + columns[rows < rows.min() + 3].max() + 7, 100 + rows.min() + 1])
    desk.drag(knob, knob + (50, 0))
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    tensions = {point.get("tension", 0) for point in points_of("a.batten")[:-1]}
    assert len(tensions) == 1 and tensions.pop() > 1
    desk.keys("ctrl+z", "ctrl+s")
    wait_for(lambda: not any("tension" in point for point in points_of("a.batten")), "the undone slider to be saved")
