"""--nodes points."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from program import curve, farthest, run, sample, write


def export(name, *more):
    run("export", name, "-o", "a.svg", "--nodes", "points", "--plain", *more)
    data = re.search(r' d="(.*?)"', Path("a.svg").read_text())[1]
    return data, np.array(re.findall(r"-?[\d.]+", data), float).reshape(-1, 2)


def test_a_circle_is_four_equal_arcs():
    spokes = [(2.5, 0), (0, 2.5), (-2.5, 0), (0, -2.5)]
    circle = curve(*[(5 + x, 5 + y, {"tension": -math.pi / 2}) for x, y in spokes], closed=True)
    data, places = export(write("a.batten", circle, page={"width": 10, "height": 10, "unit": "mm"}))
    arcs = ((places - 5) @ [1, 1j])[1:].reshape(4, 3)
    assert np.abs(arcs[1:] - 1j * arcs[:-1]).max() < 1e-9
    assert not re.search(r"\.\d{4}", data)


@pytest.mark.parametrize("scheme", ["fair", "tension", "hopi", "recursive", "sinc", "catmull-rom"])
@pytest.mark.parametrize("tension", [0, -2, 5, 30])
def test_points_are_nodes_and_symmetry_holds(scheme, tension):
    half = [(10, 90), (25, 20), (70, 45)]
    points = half + [(100, 10)] + [(200 - x, y) for x, y in reversed(half)]
    name = write("a.batten", curve(*[(*p, {"tension": tension}) for p in points], scheme=scheme))
    data, places = export(name)
    assert not re.search(r"\.\d{3}", data)
    nodes = places[::3]
    assert set(points) <= set(map(tuple, nodes))
    assert np.abs(places - (200, 0) - places[::-1] * (-1, 1)).max() < 0.011
    assert np.linalg.norm(np.diff(nodes, axis=0), axis=1).min() > 1
    assert farthest(sample(name, 40), sample("a.svg", 100)) <= 0.05


def test_a_fair_interval_is_one_cubic():
    data, _ = export(write("a.batten", curve((10, 10), (90, 30, {"tension": -3}), (150, 90), (30, 80), scheme="fair")))
    assert data.count("C") == 3
