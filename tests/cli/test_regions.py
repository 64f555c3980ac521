"""combine, offset and outline, measured on what they export."""

import json
import math
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from program import attempt, curve, run, svg, write

SQUARES = '<rect x="10" y="10" width="40" height="40" fill="red"/><rect x="30" y="30" width="40" height="40"/>'


def source(body):
    Path("a.svg").write_text(svg(body))
    return "a.svg"


def area(name):
    rows = np.array([row.split(",") for row in run("sample", name, "--per-interval", 400).splitlines()[1:]], float)
    loops = [rows[rows[:, 0] == index, 2:] for index in np.unique(rows[:, 0])]
    return abs(sum(np.sum(p[:, 0] * np.roll(p[:, 1], -1) - p[:, 1] * np.roll(p[:, 0], -1)) for p in loops)) / 2


@pytest.mark.parametrize("op, expected", [("union", 2800), ("subtract", 1200), ("intersect", 400), ("exclude", 2400)])
def test_combine(op, expected):
    run("combine", source(SQUARES), "-o", "b.batten", "--op", op)
    assert area("b.batten") == pytest.approx(expected)
    (shape,) = json.loads(Path("b.batten").read_text())["shapes"]
    assert shape["fill"] == "#ff0000"


@pytest.mark.parametrize("join, corners", [("round", 25 * math.pi), ("miter", 100), ("bevel", 50)])
def test_offset(join, corners):
    run("offset", source('<rect x="10" y="10" width="40" height="20"/>'), "-o", "b.svg",
        "--distance", 5, "--join", join)
    assert area("b.svg") == pytest.approx(800 + 5 * 120 + corners, abs=0.1)


def test_outline():
    run("outline", source('<circle cx="50" cy="50" r="30" fill="none" stroke="red" stroke-width="4"/>'),
        "-o", "b.batten")
    assert area("b.batten") == pytest.approx(2 * math.pi * 30 * 4, rel=1e-4)


def test_an_empty_result_is_no_error():
    run("offset", source(SQUARES), "-o", "b.batten", "--distance", -21)
    assert json.loads(Path("b.batten").read_text())["shapes"] == []


@pytest.mark.parametrize("arguments, flag", [(["combine"], "--op"), (["combine", "--op", "xor"], "--op"),
                                             (["offset"], "--distance")])
def test_bad_usage(arguments, flag):
    result = attempt(*arguments, source(SQUARES), "-o", "b.svg")
    assert result.returncode == 2 and flag in result.stderr and not Path("b.svg").exists()


def test_a_filleted_part_with_a_kerf_is_lines_and_arcs_in_dxf():
    corners = [(x, y, {"corner": True, "radius": 5}) for x, y in [(10, 10), (90, 10), (90, 50), (10, 50)]]
    hole = [(x, y, {"tension": -math.pi / 2}) for x, y in [(33, 30), (30, 33), (27, 30), (30, 27)]]
    write("a.batten", curve(*corners, closed=True), curve(*hole, closed=True), offset=0.1,
          page={"width": 100, "height": 60, "unit": "mm"}, **{"fill-rule": "evenodd"})
    run("export", "a.batten", "-o", "a.dxf")
    model = ezdxf.readfile("a.dxf").modelspace()
    (outline,), (circle,) = model.query("LWPOLYLINE"), model.query("CIRCLE")
    parts = list(outline.virtual_entities())
    assert circle.dxf.radius == pytest.approx(2.9)
    assert [part.dxf.radius for part in parts if part.dxftype() == "ARC"] == pytest.approx([5.1] * 4)
    assert sorted(part.dxf.start.distance(part.dxf.end) for part in parts if part.dxftype() == "LINE") == pytest.approx(
        [30, 30, 70, 70])
