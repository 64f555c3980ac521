"""DXF, as ezdxf reads it."""

import math
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from ezdxf.bbox import extents
from ezdxf.math import bulge_to_arc
from program import curve, farthest, run, sample, write

MM = {"width": 200, "height": 100, "unit": "mm"}
LEAF = curve((20, 50, {"corner": True, "tension": 4}), (90, 15), (180, 50, {"tension": -1}), (100, 85), closed=True)


def export(source, *options):
    run("export", source, "-o", "a.dxf", *options)
    document = ezdxf.readfile("a.dxf")
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    return document


def svg(body):
    Path("a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" '
                             f'viewBox="0 0 100 100" fill="none" stroke="#000">{body}</svg>')
    return "a.svg"


def arcs_of(polyline):
    """Each as its places, and its tangents' angles at both ends."""
    vertices = list(polyline.get_points("xyb"))
    for (x, y, bulge), (to_x, to_y, _) in zip(vertices, vertices[1:] + vertices[:polyline.closed]):
        start, chord, sweep = complex(x, y), complex(to_x - x, to_y - y), 4 * math.atan(bulge)
        t = np.linspace(0, 1, 60)
        places = start + chord * (np.expm1(1j * sweep * t) / np.expm1(1j * sweep) if bulge else t)
        yield np.c_[places.real, places.imag], np.angle(chord) - sweep / 2, np.angle(chord) + sweep / 2


def test_a_free_curve_is_a_spline_that_is_not_flagged_closed():
    document = export(write("a.batten", LEAF, page=MM), "--tolerance", 0.01)
    (spline,) = document.modelspace()
    assert (spline.dxftype(), spline.dxf.flags, document.units) == ("SPLINE", 8, ezdxf.units.MM)
    assert tuple(spline.control_points[0]) == tuple(spline.control_points[-1])
    found = [(p.x, 100 - p.y) for p in spline.construction_tool().approximate(1500)]
    assert farthest(found, sample("a.batten", 300)) < 0.0105


def test_lines_arcs_and_circles_are_exact():
    plate, hole, slot, oval = export(svg(
        '<rect x="10" y="10" width="80" height="50" rx="5"/><circle cx="30" cy="30" r="2.5"/>'
        '<path d="M10 80a5 5 0 1 1 10 0a5 5 0 1 1-10 0z"/><ellipse cx="50" cy="80" rx="9" ry="5"/>')).modelspace()
    assert [e.dxftype() for e in (plate, hole, slot, oval)] == ["LWPOLYLINE", "CIRCLE", "CIRCLE", "SPLINE"]
    assert (*hole.dxf.center, hole.dxf.radius) == pytest.approx((30, 70, 0, 2.5), abs=1e-9)
    vertices = list(plate.get_points("xyb"))
    fillets = [bulge_to_arc(a[:2], b[:2], a[2]) for a, b in zip(vertices, vertices[1:] + vertices[:1]) if a[2]]
    assert plate.closed and len(vertices) == 8
    assert np.allclose([(*centre, radius) for centre, _, _, radius in fillets],
                       [(85, 85, 5), (85, 45, 5), (15, 45, 5), (15, 85, 5)], atol=1e-8)


@pytest.mark.parametrize("tolerance", [0.2, 0.005])
def test_free_curves_as_tangent_arcs(tolerance):
    (polyline,) = export(write("a.batten", LEAF, page=MM), "--dxf", "arcs", "--tolerance", tolerance).modelspace()
    arcs, truth = list(arcs_of(polyline)), [(x, 100 - y) for x, y in sample("a.batten", 400)]
    places = np.concatenate([arc[0] for arc in arcs])
    assert polyline.closed and len(arcs) < 15 / tolerance ** (1 / 3)
    assert max(farthest(places, truth), farthest(truth, places)) <= tolerance
    assert all(abs(math.remainder(b[1] - a[2], math.tau)) < 1e-6 for a, b in zip(arcs, arcs[1:]))


def test_cusps_and_outlines_as_arcs():
    write("a.batten", curve((20, 20), (90, 70, {"width": 3}), (160, 20)), **{"stroke-width": 6})
    for source in "a.batten", svg('<path d="M10 10C90 90 10 90 90 10"/>'):
        (polyline,) = export(source, "--dxf", "arcs").modelspace()
        assert polyline.dxftype() == "LWPOLYLINE" and 4 < len(polyline) < 150


def test_colours():
    document = export(svg('<path d="M0 0H9" stroke="red"/><path d="M0 0H9" id="Score" stroke="#00f"/>'
                          '<path d="M0 0H9V9" fill="#3584e4" stroke="none"/><path d="M0 0H9"/>'))
    red, blue, other, black = document.modelspace()
    assert (red.dxf.color, blue.dxf.color, black.dxf.color) == (1, 256, 256)
    assert document.layers.get("Score").color == 5 and other.rgb == (0x35, 0x84, 0xE4)
    assert math.dist(ezdxf.colors.aci2rgb(other.dxf.color), other.rgb) < 70


def test_unpainted_shapes_are_left_out_and_filled_ones_closed():
    polygon, spline = export(svg(
        '<path d="M0 0H99V99z" stroke="none"/><path d="M0 0H99V99z" opacity="0"/><path d="M0 0H9" stroke-width="0"/>'
        '<path d="M20 20H40V40" fill="red"/><path d="M0 0C9 9 30 9 40 0" fill="red"/>')).modelspace()
    assert polygon.closed and len(polygon) == 3
    assert tuple(spline.control_points[0]) == tuple(spline.control_points[-1])


def test_default_entries_and_layers_that_differ_only_in_case():
    document = export(svg('<path d="M0 0H9" id="Ärmel"/><path d="M0 0H9" id="äRMEL"/>'))
    assert [entity.dxf.layer for entity in document.modelspace()] == ["Ärmel", "Ärmel"]
    text = Path("a.dxf").read_text()
    assert all(f"\n  2\n{name}\n" in text for name in ("CLASSES", "*Active", "Standard", "ACAD", "Continuous"))
    assert text.count("\n  2\nStandard\n") == 2


def test_a_greek_question_mark_does_not_become_a_semicolon_in_a_layer_name():
    (line,) = export(svg('<path id="a&#x37e;b" d="M10 10H50"/>')).modelspace()
    assert line.dxf.layer == "a_b"


def test_a_varying_width_is_cut_with_the_oval_pen_that_shows():
    line = curve((20, 50, {"width": 2}), (180, 50), scheme="linear")
    source = write("a.batten", line, page=MM, matrix=[1, 0, 0, 4, 0, 0], **{"stroke-width": 10})
    run("outline", source, "-o", "b.batten")
    heights = [extents(export(name).modelspace()).size.y for name in (source, "b.batten")]
    assert heights[0] == pytest.approx(heights[1], abs=0.05) and heights[0] > 30
