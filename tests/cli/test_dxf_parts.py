"""DXF files to cut: parts with holes, and outlines that need mending."""

import math
import random

import ezdxf
import pytest
from cad import assert_sizes, converted, corners, cuts, leaves, lines, new, opened, rectangle
from ezdxf import bbox
from program import attempt, run

KERF = "offset", "--distance", 0.1


def test_holes_and_islands_alternate_whichever_way_they_wind():
    document, model = new()
    model.add_lwpolyline(corners(10, 10, 40, 40)[::-1], close=True)
    model.add_circle((30, 30), 3)
    rectangle(model, 0, 0, 60, 60)
    rectangle(model, 20, 20, 20, 20)
    rectangle(model, 70, 0, 30, 30)
    model.add_circle((85, 15), 4)
    drawing, message = opened(document)
    assert [len(shape["curves"]) for shape in leaves(drawing)] == [4, 2] and message == ""
    assert_sizes(converted(document, *KERF)[0],
                 [(60.2, 60.2), (39.8, 39.8), (20.2, 20.2), (5.8, 5.8), (30.2, 30.2), (7.8, 7.8)])


def test_a_part_in_the_bay_of_another_is_no_hole():
    document, model = new()
    model.add_lwpolyline([(0, 0), (60, 0), (60, 10), (10, 10), (10, 60), (0, 60)], close=True)
    rectangle(model, 10, 10, 20, 20)
    model.add_circle((58, 5), 4)
    assert_sizes(converted(document, *KERF)[0], [(60.2, 60.2), (20.2, 20.2), (8.2, 8.2)])


@pytest.mark.parametrize("by_way_of", [None, "a.batten", "a.svg"])
def test_holes_keep_their_layer_and_colour(by_way_of):
    document, model = new()
    document.layers.add("A", color=1)
    document.layers.add("B", color=5)
    document.blocks.new("screw").add_circle((0, 0), 2)
    rectangle(model, 0, 0, 80, 50, layer="A")
    rectangle(model, 10, 10, 30, 30, layer="B")
    rectangle(model, 20, 20, 10, 10, layer="A")
    model.add_circle((50, 10), 3, dxfattribs={"layer": "A", "color": 3})
    model.add_blockref("screw", (60, 30), {"layer": "B"})
    model.add_blockref("screw", (70, 30), {"layer": "A", "xscale": -1})
    document.saveas("a.dxf")
    if by_way_of:
        run("export", "a.dxf", "-o", by_way_of)
    run("offset", by_way_of or "a.dxf", "-o", "b.dxf", "--distance", 0.1)
    assert [(round(cut[0], 2), *cut[3:]) for cut in sorted(cuts(), key=lambda cut: (round(cut[0], 2), cut[3]))] == [
        (3.8, "A", 1), (3.8, "B", 5), (5.8, "A", 3), (10.2, "A", 1), (29.8, "B", 5), (80.2, "A", 1)]


def test_parts_that_share_their_longest_side_keep_their_own_holes():
    document, model = new()
    for far in 0, 40:
        lines(model, (20, 0), (20, 100), (far, 50), (20, 0))
        model.add_circle((10 + far / 2, 50), 3, dxfattribs={"layer": "HOLES"})
    (layer,) = opened(document)[0]["shapes"]
    assert [[shape.get("hole", False) for shape in part["shapes"]] for part in layer["shapes"]] == [[False, True]] * 2


def test_holes_that_overlap_are_one_and_a_hole_may_touch_the_edge():
    document, model = new()
    rectangle(model, 0, 0, 80, 50)
    model.add_circle((20, 20), 5)
    model.add_circle((26, 20), 5)
    rectangle(model, 40, 24, 20, 0.8)
    rectangle(model, 43.1, 15, 0.8, 20)
    model.add_circle((70, 4), 4)
    assert_sizes(converted(document, *KERF)[0], [(80.2, 50.2), (15.8, 9.8), (19.8, 19.8), (7.8, 7.8)])


@pytest.mark.parametrize("layer, said", [("Sheet 600x400", False), ("FRAME", False), ("0", True)])
def test_parts_on_a_sheet_are_not_its_holes(layer, said):
    document, model = new()
    rectangle(model, 0, 0, 200, 100, layer=layer)
    for x in 10, 100:
        rectangle(model, x, 10, 60, 40, layer="L1")
        model.add_circle((x + 20, 30), 5, dxfattribs={"layer": "L1"})
    found, message = converted(document, *KERF)
    assert_sizes(found, [(200.2, 100.2), (60.2, 40.2), (60.2, 40.2), (9.8, 9.8), (9.8, 9.8)])
    assert ("taken as a sheet" in message) == said


def test_a_frame_with_holes_is_a_part():
    document, model = new()
    rectangle(model, 0, 0, 200, 100, layer="FRAME")
    model.add_circle((20, 30), 5, dxfattribs={"layer": "HOLES"})
    assert_sizes(converted(document, *KERF)[0], [(200.2, 100.2), (9.8, 9.8)])


def test_engraved_and_hidden_outlines_hold_no_holes():
    document, model = new()
    document.layers.add("spare").off()
    rectangle(model, -5, -5, 90, 60, layer="spare")
    rectangle(model, 0, 0, 80, 50)
    model.add_circle((20, 20), 12, dxfattribs={"layer": "Engraving"})
    model.add_circle((20, 20), 5)
    assert_sizes(converted(document, *KERF)[0], [(80.2, 50.2), (24.2, 24.2), (9.8, 9.8)])


def test_thousands_of_holes():
    document, model = new()
    rectangle(model, 0, 0, 610, 610)
    document.blocks.new("hole").add_circle((0, 0), 3)
    model.add_blockref("hole", (10, 10)).grid((60, 60), (10, 10))
    (plate,) = leaves(opened(document)[0])
    assert len(plate["curves"]) == 3601


A, B, C, D = corners(0, 0, 50, 30)


def arcs(model, *angles):
    for start, end in angles:
        model.add_arc((25, 15), 15, start, end)


FAULTS = {
    "a gap at a corner": (lambda m: lines(m, A, B, C, D, (0, 0.06)), "1 small gap"),
    "a gap in a side": (lambda m: lines(m, (20.04, 0), B, C, D, A, (20, 0)), "1 small gap"),
    "overshoots": (lambda m: [lines(m, (-0.05, 0), (50.05, 0)), lines(m, (50, -0.04), C, D, (0, -0.04))],
                   "2 small gaps"),
    "long overshoots": (lambda m: [lines(m, (-0.4, 0), (50.3, 0)), lines(m, (50, -0.5), C, D, A)], "2 small gaps"),
    "a gap and an edge twice": (lambda m: [lines(m, (0.03, 0), B, C, D, A), lines(m, B, C)],
                                "1 small gap, 1 doubled edge"),
    "a spline that stops short": (lambda m: [lines(m, B, C, D, A),
                                             m.add_open_spline([(0.04, 0), (10, 0), (25, 5), (40, 0), (49.97, 0)])],
                                  "2 small gaps"),
    "slivers": (lambda m: lines(m, A, B, (50, 0.001), C, (49.99, 30), D, A), "2 slivers"),
    "a sliver that turns back": (lambda m: lines(m, A, (50.05, 0), B, C, D, A), "1 sliver"),
    "a speck on an edge": (lambda m: [lines(m, A, B, C, D, A), lines(m, (9, 0), (9, 0.001))], "1 doubled edge"),
    "an edge twice": (lambda m: [lines(m, A, B, C, D, A), lines(m, C, B)], "1 doubled edge"),
    "an edge twice, a hair apart": (lambda m: [lines(m, A, B, C, D, A), lines(m, (0, 0.01), (50, 0.01))],
                                    "1 doubled edge"),
    "part of an edge twice": (lambda m: [lines(m, A, B, C, D, A), lines(m, (10, 0), (20, 0)), lines(m, C, (40, 30))],
                              "2 doubled edges"),
    "an edge in two pieces that overlap": (lambda m: lines(m, (20, 0), B, C, D, A, (30, 0)), "1 doubled edge"),
    "an edge whole and in halves": (lambda m: [lines(m, A, B, C, D, A), lines(m, A, (25, 0), B)], "2 doubled edges"),
    "everything twice": (lambda m: [lines(m, A, B, C, D, A), lines(m, A, D, C, B, A)], "4 doubled edges"),
    "a polyline twice": (lambda m: [rectangle(m, 0, 0, 50, 30), m.add_lwpolyline([C, B, A, D], close=True)],
                         "1 doubled edge"),
    "lines over a polyline": (lambda m: [rectangle(m, 0, 0, 50, 30), lines(m, A, B, C)], "1 doubled edge"),
    "a polyline that runs on": (lambda m: m.add_lwpolyline([A, B, C, D, A, (20, 0)]), "1 doubled edge"),
    "a closed polyline that runs on": (lambda m: m.add_lwpolyline([A, B, C, D, A, B], close=True), "1 doubled edge"),
    "a polyline that goes round twice": (lambda m: m.add_lwpolyline([A, B, C, D] * 2, close=True), "1 doubled edge"),
    "a last vertex that repeats": (lambda m: m.add_lwpolyline([A, B, C, D, A]), None),
    "one that nearly does": (lambda m: m.add_lwpolyline([A, B, C, D, (0, 0.02)]), "1 small gap"),
    "one that nearly does, closed": (lambda m: m.add_lwpolyline([A, B, C, D, (0, -0.01)], close=True), "1 sliver"),
    "a side on another layer": (lambda m: [lines(m, A, B, C, D), lines(m, D, A, layer="stray")], None),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_an_outline_that_looks_closed_is(fault):
    document, model = new()
    draw, words = FAULTS[fault]
    draw(model)
    found, message = converted(document, *KERF)
    assert_sizes(found, [(50.2, 30.2)])
    assert "mended" in message and words in message if words else message == ""


@pytest.mark.parametrize("angles", [[(0, 359.9)], [(0, 200), (170, 10)], [(0, 180), (180, 360), (20, 70)],
                                    [(0, 360), (90, 450)], [(0, 360), (30, 200)], [(0, 180.1), (180, 359.9)]])
def test_arcs_are_mended_into_their_circle(angles):
    document, model = new()
    arcs(model, *angles)
    found, message = converted(document)
    assert_sizes(found, [(30, 30)], within=0.01)
    assert "mended" in message and ezdxf.readfile("b.dxf").modelspace()[0].dxftype() == "CIRCLE"


@pytest.mark.parametrize("units, scale, gap", [(ezdxf.units.IN, 1 / 25.4, 0.03), (ezdxf.units.M, 1e-3, 0.03),
                                               (ezdxf.units.M, 2, 0.002), (ezdxf.units.MM, 0.01, 0.03)])
def test_gaps_close_and_tabs_stay_at_any_size(units, scale, gap):
    document, model = new(units=units)
    for y, opening in (0, gap), (40, 0.2):
        lines(model, *[(scale * p[0], scale * (p[1] + y)) for p in [(20 + opening, 0), B, C, D, A, (20, 0)]])
    drawing, message = opened(document)
    assert [shape["curves"][0].get("closed", False) for shape in leaves(drawing)] == [True, False]
    assert "mended 1 small gap" in message and "1 gap of" in message and "Open Ends" in message


def test_small_features_are_not_harmed():
    document, model = new()
    lines(model, A, (20, 0), (20, 0.05), (20.05, 0.05), (20.05, 0), B, C, D, A)
    lines(model, *corners(10, 10, 0.06, 0.06), (10, 10))
    model.add_circle((30, 10), 0.03)
    lines(model, *[(40 + 0.2 * math.cos(k / 10), 10 + 0.2 * math.sin(k / 10)) for k in range(40)])
    for k in range(5):
        lines(model, (5, 20 + 0.06 * k), (15, 20 + 0.06 * k))
    model.add_lwpolyline([(60, 0), (70, 0), (70, 5), (67, 5), (70, 5), (70, 9), (60, 9)], close=True)
    drawing, message = opened(document)
    assert sorted(len(curve["points"]) for shape in leaves(drawing) for curve in shape["curves"]) == [
        2, 2, 2, 2, 2, 4, 4, 7, 8, 40]
    assert message == ""


@pytest.mark.parametrize("x, y, height", [(50, 0, 30), (50, 0, 20), (50, 5, 20), (50, 30, 10)])
def test_parts_that_touch_keep_their_own_edges(x, y, height):
    document, model = new()
    lines(model, A, B, C, D, A)
    lines(model, *corners(x, y, 20, height), (x, y))
    found, message = converted(document)
    assert_sizes(found, [(50, 30), (20, height)])
    assert message == ""


def test_an_outline_closes_through_the_lines_that_meet_it():
    document, model = new()
    lines(model, A, B, C, D, (0, 0.03))
    lines(model, (0, 0.03), (-5, -5))
    lines(model, B, D, (-9, 30))
    lines(model, A, (0, 0.03))
    lines(model, (60, 0.03), (60, 9), (69, 9), (69, 0), (60, 0), (55, 0))
    assert_sizes(converted(document)[0], [(50, 30), (9, 9)], [(59, 30), (5, 5.03), (5, 0)])


def test_a_fold_in_another_colour_does_not_close_a_flap():
    document, model = new()
    lines(model, A, B, C, D)
    lines(model, D, A, color=5)
    assert_sizes(converted(document)[0], [], [(50, 30), (0, 30)])


def add_damaged(model, rng, places):
    """Draws a polygon as loose lines, each with one of the usual faults."""
    def near(p):
        return p[0] + rng.uniform(-0.005, 0.005), p[1] + rng.uniform(-0.005, 0.005)

    pieces = []
    for a, b in zip(places, places[1:] + places[:1]):
        def at(t):
            return a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])

        step = 1 / math.dist(a, b)
        pieces += rng.choice([
            [(a, b)], [(near(a), near(b))], [(a, b), (a, b)], [(a, b), (near(a), near(b))],
            [(a, at(0.6)), (at(0.3), b)], [(a, b), (at(0.2), at(0.7))], [(a, at(1 - 0.03 * step))],
            [(a, at(1 + 0.03 * step))], [(a, at(0.001 * step)), (at(0.001 * step), b)],
            [(a, at(0.5)), (at(0.5 + 0.05 * step), b)]])
    rng.shuffle(pieces)
    for piece in pieces:
        lines(model, *rng.sample(piece, 2))


def test_any_mixture_of_faults_is_mended():
    count = 60
    rng = random.Random(21)
    document, model = new()
    expected = []
    for k in range(count):
        sides = rng.randint(3, 9)
        angles = [(i + rng.uniform(0, 0.4)) * 2 * math.pi / sides for i in range(sides)]
        places = [(50 * k + 20 * math.cos(angle), 20 * math.sin(angle)) for angle in angles]
        add_damaged(model, rng, places)
        expected.append(places)
    shapes = leaves(opened(document)[0])
    assert [shape["curves"][0].get("closed") for shape in shapes] == [True] * count
    for shape, places in zip(shapes, expected):
        found = [(p["x"], p["y"]) for p in shape["curves"][0]["points"]]
        lengths = [sum(map(math.dist, each, each[1:] + each[:1])) for each in (found, places)]
        assert lengths[0] == pytest.approx(lengths[1], abs=0.15)


@pytest.mark.parametrize("step", [1, -1])
def test_an_outline_with_a_tab_keeps_its_holes(step):
    document, model = new()
    model.add_lwpolyline([(41, 0), (80, 0), (80, 50), (0, 50), (0, 0), (40, 0)][::step])
    model.add_lwpolyline([(60.5, 10), (70, 10), (70, 30), (50, 30), (50, 10), (60, 10)][::step])
    model.add_circle((20, 20), 5)
    document.saveas("a.dxf")
    assert attempt("offset", "a.dxf", "--distance", 0.1, "-o", "b.dxf").returncode == 0
    sizes = sorted(tuple(bbox.extents([entity]).size.vec2) for entity in ezdxf.readfile("b.dxf").modelspace())
    assert sizes == [pytest.approx(size, abs=0.01) for size in ((9.8, 9.8), (19.8, 19.8), (80.2, 50.2))]
