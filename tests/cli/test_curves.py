"""fair and plot."""

import json
from pathlib import Path

import numpy as np
import pytest
from program import attempt, curve, farthest, points_of, run, sample, svg, write


def test_fair_an_imported_path():
    Path("a.svg").write_text(svg('<path d="M10 50C10 30 25 10 50 10C70 10 90 28 90 50"/>'))
    run("fair", "a.svg", "-o", "b.batten", "--tolerance", 0.5)
    first, top, last = points_of("b.batten")
    assert farthest(sample("b.batten"), sample("a.svg", 100)) <= 0.5
    assert top["in"][1] == top["out"][1] == first["out"][0] == last["in"][0] == 0
    before = (first["y"] + first["out"][1] - top["y"]) / top["in"][0] ** 2
    after = (last["y"] + last["in"][1] - top["y"]) / top["out"][0] ** 2
    assert before == pytest.approx(after, rel=0.01)


def test_fair_needs_a_tolerance():
    assert attempt("fair", write("a.batten", curve((0, 0), (9, 9))), "-o", "b.batten").returncode == 2


def test_a_fair_curve_is_version_2_and_survives_svg():
    aimed = {"in-direction": [-3, 0], "out-direction": [3, 0], "out-trim": [0.1, 0]}
    write("a.batten", curve((10, 80), (90, 10, aimed), (150, 90), scheme="fair"))
    run("export", "a.batten", "-o", "a.svg", "--nodes", "points")
    run("export", "a.svg", "-o", "b.batten")
    run("export", "a.batten", "-o", "c.batten")
    assert [json.loads(Path(name).read_text())["batten"] for name in ("b.batten", "c.batten")] == [3, 2]
    assert points_of("b.batten")[1]["out-direction"] == [1, 0] and sample("a.batten") == sample("b.batten")


@pytest.mark.parametrize("choice, version", [("ignore", 1), ("follow", 3)])
def test_a_drawing_is_saved_as_the_oldest_version_that_holds_it(choice, version):
    write("a.batten", curve((10, 80), (90, 10), (150, 90), scheme="hopi", **{"beside-straight": choice}))
    run("export", "a.batten", "-o", "b.batten")
    assert json.loads(Path("b.batten").read_text())["batten"] == version


def test_plot():
    run("plot", "-o", "a.batten", "--y", "50 + 20sin(t/10)", "--range", "max(0,-1),60pi", "--place", "keep",
        "--order", 4, "--tolerance", 0.01)
    stored = json.loads(Path("a.batten").read_text())["shapes"][0]["curves"][0]
    assert (stored["scheme"], stored["order"]) == ("hopi", 4) and len(stored["points"]) <= 15
    t = np.linspace(0, 60 * np.pi, 5000)
    assert farthest(sample("a.batten", 50), np.c_[t, 50 + 20 * np.sin(t / 10)]) <= 0.01


def test_plot_warns_of_a_pole():
    result = attempt("plot", "-o", "a.batten", "--y", "1/(t-1)", "--range", "-2,3")
    assert result.returncode == 0 and "t = 1\n" in result.stderr
    assert len(json.loads(Path("a.batten").read_text())["shapes"][0]["curves"]) == 2


@pytest.mark.parametrize("y, span, status, words", [
    ("2 sine(t)", "0,1", 2, "--y, at character 3: “sine” is not a known function or constant\n  2 sine(t)\n    ^^^^\n"),
    ("t", "0,t", 2, "without t"), ("t", "1,1", 2, "range is empty"), ("t", "1", 2, "--range"),
    ("(" * 99 + "t", "0,1", 2, "nested"), ("sqrt(-1-t^2)", "0,1", 1, "no value"), ("floor(t)", "0,1e9", 1, "limit")])
def test_plot_refuses(y, span, status, words):
    result = attempt("plot", "-o", "a.svg", "--y", y, "--range", span)
    assert result.returncode == status and words in result.stderr and not Path("a.svg").exists()
