"""What the controls show and act on."""

import json
from pathlib import Path

import numpy as np
import pytest
from desk import PATIENCE, Page, wait_for
from program import curve, points_of, write

CORNER = {"corner": True, "tension": "straight"}


def square(x, y, side=30):
    return curve((x, y, CORNER), (x + side, y, CORNER), (x + side, y + side, CORNER), (x, y + side, CORNER),
                 closed=True)


def two_shapes():
    shapes = [{"name": "Red", "fill": "#ff0000", "stroke-linecap": "butt", "curves": [square(20, 20)]},
              {"name": "Blue", "fill": "#0000ff", "curves": [{**square(120, 20), "scheme": "linear"}]}]
    Path("a.batten").write_text(json.dumps({"batten": 1, "page": {"width": 200, "height": 100}, "shapes": shapes}))
    return "a.batten"


def saved(desk):
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    return json.loads(Path("a.batten").read_text())["shapes"]


@pytest.mark.parametrize("tool", "av")
def test_a_right_click_selects_what_is_under_it(desk, tool):
    desk.start(two_shapes(), title="a.batten")
    page = Page(desk.settle(), 200)
    desk.keys(tool)
    desk.click(page.at(35, 35))
    desk.click(page.at(135, 35), 3)
    desk.settle()
    desk.keys("Escape")
    desk.settle()
    desk.keys("Delete")
    assert [shape["name"] for shape in saved(desk)] == ["Red"]


def test_make_round_at_one_point_leaves_straight_sides(desk):
    write("a.batten", curve((20, 80, CORNER), (60, 80), (80, 30), (120, 30), (140, 80, CORNER), (180, 80)))
    desk.start("a.batten", title="a.batten")
    desk.click(Page(desk.settle(), 200).at(60, 80))
    desk.keys("shift+r")
    tensions = [point.get("tension", 0) for point in saved(desk)[0]["curves"][0]["points"]]
    assert tensions[0] == tensions[4] == "straight" and tensions[1] < 0 and tensions[2:4] == [0, 0]


def test_a_mirrored_shape_is_dragged_by_its_middle_and_a_locked_one_not_at_all(desk):
    write("a.batten", curve((100, 30), (130, 50), (100, 70)), fill="#ff0000", mirror={"x": 100})
    desk.start("a.batten", title="a.batten")
    page = Page(desk.settle(), 200)
    desk.keys("v", "ctrl+a")
    desk.drag(page.at(100, 50), page.at(60, 50))
    desk.keys("ctrl+shift+l")
    desk.drag(page.at(60, 92), page.at(30, 92))
    (shape,) = saved(desk)
    assert shape["locked"] and [p["x"] for p in shape["curves"][0]["points"]] == pytest.approx([60, 90, 60], abs=1)


def test_a_mixed_selection_says_so(desk):
    desk.enable_assistance()
    desk.start(two_shapes(), title="a.batten")
    desk.keys("ctrl+a")
    wait_for(lambda: "Mixed" in desk.texts() and "Tension Spline" not in desk.texts(), "a mixed scheme")
    desk.keys("F8")
    wait_for(lambda: "#000000" in desk.texts(), "the stroke that both have")
    assert "#ff0000" not in desk.texts() and not desk.title().startswith("•")


def test_a_slider_is_set_through_assistive_technology(desk):
    desk.enable_assistance()
    desk.start(write("a.batten", curve((20, 20), (90, 60), (150, 20))), title="a.batten")
    desk.keys("ctrl+a")
    desk.settle()
    desk.assist("Tension", 100)
    saved(desk)
    assert [point.get("tension") for point in points_of("a.batten")] == ["straight", "straight", None]


def test_the_export_dialog_shows_pixels_and_spares_the_opened_file(desk):
    desk.enable_assistance()
    Path("a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"/>')
    desk.start("a.svg", title="a.svg")
    desk.keys("ctrl+e")
    desk.expect("Export")
    desk.keys("Return")
    wait_for(lambda: "a-export.svg" in desk.texts(), "another name")
    desk.keys("Escape")
    desk.expect("a.svg")
    desk.keys("ctrl+e")
    desk.expect("Export")
    for keys in ("Tab", "Return"), ("Down", "Return"), ("Tab",) * 6:
        desk.keys(*keys)
        desk.settle()
    desk.x("type", "1000\t")
    wait_for(lambda: "1000 × 500 px" in desk.texts(), "the size in pixels")


def test_settings_are_kept_without_a_bus(desk):
    program = desk.start(two_shapes(), title="a.batten")
    plain = desk.settle()
    desk.keys("numbersign", "ctrl+q")
    assert program.wait(PATIENCE) == 0
    assert "a.batten" in Path(desk.env["HOME"], ".config/batten/settings.ini").read_text()
    desk.start("a.batten", title="a.batten")
    assert (desk.settle() != plain).any(2).sum() > 5000


def test_no_seams_at_triple_scale(desk):
    write("a.batten", square(-10, -10, 300), fill="#204080", stroke=None)
    desk.start("a.batten", title="a.batten", GDK_SCALE="3")
    pixels = desk.settle()
    rows, columns = np.nonzero((pixels == (0x20, 0x40, 0x80)).all(2))
    inside = pixels[rows.min() + 3:rows.max() - 3, columns.min() + 3:columns.max() - 3]
    assert min(inside.shape[:2]) > 400 and (inside == (0x20, 0x40, 0x80)).all()
