"""What goes out to DXF, and into a boolean, is what shows."""

import json
import math
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from ezdxf.path import make_path
from program import attempt, curve, run

CLIP = '<clipPath id="c"><rect x="10" y="10" width="40" height="30"/></clipPath>'
LINE = 'fill="none" stroke="red" stroke-width="0.2"'


def drawing(body):
    Path("a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" '
                             f'viewBox="0 0 100 100">{body}</svg>')
    return "a.svg"


def paths():
    """Each path of a.dxf as whether it is closed, its length, and its box as the page has it."""
    found = []
    for entity in ezdxf.readfile("a.dxf").modelspace().query("* !POINT"):
        places = np.array([(p.x, 100 - p.y) for p in make_path(entity, segments=64).flattening(1e-4)])
        found.append((bool(np.allclose(places[0], places[-1])), np.linalg.norm(np.diff(places, axis=0), axis=1).sum(),
                      *places.min(0), *places.max(0)))
    return sorted(found, key=lambda path: np.round(path, 2).tolist())


def cuts(body):
    run("export", drawing(body), "-o", "a.dxf")
    return paths()


def combined(body, op="union"):
    result = attempt("combine", drawing(body), "--op", op, "-o", "a.dxf")
    assert result.returncode == 0
    return paths(), result.stderr


def near(*rows):
    return [pytest.approx(row, abs=0.02) for row in rows]


def test_a_fill_is_trimmed_and_a_line_stops_at_the_clip():
    assert cuts(f'{CLIP}<g clip-path="url(#c)"><circle cx="10" cy="25" r="12"/><path d="M35 0V50" {LINE}/>'
                '<path d="M30 0V50" stroke="red"/><rect x="60" y="10" width="8" height="8"/></g>') == near(
        (False, 30, 30, 10, 30, 40), (False, 30, 35, 10, 35, 40), (True, 24 + 12 * math.pi, 10, 13, 22, 37))


def test_a_clipped_ring_is_one_arc_across_its_start():
    assert cuts(f'{CLIP}<circle cx="10" cy="25" r="12" {LINE} clip-path="url(#c)"/>') == near(
        (False, 12 * math.pi, 10, 13, 22, 37))


def test_a_line_along_the_clip_shows():
    assert cuts(f'{CLIP}<g clip-path="url(#c)" {LINE}><path d="M0 10H70"/>'
                '<rect x="10" y="10" width="40" height="30"/></g>') == near(
        (False, 40, 10, 10, 50, 10), (True, 140, 10, 10, 50, 40))


def test_clips_nest_and_have_holes():
    ring = '<clipPath id="r"><path clip-rule="evenodd" d="M0 0H45V45H0ZM20 20H30V30H20Z"/></clipPath>'
    assert cuts(f'{CLIP}{ring}<g clip-path="url(#c)"><g clip-path="url(#r)"><path d="M0 25H99" {LINE}/>'
                '<rect x="15" y="15" width="20" height="20"/></g></g>') == near(
        (False, 10, 10, 25, 20, 25), (False, 15, 30, 25, 45, 25), (True, 40, 20, 20, 30, 30),
        (True, 80, 15, 15, 35, 35))


def test_text_goes_out_as_outlines_and_clips_as_letters():
    text = '<text x="10" y="60" font-family="DejaVu Sans" font-size="40">H</text>'
    letter = cuts(text)
    # The capitals of DejaVu Sans are 1493 of 2048 units high.
    assert len(letter) == 1 and letter[0][0] and letter[0][5] - letter[0][3] == pytest.approx(40 * 1493 / 2048, 1e-3)
    clipped = cuts(f'<clipPath id="t">{text}</clipPath><rect width="99" height="99" clip-path="url(#t)"/>')
    assert clipped == near(*letter)


def test_overlapping_letters_are_united():
    assert len(cuts('<text x="10" y="60" font-family="DejaVu Sans" font-size="40" letter-spacing="-10">TT</text>')) == 1


@pytest.mark.parametrize("shape, lengths", [
    ('<path d="M10 10H56" stroke-dasharray="6 4"/>', [6] * 5),
    ('<path d="M10 10H56" stroke-dasharray="6 4" stroke-dashoffset="2"/>', [4] + [6] * 4),
    ('<path d="M10 10H40" stroke-dasharray="6 0 2 2"/>', [8] * 3),
    ('<path d="M5 10H28" stroke-dasharray="3 2" transform="scale(2 1)"/>', [6] * 5),
    ('<path d="M10 10H20V20H10Z" stroke-dasharray="6 4" stroke-dashoffset="3"/>', [6] * 4),
    (f'<circle cx="50" cy="50" r="{50 / math.pi}" stroke-dasharray="7 3"/>', [7] * 10),
    ('<path d="M7 20H53" stroke-dasharray="6 4" clip-path="url(#c)"/>', [3, 3, 6, 6, 6]),
])
def test_each_dash_is_a_path(shape, lengths):
    assert [path[:2] for path in cuts(f"{CLIP}<g {LINE}>{shape}</g>")] == near(*[(False, n) for n in lengths])


def test_dots_are_points():
    assert cuts(f'<path d="M10 10H32" {LINE} stroke-linecap="round" stroke-dasharray="0 5"/>') == []
    points = ezdxf.readfile("a.dxf").modelspace()
    assert [point.dxf.location.x for point in points] == pytest.approx([10, 15, 20, 25, 30])


def test_a_fill_does_not_cut_through_its_perforation():
    result = attempt("export", drawing('<path d="M10 10H20V20H10Z" fill="white" stroke="red" stroke-dasharray="6 4"/>'),
                     "-o", "a.dxf")
    assert "the fill of 1 shape with a dashed outline" in result.stderr
    assert [path[:2] for path in paths()] == near(*[(False, 6)] * 4)


def test_endless_dashes_are_refused():
    result = attempt("export", drawing(f'<path d="M0 0H99" {LINE} stroke-dasharray="1e-5"/>'), "-o", "a.dxf")
    assert result.returncode == 1 and "dashes" in result.stderr and not Path("a.dxf").exists()


@pytest.mark.parametrize("clipped", ['<rect width="30" height="30" clip-path="url(#c)"/>',
                                     '<g clip-path="url(#c)"><g><rect width="30" height="30"/></g></g>'])
def test_a_boolean_takes_what_shows_and_is_not_clipped_itself(clipped):
    other = '<rect x="20" y="10" width="50" height="20"/>'
    for body in clipped + other, other + clipped:
        assert combined(CLIP + body) == (near((True, 160, 10, 10, 70, 30)), "")


def test_a_boolean_keeps_lines_and_says_so():
    found, said = combined(f'<path d="M5 42H55V52" {LINE}/><path d="M5 5H35V25H5ZM0 60H10" {LINE}/>'
                           f'<path d="M25 5H55V25H25V5" {LINE}/>')
    assert found == near((False, 10, 0, 60, 10, 60), (False, 60, 5, 42, 55, 52), (True, 140, 5, 5, 55, 25))
    assert "2 open lines" in said


def test_a_union_passes_over_an_unpainted_frame():
    body = '<path d="M0 0H24V24H0Z" fill="none"/><path d="M20 4H30V14H20Z"/>'
    assert combined(body) == (near((True, 40, 20, 4, 30, 14)), "")


def test_a_boolean_names_a_mask():
    _, said = combined('<mask id="m"><circle r="9" fill="#fff"/></mask><rect width="5" height="50"/>'
                       '<g mask="url(#m)"><rect width="20" height="20"/></g>')
    assert "a mask" in said


def test_ends_that_meet_are_offset_as_a_part():
    run("offset", drawing(f'<path d="M10 10V30H40V10H10" {LINE}/>'), "--distance", 1, "--join", "miter", "-o", "a.dxf")
    assert paths() == near((True, 108, 9, 9, 41, 31))


def test_a_boolean_is_on_the_layer_of_its_lowest_member():
    members = [{"name": name, "curves": [curve((x, 0), (x + 9, 0), (x, 9), closed=True, scheme="linear")]}
               for name, x in (("CUT", 0), ("HOLES", 5))]
    Path("a.batten").write_text(json.dumps({"batten": 2, "page": {"width": 20, "height": 20},
                                            "shapes": [{"boolean": "subtract", "shapes": members}]}))
    run("export", "a.batten", "-o", "a.dxf")
    assert [entity.dxf.layer for entity in ezdxf.readfile("a.dxf").modelspace()] == ["CUT"]
