"""Makes DXF files with ezdxf, and reads what the program makes of them."""

import json
from pathlib import Path

import ezdxf
import ezdxf.path
import numpy as np
from program import attempt


def new(version="R2010", units=ezdxf.units.MM):
    document = ezdxf.new(version)
    document.units = units
    return document, document.modelspace()


def opened(document, **options):
    """The drawing as JSON, and the warnings."""
    document.saveas("a.dxf", **options)
    result = attempt("export", "a.dxf", "-o", "a.batten")
    assert result.returncode == 0, result.stderr
    return json.loads(Path("a.batten").read_text()), result.stderr


def leaves(node):
    return [leaf for shape in node["shapes"] for leaf in leaves(shape)] if "shapes" in node else [node]


def corners(x, y, width, height):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def rectangle(layout, x, y, width, height, **attributes):
    return layout.add_lwpolyline(corners(x, y, width, height), close=True, dxfattribs=attributes)


def lines(layout, *places, **attributes):
    for start, end in zip(places, places[1:]):
        layout.add_line(start, end, dxfattribs=attributes)


def cuts(name="b.dxf"):
    """For each entity, sorted by size: its width, its height, whether it is closed, its layer and its colour."""
    document = ezdxf.readfile(name)
    found = []
    for entity in document.modelspace():
        places = np.array([p.vec2 for p in ezdxf.path.make_path(entity).flattening(1e-5)])
        colour = entity.dxf.color if entity.dxf.color != 256 else document.layers.get(entity.dxf.layer).color
        closed = np.abs(places[0] - places[-1]).max() < 1e-6
        found.append((*np.ptp(places, axis=0).round(4).tolist(), bool(closed), entity.dxf.layer, colour))
    return sorted(found)


def converted(document, *command):
    """Runs a subcommand, by default export, from DXF to DXF. Gives the cuts and the warnings."""
    document.saveas("a.dxf")
    result = attempt(*(command[:1] or ["export"]), "a.dxf", "-o", "b.dxf", *command[1:])
    assert result.returncode == 0, result.stderr
    return cuts(), result.stderr


def assert_sizes(found, closed, still_open=(), within=2e-3):
    for is_closed, expected in (True, closed), (False, still_open):
        sizes = sorted((round(cut[0], 3), round(cut[1], 3)) for cut in found if cut[2] == is_closed)
        assert len(sizes) == len(expected), found
        assert np.allclose(sizes, sorted(expected), rtol=0, atol=within), found
