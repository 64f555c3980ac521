"""Someone else's SVG, edited in the window and saved to itself."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from desk import Page, wait_for

ORIGINAL = """<?xml version='1.0'?>
<!-- a comment -->
<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600'>
\t<linearGradient id='fade' gradientUnits='userSpaceOnUse' x1='500' y1='150' x2='700' y2='150'>
\t\t<stop stop-color='red'/><stop offset='1' stop-color='blue'/>
\t</linearGradient>
\t<g id='boat'>
\t\t<path id='hull'   d='M100 100 L200 100 L200 200 Z' fill='teal' />
\t</g>
\t<rect id='sky' x='480' y='100' width='240' height='100' fill='url(#fade)'/>
\t<text id='word' x='100' y='400' font-family='DejaVu Sans' font-size='40'>Bay</text>
</svg>
"""


@pytest.fixture
def page(desk):
    Path("a.svg").write_text(ORIGINAL)
    desk.start("a.svg", title="a.svg")
    return Page(desk.settle(), 800)


def saved(desk):
    desk.expect("• a.svg")
    desk.keys("ctrl+s")
    desk.expect("a.svg")
    return Path("a.svg").read_text()


def row_with(desk, page, colour):
    """The place of the name beside a thumbnail that has this colour."""
    near = (np.abs(desk.settle() - colour) < 40).all(2)
    near[:, :page.end[0]] = False
    ys, xs = np.nonzero(near)
    return np.array([xs.max() + 80, (ys.min() + ys.max()) / 2])


def ids_in(element):
    return [child.get("id") for child in element]


def test_a_drag_changes_one_attribute(desk, page):
    desk.keys("a")
    desk.click(page.at(150, 100))
    desk.drag(page.at(200, 200), page.at(260, 270))
    text = saved(desk)
    assert text != ORIGINAL and re.sub(" d='.*?'", "", text) == re.sub(" d='.*?'", "", ORIGINAL)
    desk.keys("ctrl+z")
    assert saved(desk) == ORIGINAL


def test_a_word_is_changed(desk, page):
    desk.keys("t")
    desk.click(page.at(140, 388))
    desk.keys("End")
    desk.x("type", " & <sea>")
    assert saved(desk) == ORIGINAL.replace("Bay", "Bay &amp; &lt;sea&gt;")


def test_a_gradients_end_is_dragged(desk, page):
    desk.keys("g")
    desk.click(page.at(600, 185))
    desk.drag(page.at(700, 150), page.at(640, 270))
    root = ElementTree.fromstring(saved(desk))
    assert ids_in(root) == ["fade", "boat", "sky", "word"]
    assert [float(root[0].get(key)) for key in ("x1", "x2", "y2")] == pytest.approx([500, 640, 270], abs=2)


def test_grouping_wraps_the_elements(desk, page):
    desk.keys("v")
    desk.drag(page.at(40, 40), page.at(760, 260))
    desk.keys("ctrl+g")
    assert ids_in(ElementTree.fromstring(saved(desk))[1]) == ["boat", "sky"]


def test_a_row_is_renamed_and_dragged_into_a_group(desk, page):
    desk.keys("F8", "F8")
    wait_for(lambda: (desk.settle()[:, page.end[0]:] == (0, 128, 128)).all(2).any(), "the thumbnails")
    sky, boat = row_with(desk, page, (230, 0, 25)), row_with(desk, page, (0, 128, 128))
    desk.x("mousemove", *map(round, sky), "click", "--repeat", 2, "--delay", 80, 1)
    desk.settle()
    desk.x("type", "Heaven\r")
    assert "Heaven" in saved(desk)
    desk.drag(sky, boat, release=False)
    desk.settle()
    desk.click(boat + (9, 0))
    assert ids_in(ElementTree.fromstring(saved(desk))[1]) == ["hull", "sky"]


def test_a_killed_edit_comes_back_and_saves_to_its_svg(desk, page):
    desk.keys("v")
    desk.click(page.at(180, 130))
    desk.keys("Delete")
    draft = wait_for(lambda: list(desk.drafts.glob("*.batten")), "a draft")[0]
    assert len(json.loads(draft.read_text())["shapes"]) == 2
    desk.programs[-1].kill()
    desk.start(title="• a.svg")
    assert saved(desk) == re.sub(r"\t<g .*</g>\n", "", ORIGINAL, flags=re.S)
