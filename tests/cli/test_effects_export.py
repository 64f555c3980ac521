"""Exports of shapes with filters and masks: their images in a PDF, and the area that they take."""

import subprocess
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from PIL import Image
from program import attempt, capped, run

DEFS = """
<filter id="shadow" x="-20%" y="-20%" width="140%" height="140%"><feGaussianBlur in="SourceAlpha" stdDeviation="3"/>
<feOffset dx="8" dy="12"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge></filter>
<filter id="moved" filterUnits="userSpaceOnUse" x="-9000" y="-9000" width="20000" height="20000">
<feOffset dx="30" dy="-10"/></filter>
<filter id="steps">{}</filter>
<mask id="all" maskContentUnits="objectBoundingBox"><rect width="1" height="1" fill="white"/></mask>
<mask id="window"><rect x="200" y="150" width="100" height="50" fill="white"/></mask>
<clipPath id="left"><rect width="250" height="600"/></clipPath>
""".format('<feOffset dx="0.96"/>' * 30)


def drawing(body, side=600):
    Path("a.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}"><defs>{DEFS}</defs>{body}</svg>')
    return "a.svg"


def square(attributes):
    return f'<rect x="50" y="50" width="500" height="500" fill="#204060" {attributes}/>'


def images(name):
    """The width, height and dpi of each image in a PDF."""
    rows = [row.split() for row in subprocess.check_output(["pdfimages", "-list", name], text=True).splitlines()[2:]]
    return [(int(row[3]), int(row[4]), int(row[12])) for row in rows if row[2] == "image"]


def alpha(name):
    return np.asarray(Image.open(name).convert("RGBA"), dtype=int)[..., 3]


# The last has so many primitives that it is painted in blocks.
@pytest.mark.parametrize("effect", ['filter="url(#shadow)"', 'mask="url(#all)"', 'filter="url(#steps)"'])
def test_an_effect_is_one_image_without_seams(effect):
    run("export", drawing(square(effect)), "-o", "a.pdf")
    assert [dpi for _, _, dpi in images("a.pdf")] == [300]
    for dpi in 72, 150, 300:
        subprocess.run(["pdftoppm", "-r", str(dpi), "-singlefile", "a.pdf", "page"], check=True)
        inside = slice(90 * dpi // 96, 540 * dpi // 96)
        page = np.asarray(Image.open("page.ppm"), dtype=int)
        assert abs(page[inside, inside] - (0x20, 0x40, 0x60)).max() <= 2


def test_the_image_is_in_its_place():
    run("export", drawing(square('mask="url(#window)"')), "-o", "a.pdf")
    assert images("a.pdf")[0][:2] == pytest.approx((312.5, 156.25), abs=4)
    subprocess.run(["pdftocairo", "-png", "-transp", "-r", "96", "-singlefile", "a.pdf", "page"], check=True)
    rows, columns = np.nonzero(alpha("page.png") > 127)
    assert (columns.min(), rows.min(), columns.max(), rows.max()) == (200, 150, 299, 199)


def test_a_large_page_does_not_coarsen_a_small_image():
    run("export", drawing(square('mask="url(#window)"'), side=12000), "-o", "a.pdf")
    assert [dpi for _, _, dpi in images("a.pdf")] == [300]


def test_a_huge_image_is_coarsened_to_the_limit():
    result = capped("export", drawing('<rect width="9000" height="9000" mask="url(#all)"/>', side=9000), "-o", "a.pdf")
    assert (result.returncode, result.stderr) == (0, "")
    assert [width * height for width, height, _ in images("a.pdf")] == [pytest.approx(40e6, rel=0.01)]


@pytest.mark.parametrize("body", [
    square('filter="url(#shadow)"'), square('filter="url(#moved)"'), square('mask="url(#window)"'),
    square('style="filter:drop-shadow(9px 9px 2px black)"'), f'<g filter="url(#shadow)">{square("")}</g>',
    '<g clip-path="url(#left)">' + square('filter="url(#shadow)"') + "</g>",
    square('mask="url(#window)"') + '<circle cx="400" cy="400" r="20"/>'])
def test_area_drawing_is_the_ink_that_shows(body):
    run("export", drawing(body), "-o", "page.png")
    run("export", "a.svg", "-o", "drawing.png", "--area", "drawing")
    page, cropped = alpha("page.png"), alpha("drawing.png")
    rows, columns = np.nonzero(page)
    assert cropped.shape == pytest.approx((np.ptp(rows) + 1, np.ptp(columns) + 1), abs=2)
    assert cropped.sum() == pytest.approx(page.sum(), rel=0.001)


def test_a_dxf_starts_at_the_corner_of_its_unmasked_curves():
    assert attempt("export", drawing(square('mask="url(#window)"')), "-o", "a.dxf", "--area", "drawing").returncode == 0
    (outline,) = ezdxf.readfile("a.dxf").modelspace()
    assert np.min(outline.get_points("xy"), axis=0) == pytest.approx((0, 0), abs=1e-6)
