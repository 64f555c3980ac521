"""Text in exports, as other programs read it."""

import subprocess
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from program import run

PATH = "<textPath path='M10 90Q150 10 290 90'>{}</textPath>"
TEXTS = {
    "ligatures": ("", "office flag", "office flag"),
    "marks": ("", "جَنَّة", "جَنَّة"),
    "hebrew": ("", "שלום", "שלום"),
    "styles": ("", "Quay <tspan font-weight='bold' fill='red'>Mill</tspan>", "Quay Mill"),
    "stroked": ("fill='none' stroke='black'", "Quay fin", "Quay fin"),
    "filtered": ("filter='blur(1px)'", "Quay Mill", "Quay Mill"),
    "path": ("", PATH.format("Harbour Mill Co"), "Harbour Mill Co"),
}


def write_text(attributes, content):
    Path("a.svg").write_text("<svg xmlns='http://www.w3.org/2000/svg' width='300' height='120'><text x='9' y='60' "
                             f"font-family='DejaVu Sans' font-size='30' {attributes}>{content}</text></svg>")


def letters(text):
    return [c for c in unicodedata.normalize("NFKD", text) if c.isprintable() and not c.isspace()]


@pytest.mark.parametrize("name", TEXTS)
def test_a_pdf_gives_the_letters_back(name):
    attributes, content, words = TEXTS[name]
    write_text(attributes, content)
    run("export", "a.svg", "-o", "a.pdf")
    copied = subprocess.check_output(["pdftotext", "-raw", "-enc", "UTF-8", "a.pdf", "-"], text=True)
    # Poppler has its own order for the marks of one letter.
    order = sorted if name == "marks" else list
    assert order(letters(copied)) == order(letters(words))
    assert not words.isascii() or words in copied


@pytest.mark.parametrize("attributes, content", [
    ("", PATH.format("Harbour <tspan fill='red'>Mill</tspan>")),
    ("dominant-baseline='central'", "Size <tspan font-weight='bold'>12</tspan>"),
    ("dx='0 9 18' word-spacing='20'", "cut and sew")])
def test_librsvg_draws_a_plain_export_alike(attributes, content):
    write_text(attributes, content)
    run("export", "a.svg", "-o", "ours.png")
    run("export", "a.svg", "-o", "plain.svg", "--plain")
    subprocess.run(["rsvg-convert", "-o", "theirs.png", "plain.svg"], check=True)
    ours, theirs = (np.nonzero(np.asarray(Image.open(name).convert("RGBA"))[..., 3] > 128)
                    for name in ("ours.png", "theirs.png"))
    assert np.allclose(np.percentile(ours, [0, 50, 100], axis=1), np.percentile(theirs, [0, 50, 100], axis=1), atol=2)
