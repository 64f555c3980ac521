"""fit, warp and blend, against closed forms."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from program import attempt, curve, points_of, run, sample, write


def circle():
    angles = np.linspace(0, 2 * math.pi, 300, endpoint=False)
    return write("a.batten", curve(*zip(100 + 40 * np.cos(angles), 50 + 40 * np.sin(angles)), closed=True))


def radial_error(name):
    return np.abs(np.linalg.norm(np.array(sample(name, 64)) - (100, 50), axis=1) - 40).max()


@pytest.mark.parametrize("suffix", ["batten", "svg"])
def test_fit_to_a_tolerance(suffix):
    run("fit", circle(), "-o", "b." + suffix, "--tolerance", 0.02)
    assert radial_error("b." + suffix) <= 0.02 and len(sample("b." + suffix, 1)) <= 6


def test_fit_to_a_count():
    run("fit", circle(), "-o", "b.batten", "--points", 7)
    assert len(points_of("b.batten")) == 7 and radial_error("b.batten") < 0.02


@pytest.mark.parametrize("method", ["bilinear", "triangles", "bezier", "bspline"])
def test_three_pins_give_an_affine_map(method):
    Path("pins.csv").write_text("x,y,to_x,to_y\n60,10,125,10\n140,10,285,10\n60,90,125,90\n")
    run("warp", circle(), "-o", "b.batten", "--pins", "pins.csv", "--method", method, "--tolerance", 0.01)
    x, y = np.array(sample("b.batten")).T
    assert np.abs(np.hypot((x - 5) / 2 - 100, y - 50) - 40).max() <= 0.01


def test_a_bad_pin_is_named():
    Path("pins.csv").write_text("0,0,1,1\n5,5,6\n7,7,8,8\n")
    result = attempt("warp", circle(), "-o", "b.svg", "--pins", "pins.csv")
    assert result.returncode == 1 and "pins.csv:2:" in result.stderr and not Path("b.svg").exists()


@pytest.mark.parametrize("count, option, value, x", [
    (2, "--at", "0.25", 12.5), (3, "--weights", "0.5,0.25,0.25", 20), (4, "--at", "1,0", 20), (4, "--at", "0,1", 40),
    (4, "--at", "0.5,0.5", 37.5), (8, "--at", "0,0,1", 160)])
def test_blend_weights(count, option, value, x):
    masters = [write(f"{i}.batten", curve((10 * 2**i, 0), (0, 50), (5, 90))) for i in range(count)]
    run("blend", *masters, "-o", "b.batten", option, value)
    assert points_of("b.batten")[0]["x"] == pytest.approx(x)


def test_blend_steps():
    masters = [write(f"{x}.batten", curve((x, 0), (x, 50))) for x in (0, 40)]
    run("blend", *masters, "-o", "b.batten", "--steps", 3)
    shapes = json.loads(Path("b.batten").read_text())["shapes"]
    assert {10, 20, 30} <= {shape["curves"][0]["points"][0]["x"] for shape in shapes}
