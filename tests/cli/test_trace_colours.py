"""Which colour `batten trace` takes for the paper, and which it gives to small lettering."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageDraw, ImageFilter
from program import run


def fills_of(name, *options):
    run("trace", name, "-o", "a.batten", *options)
    (node,) = json.loads(Path("a.batten").read_text())["shapes"]
    return [ImageColor.getrgb(shape["fill"]) for shape in node.get("shapes", [node])]


def filled(name, *options):
    run("trace", name, "-o", "out.png", *options)
    return np.asarray(Image.open("out.png").convert("RGBA"))[..., 3] > 127


def sheet_on_black(*box):
    picture = Image.new("L", (240, 180))
    picture.paste(255, box)
    x, y = (box[0] + box[2]) // 2, (box[1] + box[3]) // 2
    ImageDraw.Draw(picture).ellipse((x - 20, y - 20, x + 20, y + 20), fill=0)
    return picture


def white_on_black(shape, *box):
    picture = Image.new("L", (240, 180))
    getattr(ImageDraw.Draw(picture), shape)(box, fill=255)
    ImageDraw.Draw(picture).rectangle((110, 80, 130, 100), fill=0)
    return picture


LAYOUTS = {
    "a thin frame": (0, sheet_on_black(2, 2, 238, 178)),
    "a thick frame": (0, sheet_on_black(60, 50, 180, 130)),
    "a scanner's lid on two sides": (0, sheet_on_black(90, 70, 240, 180)),
    "a sheet that lies askew": (0, sheet_on_black(50, 40, 190, 140).rotate(4)),
    "artwork that bleeds": (0, Image.eval(white_on_black("ellipse", -15, -25, 255, 205), lambda grey: 255 - grey)),
    "a light disc on a dark ground": (255, white_on_black("ellipse", 45, 15, 195, 165)),
    "a light triangle on a dark ground": (255, white_on_black("polygon", 120, 10, 220, 170, 20, 170)),
}


@pytest.mark.parametrize("scanned", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_ink_is_what_a_designer_would_call_so(layout, scanned):
    ink, picture = LAYOUTS[layout]
    truth = np.asarray(picture) == ink
    if scanned:
        light = np.linspace(0.95, 0.75, picture.width)
        grey = light * (25 + 0.85 * np.asarray(picture.filter(ImageFilter.GaussianBlur(0.7))))
        picture = Image.fromarray((grey + np.random.RandomState(1).normal(0, 3, grey.shape)).astype("uint8"))
    picture.save("a.png")
    assert np.mean(filled("a.png") != truth) < 0.01
    assert np.mean(filled("a.png", "--invert") == truth) < 0.01


def test_transparent_paper_is_swapped_in_the_inks_colour():
    picture = Image.new("RGBA", (60, 40))
    picture.paste("red", (10, 10, 30, 30))
    picture.save("a.png")
    assert fills_of("a.png", "--invert") == [(255, 0, 0)]
    assert np.array_equal(filled("a.png", "--invert"), np.asarray(picture)[..., 3] == 0)


@pytest.mark.parametrize("quality", [55, 90])
@pytest.mark.parametrize("ground, large, small", [
    ("white", "#1e783c", "#f08018"), ("white", "black", "#787878"), ("#faf0d7", "#143ca0", "#c81e28"),
    ("#0f193c", "white", "#fac828"), ("white", "#8c28a0", "#8c28a0")])
def test_small_lettering_keeps_its_colour_in_a_jpeg(ground, large, small, quality):
    picture = Image.new("RGB", (1000, 400), ground)
    pen = ImageDraw.Draw(picture)
    pen.ellipse((40, 40, 360, 360), fill=large)
    for left in range(430, 900, 62):  # Letters like a b, 11 px high, in strokes of 1.5 px.
        pen.ellipse((left, 190, left + 34, 224), outline=small, width=6)
        pen.line((left + 2, 180, left + 2, 224), fill=small, width=6)
    picture.reduce(4).save("a.jpg", quality=quality, subsampling="4:2:0")
    wanted = [ImageColor.getrgb(colour) for colour in dict.fromkeys([large, small])]
    fills = fills_of("a.jpg", "--colours", "auto")
    assert len(fills) == len(wanted) and np.abs(np.subtract(fills, wanted)).max() < 48
    strokes = np.asarray(picture)[:, 400:, :] != ImageColor.getrgb(ground)
    lettering = filled("a.jpg", "--colours", "auto", "--width", "1000")[:, 400:]
    assert np.mean(lettering[strokes.any(2)]) > 0.75 and lettering.sum() < 1.35 * strokes.any(2).sum()
