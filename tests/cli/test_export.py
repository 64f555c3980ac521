"""Exports, read back by other programs."""

import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from PIL import Image
from program import SOURCE, curve, farthest, run, sample, write

A4 = {"width": 210, "height": 297, "unit": "mm"}
LEAF = curve((20, 50, {"corner": True, "tension": 4}), (90, 15), (180, 50, {"tension": -1}), (100, 85), closed=True)
EXAMPLES = sorted((SOURCE / "data" / "examples").glob("*.batten"))


def pixels(name):
    return np.asarray(Image.open(name).convert("RGBA"), dtype=int)


@pytest.mark.parametrize("options, size, dpi", [
    ([], (794, 1123), 96), (["--dpi", 300], (2480, 3508), 300), (["--width", 1000], (1000, 1414), 1000 / 210 * 25.4)])
def test_png_size_and_density(options, size, dpi):
    run("export", write("a.batten", LEAF, page=A4), "-o", "a.png", *options)
    image = Image.open("a.png")
    assert image.size == size and image.info["dpi"] == pytest.approx((dpi, dpi), abs=0.02)


def test_png_is_transparent_with_no_dark_fringe():
    run("export", write("a.batten", LEAF, stroke="#ffffff", fill="#ffffff"), "-o", "a.png")
    image = pixels("a.png")
    edge = (image[..., 3] > 0) & (image[..., 3] < 255)
    assert image[0, 0, 3] == 0 and edge.sum() > 200 and (image[edge][:, :3] == 255).all()
    run("export", "a.batten", "-o", "a.png", "--background", "rebeccapurple")
    assert pixels("a.png")[0, 0].tolist() == [102, 51, 153, 255]


@pytest.mark.parametrize("join", ["round", "miter", "bevel"])
def test_area_drawing_holds_the_whole_stroke(join):
    style = {"stroke-width": 20, "stroke-linejoin": join, "stroke-linecap": "square"}
    write("a.batten", curve((50, 150), (100, 60), (150, 150), scheme="linear"), page={"width": 200, "height": 200},
          **style)
    run("export", "a.batten", "-o", "page.png", "--dpi", 384)
    run("export", "a.batten", "-o", "drawing.png", "--dpi", 384, "--area", "drawing")
    page, drawing = pixels("page.png")[..., 3], pixels("drawing.png")[..., 3]
    assert drawing.sum() == pytest.approx(page.sum(), rel=0.003)
    assert drawing.shape == pytest.approx((page.any(1).sum(), page.any(0).sum()), abs=3)


@pytest.mark.parametrize("cap", ["round", "square"])
def test_area_drawing_holds_the_caps_of_dashes(cap):
    style = {"stroke-width": 40, "stroke-linejoin": "miter", "stroke-linecap": cap, "stroke-dasharray": [40, 25]}
    write("a.batten", curve((100, 100, {"width": 2}), (300, 100, {"width": 0.1}), closed=True),
          page={"width": 400, "height": 200}, **style)
    run("export", "a.batten", "-o", "page.png")
    run("export", "a.batten", "-o", "drawing.png", "--area", "drawing")
    assert pixels("drawing.png")[..., 3].sum() == pytest.approx(pixels("page.png")[..., 3].sum(), rel=0.01)


def assert_alike(a, b):
    difference = np.abs(pixels(a) - pixels(b)).max(2)
    assert pixels(a).std(axis=(0, 1)).max() > 5 and difference.max() < 128 and (difference > 48).mean() < 0.001


@pytest.mark.parametrize("path", ["styled.batten", *EXAMPLES], ids=lambda path: Path(path).stem)
def test_svg_looks_like_the_png(path):
    style = {"stroke-width": 5, "stroke-dasharray": [14, 8], "stroke-opacity": 0.6, "fill-rule": "evenodd"}
    hole = curve((80, 40), (120, 40), (99, 60), closed=True)
    write("styled.batten", LEAF, hole, fill="#e66100", opacity=0.8, **style)
    run("export", path, "-o", "a.png", "--background", "white", "--width", 1600)
    run("export", path, "-o", "a.svg", "--background", "white")
    width, height = Image.open("a.png").size
    subprocess.run(["rsvg-convert", "-b", "white", "-w", str(width), "-h", str(height), "-o", "b.png", "a.svg"],
                   check=True)
    assert_alike("a.png", "b.png")


def test_pdf_is_vectors_at_true_size(german):
    write("a.batten", LEAF, page={"width": 216, "height": 108, "unit": "pt"}, fill="#3584e4", **{"stroke-width": 2.5})
    run("export", "a.batten", "-o", "a.pdf", env=german)
    run("export", "a.batten", "-o", "a.png", "--dpi", 288, "--background", "white")
    assert re.search(r"Page size: +216 x 108 pts", subprocess.check_output(["pdfinfo", "a.pdf"], text=True))
    assert len(subprocess.check_output(["pdfimages", "-list", "a.pdf"]).splitlines()) == 2
    subprocess.run(["pdftocairo", "-png", "-singlefile", "-r", "288", "a.pdf", "b"], check=True)
    assert_alike("a.png", "b.png")


def test_csv_stays_within_the_tolerance():
    run("export", write("a.batten", LEAF), "-o", "a.csv", "--tolerance", 0.1)
    rows = np.loadtxt("a.csv", delimiter=",", skiprows=1)
    assert len(rows) < 150 and farthest(sample("a.batten", 100), rows[:, 2:]) <= 0.1


@pytest.mark.parametrize("name", ['"a" \'b\'', "</title><script>&amp;", "two\n0\nlines", "=1+1", "Größe ✓"])
def test_names_stay_text(name):
    write("a.batten", LEAF, name=name)
    for suffix in "svg", "dxf", "csv":
        run("export", "a.batten", "-o", "a." + suffix)
    assert [node.text for node in ElementTree.parse("a.svg").iterfind(".//{*}title")] == [name]
    document = ezdxf.readfile("a.dxf")
    assert len(document.modelspace()) == 1 and not document.audit().errors
    assert name.isascii() or document.modelspace()[0].dxf.layer == name
    assert re.fullmatch(r"curve,u,x,y\n[-+\d.e,\n]+", Path("a.csv").read_text())
