"""DXF that ezdxf wrote, and PDF."""

import json
import math
import subprocess
from pathlib import Path

import ezdxf
import ezdxf.disassemble
import ezdxf.path
import numpy as np
import pytest
from cad import leaves, new, opened
from ezdxf.math import rational_bspline_from_arc
from program import SOURCE, attempt, capped, curve, farthest, run, svg, write


def polylines(name, per=200):
    rows = np.array([row.split(",") for row in run("sample", name, "--per-interval", per).splitlines()[1:]], float)
    return [rows[rows[:, 0] == index, 2:] for index in np.unique(rows[:, 0])]


def assert_follows(expected):
    """Each list of DXF places is one of the curves. The first entity is a line from the origin."""
    found = polylines("a.batten")
    origin = next(line[0] for line in found if np.allclose(line[-1] - line[0], (-7, 0)))
    assert len(found) == len(expected) + 1
    for places in expected:
        places = origin + [(p[0], -p[1]) for p in places]
        line = min(found, key=lambda line: np.abs([line.min(0) - places.min(0), line.max(0) - places.max(0)]).sum())
        assert max(farthest(places, line), farthest(line, places)) < 0.004


def fill_with_everything(model):
    model.add_lwpolyline([(0, 5, 0.4), (20, 5, 0), (20, 25, -1.5), (0, 25, 0.2)], "xyb", close=True)
    model.add_polyline2d([(30, 5, -0.7), (50, 9, 0), (50, 25, 0)], "xyb")
    model.add_arc((70, 10), 8, 300, 100)
    model.add_arc((70, 40), 8, 10, 100, dxfattribs={"extrusion": (0, 0, -1)})
    model.add_circle((90, 10), 5)
    model.add_ellipse((10, 50), (9, 4), 0.4, 1, 5)
    model.add_ellipse((30, 50), (9, 4), 0.4, 0, 2, dxfattribs={"extrusion": (0, 0, -1)})
    frame = [(0, 70), (10, 90), (30, 60), (40, 95), (60, 70), (70, 80), (90, 60)]
    for degree in 2, 3, 5:
        model.add_open_spline([(x, y + degree) for x, y in frame], degree)
    model.add_rational_spline(frame, [1, 3, 0.5, 2, 1, 4, 1])
    model.add_spline().set_closed([(0, 100, 0), (20, 100, 0), (20, 120, 0), (0, 125, 0)])
    model.add_spline().apply_construction_tool(rational_bspline_from_arc((50, 110), 9, 20, 250))


def places_of(entity):
    if entity.dxftype() == "SPLINE":
        tool = entity.construction_tool()
        return list(tool.points(np.linspace(tool.knots()[tool.degree], tool.knots()[tool.count], 1500)))
    if entity.dxftype() in ("ARC", "CIRCLE", "ELLIPSE"):
        return list(entity.flattening(2e-4))
    return list(ezdxf.path.make_path(entity).flattening(2e-4))


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_every_kind_of_curve(form):
    document, model = new()
    model.add_line((0, 0), (-7, 0))
    fill_with_everything(model)
    assert opened(document, fmt=form)[1] == ""
    assert_follows([places_of(entity) for entity in list(model)[1:]])


def test_a_spline_of_fit_points_is_the_one_that_cad_programs_draw():
    document, model = new()
    points = [(0, 10), (10, 30), (35, 20), (40, 40), (70, 15)]
    model.add_line((0, 0), (-7, 0))
    model.add_spline(points).update_dxf_attribs({"start_tangent": (0, 1, 0), "end_tangent": (1, 0, 0)})
    opened(document)
    assert_follows([list(ezdxf.math.fit_points_to_cad_cv(points, [(0, 1), (1, 0)]).approximate(1500))])


def test_nested_blocks_in_rows():
    document, model = new()
    document.blocks.new("hole", base_point=(1, 2)).add_arc((5, 5), 3, 0, 200)
    document.blocks.new("pair").add_blockref("hole", (10, 0), {"rotation": 90, "xscale": -1})
    model.add_line((0, 0), (-7, 0))
    model.add_blockref("pair", (20, 30), {"rotation": 30, "xscale": 2, "yscale": 2}).grid((2, 3), (40, 50))
    opened(document)
    assert_follows([places_of(e) for e in ezdxf.disassemble.recursive_decompose(list(model)[1:])])


def test_loose_lines_and_arcs_join_and_stay_exact():
    document, model = new()
    model.add_line((40, 20), (0, 20))
    model.add_arc((0, 10), 10, 90, 270)
    model.add_line((40.0005, 0), (0, 0))
    model.add_arc((40, 10), 10, 270, 90)
    (shape,) = leaves(opened(document)[0])
    assert shape["curves"][0]["closed"] and len(shape["curves"][0]["points"]) == 6
    run("export", "a.dxf", "-o", "b.dxf")
    (slot,) = ezdxf.readfile("b.dxf").modelspace()
    assert {round(part.dxf.radius, 3) for part in slot.virtual_entities() if part.dxftype() == "ARC"} == {10}


@pytest.mark.parametrize("version, codepage", [("R12", "cp1251"), ("R2000", "cp1251"), ("R2000", "cp1252"),
                                               ("R2018", "cp1252")])
def test_layers_and_colours(version, codepage):
    document, model = new(version)
    document.encoding = codepage
    document.layers.add("Резка", color=1)
    document.layers.add("off", color=5).off()
    document.blocks.new("b").add_circle((0, 0), 1, dxfattribs={"color": 0})
    model.add_circle((0, 0), 5, dxfattribs={"layer": "Резка"})
    model.add_blockref("b", (9, 9), {"layer": "Резка", "color": 3})
    model.add_circle((0, 0), 7, dxfattribs={"layer": "OFF"})
    cut, off = opened(document)[0]["shapes"]
    assert (cut["name"], cut["layer"], off["hidden"]) == ("Резка", True, True)
    assert {shape["stroke"] for shape in leaves(cut)} == {"#ff0000", "#00ff00"}


@pytest.mark.parametrize("units, unit, length", [(ezdxf.units.IN, "in", 2), (ezdxf.units.M, "mm", 2000)])
def test_units(units, unit, length):
    document, model = new(units=units)
    model.add_line((5, 5), (7, 5))
    assert opened(document)[0]["page"]["unit"] == unit
    assert np.ptp(polylines("a.batten")[0][:, 0]) == pytest.approx(length)


def test_what_is_left_out_is_named():
    document, model = new()
    model.add_circle((0, 0), 5)
    model.add_point((1, 1))
    model.add_point((1, 2))
    model.add_point((1, 3), dxfattribs={"layer": "Defpoints"})
    model.add_ray((0, 0), (1, 0))
    model.add_hatch()
    model.add_line((0, 9), (9, 9), dxfattribs={"linetype": "UNHEARD_OF"})
    message = opened(document)[1]
    for words in "single points (2)", "construction lines (1)", "boundary (1)", "dashes that are not defined":
        assert words in message


def test_a_file_that_librecad_saved():
    attempt("export", SOURCE / "tests/fixtures/librecad.dxf", "-o", "a.batten")
    outline, hole = sorted(polylines("a.batten"), key=len, reverse=True)
    assert np.linalg.norm(np.diff(outline, axis=0), axis=1).sum() == pytest.approx(80 + 20 * math.pi, abs=1e-3)
    assert np.ptp(hole, axis=0) == pytest.approx([8, 8])


@pytest.mark.parametrize("copies, cause", [(1, "holds itself"), (30000, "past the limit")])
def test_blocks_without_end_are_refused(copies, cause):
    document, model = new()
    block = document.blocks.new("b")
    block.add_circle((0, 0), 1)
    (block if copies == 1 else model).add_blockref("b", (0, 0)).grid((copies, copies), (1, 1))
    model.add_blockref("b", (0, 0))
    document.saveas("a.dxf")
    result = capped("export", "a.dxf", "-o", "a.svg")
    assert result.returncode == 1 and "a.dxf:" in result.stderr and cause in result.stderr


@pytest.mark.parametrize("name, content, message", [
    ("a.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\nx\n", "a.dxf:8: group code 10 needs a number"),
    ("a.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n", "cut short"),
    ("a.dxf", "AC1032", "DWG"),
    ("a.pdf", "%PDF-1.4\n1 0 obj", "damaged"),
    ("a.pdf", "", "not a PDF"),
    ("a.ai", "%!PS-Adobe-3.0\n", "PostScript draws nothing"),
    ("a.pdf", "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[]/Count 0>>endobj\n"
     f"trailer<</Root 1 0 R/Encrypt<</Filter/Standard/V 1/R 2/P -4/O({'o' * 32})/U({'u' * 32})>>/ID[(a)(a)]>>",
     "encrypted"),
])
def test_a_bad_file_says_why(name, content, message):
    Path(name).write_text(content)
    result = attempt("export", name, "-o", "a.svg")
    assert result.returncode == 1 and message in result.stderr


def test_a_pdf_opens_as_curves_at_true_size():
    write("a.batten", curve((20, 50), (90, 15), (180, 50), (100, 85), closed=True), fill="#ff0000", stroke=None,
          page={"width": 200, "height": 100, "unit": "mm"})
    run("export", "a.batten", "-o", "a.pdf")
    Path("a.pdf").rename("a.ai")
    run("export", "a.ai", "-o", "b.batten")
    drawing = json.loads(Path("b.batten").read_text())
    assert drawing["page"]["unit"] == "pt" and [shape["fill"] for shape in drawing["shapes"]] == ["#ff0000"]
    assert farthest(polylines("b.batten")[0] * 25.4 / 72, polylines("a.batten")[0]) < 0.03


def test_the_choice_of_a_page():
    for name, colour in ("1.svg", "red"), ("2.svg", "blue"):
        Path(name).write_text(svg(f'<circle cx="50" cy="50" r="9" fill="{colour}"/>'))
    subprocess.run(["rsvg-convert", "-f", "pdf", "-o", "a.pdf", "1.svg", "2.svg"], check=True)
    assert "first of 2 pages" in attempt("export", "a.pdf", "-o", "a.batten").stderr
    assert "no page 3" in attempt("export", "a.pdf", "-o", "a.batten", "--page", 3).stderr
    run("export", "a.pdf", "-o", "a.batten", "--page", 2)
    assert json.loads(Path("a.batten").read_text())["shapes"][0]["fill"] == "#0000ff"


def test_blocks_that_multiply_are_refused():
    document, model = new()
    document.blocks.new("0").add_circle((0, 0), 1)
    for level in range(1, 12):
        block = document.blocks.new(str(level))
        for place in range(10):
            block.add_blockref(str(level - 1), (place, 0))
    model.add_blockref("11", (0, 0))
    document.saveas("a.dxf")
    result = capped("export", "a.dxf", "-o", "a.svg")
    assert result.returncode == 1 and "a.dxf:" in result.stderr and "past the limit" in result.stderr
