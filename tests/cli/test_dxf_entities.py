"""What a DXF shows besides plain curves, against closed forms and against ezdxf's own geometry."""

import math
from pathlib import Path

import ezdxf
import ezdxf.path
import numpy as np
import pytest
from cad import assert_sizes, converted, corners, cuts, leaves, lines, new, opened, rectangle
from program import attempt, farthest


def outlines(per=200):
    """Those of a.dxf after the first, which is a line from the origin, in the file's coordinates."""
    rows = attempt("sample", "a.dxf", "--per-interval", per).stdout.splitlines()[1:]
    rows = np.array([row.split(",") for row in rows], float)
    found = [rows[rows[:, 0] == index, 2:] for index in np.unique(rows[:, 0])]
    return [(places - found[0][0]) * (1, -1) for places in found[1:]]


def with_origin(**options):
    document, model = new(**options)
    model.add_line((0, 0), (-7, 0))
    return document, model


def signed_area(places):
    x, y = (places - places[0]).T
    return (x[:-1] * y[1:] - x[1:] * y[:-1]).sum() / 2


def filled_area(document):
    shapes = leaves(opened(document)[0])[1:]
    assert all(shape["fill"] and shape["stroke"] is None for shape in shapes)
    return abs(sum(map(signed_area, outlines())))


@pytest.mark.parametrize("vertices, area", [
    ([(0, 0, 4, 4, 0), (40, 0, 16, 0, 0), (60, 0, 0, 0, 0)], 160 + 160),
    ([(0, 0, 2, 6, 1), (40, 0, 0, 0, 0)], math.pi * 20 * 4),
    ([(0, 0, 4, 4, -1), (40, 0, 8, 0, 0), (40, -9, 0, 0, 0)], math.pi * 20 * 4 + 36),
    ([(0, 0, 4, 4, 0), (30, 0, 4, 4, 0), (30, 20, 4, 4, 0), (50, 20, 10, 0, 0), (60, 20, 0, 0, 0)], 280 + 50),
])
@pytest.mark.parametrize("kind", ["add_lwpolyline", "add_polyline2d"])
def test_a_polyline_of_changing_width_is_its_area(kind, vertices, area):
    document, model = with_origin()
    getattr(model, kind)(vertices, "xyseb")
    assert filled_area(document) == pytest.approx(area, rel=3e-4) and len(outlines(1)) == 1


def test_a_polyline_of_one_width_is_a_stroke_that_the_page_holds():
    document, model = new()
    model.add_polyline2d([(0, 0, 1), (6, 0, 1)], "xyb", close=True,
                         dxfattribs={"default_start_width": 6, "default_end_width": 6})
    drawing = opened(document)[0]
    (donut,) = leaves(drawing)
    assert (donut["stroke-width"], donut["stroke-linecap"], donut["stroke-linejoin"]) == (6, "butt", "miter")
    assert min(drawing["page"]["width"], drawing["page"]["height"]) > 12


def test_solids_and_traces():
    document, model = with_origin()
    model.add_solid([(0, 0), (30, 0), (5, 20), (25, 20)])
    model.add_trace([(40, 0), (60, 0), (40, 10)])
    model.add_solid([(70, 0), (80, 0), (70, 5), (80, 5)], dxfattribs={"extrusion": (0, 0, -1)})
    opened(document)
    found = outlines(1)
    assert [abs(signed_area(each)) for each in found] == pytest.approx([500, 100, 50])
    assert found[2][:, 0].min() == pytest.approx(-80)


@pytest.mark.parametrize("style, area", [(0, 3600 - 1600 + 400), (1, 3600 - 1600), (2, 3600)])
def test_a_hatch_has_islands_by_its_style(style, area):
    document, model = with_origin()
    hatch = model.add_hatch()
    hatch.dxf.hatch_style = style
    for inset in 10, 0, 20:
        hatch.paths.add_polyline_path(corners(inset, inset, 60 - 2 * inset, 60 - 2 * inset))
    hatch.set_seed_points([(500, 500)])
    assert filled_area(document) == pytest.approx(area)


@pytest.mark.parametrize("normal", [1, -1])
def test_the_edges_of_a_hatch(normal):
    document, model = with_origin()
    hatch = model.add_hatch(dxfattribs={"extrusion": (0, 0, normal)})
    path = hatch.paths.add_edge_path()
    path.add_line((0, 0), (40, 0))
    path.add_arc((40, 10), 10, -90, 90)
    path.add_arc((30, 20), 10, 180, 360, ccw=False)
    path.add_spline(control_points=[(20, 20), (15, 30), (5, 15), (0, 20)], knot_values=[0] * 4 + [1] * 4,
                    weights=[1, 2, 1, 1])
    path.add_line((0, 20), (0, 0))
    for ccw, y in (True, 50), (False, 80):
        path = hatch.paths.add_edge_path()
        ends = path.add_ellipse((20, y), (12, 5), 0.5, 30, 250, ccw).construction_tool()
        path.add_line(*(ends.end_point.vec2, ends.start_point.vec2)[::1 if ccw else -1])
    opened(document)
    expected = [[p.vec2 for p in path.flattening(1e-4)] for path in ezdxf.path.from_hatch(hatch)]
    found = outlines(60)
    assert len(found) == 3
    for ours, theirs in zip(found, expected):
        assert max(farthest(ours, theirs), farthest(theirs, ours)) < 0.02


def test_a_pattern_is_drawn_round_its_island():
    document, model = with_origin()
    hatch = model.add_hatch()
    hatch.set_pattern_fill("OWN", definition=[[0, (0, 1), (0, 2), []], [90, (1, 0), (10, 0), [3, -2]]])
    hatch.paths.add_polyline_path(corners(0, 0, 40, 20))
    hatch.paths.add_polyline_path(corners(20, 10, 10, 4))
    assert opened(document)[1] == ""
    lengths = np.abs([each[-1] - each[0] for each in outlines(1)]).sum(0)
    assert lengths == pytest.approx([10 * 40 - 2 * 10, 4 * 12 - 3])


def test_a_pattern_that_is_too_dense_is_named():
    document, model = with_origin()
    hatch = model.add_hatch()
    hatch.set_pattern_fill("ANSI31", scale=1e-7)
    hatch.paths.add_polyline_path(corners(0, 0, 40, 20))
    assert "too dense" in opened(document)[1]


def test_line_types():
    document, model = new(units=ezdxf.units.M)
    document.header["$LTSCALE"] = 0.002
    document.linetypes.add("CHAIN", [10, 5, -2, 0, -3])
    document.layers.add("folds", linetype="CHAIN")
    document.blocks.new("b").add_line((0, 0), (1, 0), dxfattribs={"linetype": "BYBLOCK"})
    model.add_line((0, 0), (1, 0), dxfattribs={"linetype": "chain", "ltscale": 3})
    model.add_blockref("b", (0, 1), {"linetype": "CHAIN"})
    model.add_line((0, 2), (1, 2), dxfattribs={"layer": "folds"})
    model.add_line((0, 3), (1, 3), dxfattribs={"layer": "folds", "linetype": "Continuous"})
    drawing, message = opened(document)
    *dashed, solid = leaves(drawing)
    for shape, scale in zip(dashed, [6, 2, 2], strict=True):
        dash, gap, dot, rest = np.divide(shape["stroke-dasharray"], scale)
        assert (dash, gap, dot + rest) == pytest.approx((5, 2, 3)) and 0 < dot < 1
    assert "stroke-dasharray" not in solid and message == ""


def with_font():
    document, model = with_origin()
    document.styles.get("Standard").dxf.font = "DejaVuSans.ttf"
    return document, model


def ink_of_text(document):
    """The box round the letters in the file's coordinates, by way of an exported DXF."""
    assert converted(document)[1] == ""
    first, *letters = [np.array([p.vec2 for p in ezdxf.path.make_path(entity).flattening(0.01)])
                       for entity in ezdxf.readfile("b.dxf").modelspace()]
    places = np.vstack(letters) - first[0]
    return np.array([places.min(0), places.max(0)])


# DejaVu Sans has capitals 1493 units high. Its H is 1540 wide, with 201 to spare on each side.
ADVANCE, BEARING = 10 * 1540 / 1493, 10 * 201 / 1493
WIDTH = 2 * ADVANCE


@pytest.mark.parametrize("attributes, box", [
    ({}, (BEARING, 0, WIDTH - BEARING, 10)),
    ({"halign": 1, "valign": 2}, (BEARING - ADVANCE, -5, ADVANCE - BEARING, 5)),
    ({"halign": 4}, (BEARING - ADVANCE, -5, ADVANCE - BEARING, 5)),
    ({"halign": 2, "valign": 3}, (BEARING - WIDTH, -10, -BEARING, 0)),
    ({"rotation": 90, "width": 2}, (-10, 2 * BEARING, 0, 2 * (WIDTH - BEARING))),
    ({"oblique": 45}, (BEARING, 0, WIDTH - BEARING + 10, 10)),
    ({"text_generation_flag": 6}, (BEARING - WIDTH, -10, -BEARING, 0)),
    ({"halign": 5, "align_point": (30 + 2 * WIDTH, 20)}, (2 * BEARING, 0, 2 * (WIDTH - BEARING), 10)),
    ({"halign": 3, "align_point": (30 + 2 * WIDTH, 20)}, (2 * BEARING, 0, 2 * (WIDTH - BEARING), 20)),
    ({"extrusion": (0, 0, -1)}, (BEARING - WIDTH - 60, 0, -BEARING - 60, 10)),
])
def test_where_a_text_lies(attributes, box):
    document, model = with_font()
    model.add_text("HH", dxfattribs={"insert": (30, 20), "align_point": (30, 20), "height": 10, **attributes})
    assert (ink_of_text(document) - (30, 20)).ravel() == pytest.approx(box, abs=0.05)


@pytest.mark.parametrize("words, attributes, box", [
    (r"H\PHH", {}, (BEARING, -80 / 3, WIDTH - BEARING, 0)),
    ("H HH", {"width": 25, "attachment_point": 9}, (BEARING - WIDTH, 0, -BEARING, 80 / 3)),
    (r"{\H0.5x;HH}", {"attachment_point": 5, "rotation": 90},
     (-2.5, (BEARING - ADVANCE) / 2, 2.5, (ADVANCE - BEARING) / 2)),
    ("HH", {"text_direction": (-2, 0, 0)}, (BEARING - WIDTH, 0, -BEARING, 10)),
])
def test_where_paragraphs_lie(words, attributes, box):
    document, model = with_font()
    model.add_mtext(words, {"insert": (30, 20), "char_height": 10, **attributes})
    assert (ink_of_text(document) - (30, 20)).ravel() == pytest.approx(box, abs=0.05)


def test_the_codes_in_texts():
    document, model = with_font()
    model.add_text("%%c8 %%p0.1 45%%D 5%%% <&> \\U+00E4")
    model.add_mtext(r"\A1;{\fDejaVu Serif|b1|i0|c0;\C1;1\S1/2; \{a\}\\b}")
    model.add_mtext("word " * 120 + "end")
    block = document.blocks.new("tag")
    block.add_attdef("NUMBER", (0, 0), "default")
    model.add_blockref("tag", (5, 5)).add_attrib("NUMBER", "42")
    model.add_blockref("tag", (5, 9)).add_attrib("NUMBER", "secret").is_invisible = True
    drawing, message = opened(document)
    shapes = leaves(drawing)[1:]
    assert [shape["text"]["words"] for shape in shapes] == [
        "Ø8 ±0.1 45° 5% <&> ä", "1 1/2 {a}\\b", "word " * 120 + "end", "42"]
    assert shapes[1]["text"]["font-family"].startswith("DejaVu Serif") and shapes[1]["text"]["font-weight"] == 700
    assert shapes[1]["fill"] == "#ff0000" and message == ""


def test_fonts_that_are_not_there_are_named_once():
    document, model = new()
    document.styles.add("brand", font="Quayside.ttf")
    for style in "brand", "brand", "Standard":
        model.add_text("a", dxfattribs={"style": style})
    model.add_mtext(r"plain {\H2x;large}")
    message = opened(document)[1]
    assert message.count("“Quayside”") == message.count("“txt”") == message.count("changes of style") == 1


def test_a_dimension_is_drawn_from_its_block():
    document, model = with_font()
    model.add_linear_dim((0, 10), (0, 0), (40, 0), override={"dimtxsty": "Standard", "dimlfac": 1}).render()
    drawing, message = opened(document)
    assert [shape["text"]["words"] for shape in leaves(drawing) if "text" in shape] == ["40"] and message == ""
    places = np.vstack(outlines(1))
    assert (*places.min(0), places[:, 0].max()) == pytest.approx((0, 0, 40)) and places[:, 1].max() >= 10


@pytest.mark.parametrize("code, metres", enumerate([
    0.0254, 0.3048, 1609.344, 1e-3, 1e-2, 1, 1e3, 2.54e-8, 2.54e-5, 0.9144, 1e-10, 1e-9, 1e-6, 0.1, 10, 100, 1e9,
    149597870700, 9460730472580800, 3.0856775814914e16, 1200 / 3937, 100 / 3937, 3600 / 3937, 6336000 / 3937], 1))
def test_every_unit(code, metres):
    Path("a.dxf").write_text(f"0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n{code}\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
                             f"0\nLINE\n10\n0\n20\n0\n11\n{2 / metres}\n21\n0\n0\nENDSEC\n0\nEOF\n")
    assert attempt("export", "a.dxf", "-o", "b.dxf").stderr == ""
    document = ezdxf.readfile("b.dxf")
    (start, _), (end, _) = document.modelspace()[0].get_points("xy")
    assert (end - start) * {1: 0.0254, 4: 1e-3, 5: 1e-2}[document.units] == pytest.approx(2, rel=1e-9)


@pytest.mark.parametrize("word, unit", [("ENGLISH", "in"), ("Metric", "mm")])
def test_a_garment(word, unit):
    document = ezdxf.new("R12")
    for size, grown in ("S", 0), ("L", 1):
        piece = document.blocks.new(size)
        piece.add_polyline2d(corners(-grown, -grown, 10 + 2 * grown, 20 + 2 * grown), close=True,
                             dxfattribs={"layer": "1"})
        piece.add_point((0, 0), dxfattribs={"layer": "2"})
        document.modelspace().add_blockref(size, (0, 0), {"layer": "1"})
    piece.add_polyline2d(corners(0, 0, 10, 20), close=True, dxfattribs={"layer": "14"})
    piece.add_circle((5, 5), 1, dxfattribs={"layer": "11"})
    for words in "Style Name: Vest", f"UNITS: {word}":
        document.modelspace().add_text(words, dxfattribs={"layer": "1"})
    drawing, message = opened(document)
    assert drawing["page"]["unit"] == unit and "no unit" not in message and "left out" not in message
    assert [(shape["name"], len(shape["curves"]), "hole" in shape) for shape in leaves(drawing)
            if "curves" in shape] == [("1", 1, False), ("1", 1, False), ("11", 1, True), ("14", 1, False)]


def test_map_coordinates_lose_nothing():
    document, model = new()
    x, y = 32512340000.125, 10845210000.5
    lines(model, *corners(x, y, 24.501, 12.25), (x, y + 0.02))
    model.add_circle((x + 5, y + 5), 2)
    model.add_hatch().paths.add_polyline_path(corners(x + 30, y, 3, 4))
    model.add_spline([(x, y + 20), (x + 5, y + 20), (x + 9, y + 20)])
    assert_sizes(converted(document)[0], [(24.501, 12.25), (4, 4), (3, 4)], [(9, 0)], within=1e-4)


def test_a_map_with_something_at_its_origin_opens_and_a_galaxy_does_not():
    document, model = new(units=ezdxf.units.M)
    rectangle(model, 500000, 5400000, 20, 10)
    model.add_circle((0, 0), 1)
    drawing, message = opened(document)
    assert drawing["page"]["unit"] == "cm" and "in cm, not mm" in message
    assert_sizes(converted(document)[0], [(2000, 1000), (200, 200)])
    document.units = 20
    document.saveas("a.dxf")
    assert "past the limit" in attempt("export", "a.dxf", "-o", "b.dxf").stderr


@pytest.mark.parametrize("depth", [0, 2])
@pytest.mark.parametrize("state, sizes", [("on", [2, 4]), ("off", [4]), ("freeze", [])])
def test_the_layer_of_an_insert(state, sizes, depth):
    document, model = new()
    getattr(document.layers.add("switched"), state)()
    document.layers.add("frozen").freeze()
    block = document.blocks.new("0")
    for radius, attributes in enumerate([{}, {"layer": "shown"}, {"layer": "frozen"}], 1):
        block.add_circle((0, 0), radius, dxfattribs=attributes)
    for level in range(depth + 1):
        layout = document.blocks.new(str(level + 1)) if level < depth else model
        layout.add_blockref(str(level), (0, 0), {"layer": "shown" if level else "switched"})
    model.add_line((20, 0), (25, 0))
    assert_sizes(converted(document)[0], [(size, size) for size in sizes], [(5, 0)])


def test_an_invisible_entity_is_not_drawn():
    Path("a.dxf").write_text("0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n60\n1\n40\n5\n0\nCIRCLE\n40\n2\n0\nENDSEC\n")
    attempt("export", "a.dxf", "-o", "b.dxf")
    assert_sizes(cuts(), [(4, 4)])


def test_an_arc_is_whole_only_if_it_runs_a_full_turn():
    document, model = new()
    for radius, angles in enumerate([(30, 30), (0, 0), (0, 360), (-90, 270)], 1):
        model.add_arc((10 * radius, 0), radius, *angles)
    assert_sizes(converted(document)[0], [(6, 6), (8, 8)])


@pytest.mark.parametrize("closed", [False, True])
def test_fit_points_without_tangents_give_the_natural_or_the_periodic_spline(closed):
    document, model = with_origin()
    points = np.array([(0, 10), (10, 30), (35, 20), (40, 45), (70, 15)], float)
    model.add_spline(points[[0, 1, 1, 2, 3, 4]]).closed = closed
    opened(document)
    count, chords = len(points), np.roll(points, -1, 0) - points
    steps = np.linalg.norm(chords, axis=1)
    matrix, right = np.zeros((count, count)), np.zeros((count, 2))
    for i in range(count if closed else count - 1):
        ends = [i, (i + 1) % count]
        matrix[np.ix_(ends, ends)] += np.array([[2, 1], [1, 2]]) / steps[i]
        right[ends] += 3 * chords[i] / steps[i] ** 2
    slopes = np.linalg.solve(matrix, right)
    middles = points + chords / 2 + steps[:, None] * (slopes - np.roll(slopes, -1, 0)) / 8
    assert farthest(middles if closed else middles[:-1], outlines()[0]) < 1e-3


def repeated(head, entities, side):
    """A file with a square grid of copies of one block."""
    Path("a.dxf").write_text(f"0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nB\n{head}{entities}0\nENDBLK\n0\nENDSEC\n"
                             f"0\nSECTION\n2\nENTITIES\n0\nINSERT\n2\nB\n70\n{side}\n71\n{side}\n44\n2\n45\n2\n"
                             "0\nENDSEC\n0\nEOF\n")
    return attempt("export", "a.dxf", "-o", "a.batten")


@pytest.mark.parametrize("head, entities", [
    ("5\nA\n" * 10_000, ""), ("", "0\nVIEWPORT\n1\n" + "x" * 500_000 + "\n")], ids=["many values", "a long value"])
def test_all_of_a_block_counts_each_time_that_it_is_inserted(head, entities):
    result = repeated(head, entities, 100)
    assert result.returncode == 1 and "60,000,000 values" in result.stderr


def test_an_endless_name_is_cut_short():
    assert repeated("", "0\nLINE\n8\n" + "x" * 100_000 + "\n11\n1\n", 3).returncode == 0
    assert Path("a.batten").stat().st_size < 20_000
