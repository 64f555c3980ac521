"""EPS, PostScript and old Illustrator files, and telling formats by their content."""

import gzip
import io
import os
import struct
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from pdfs import leaves, photo, read, write_pdf
from program import attempt, run, svg

TRIANGLE = "0 0 1 setrgbcolor 110 -40 moveto 190 -40 lineto 110 0 lineto closepath fill\n"
HEADER = "%!PS-Adobe-3.0 EPSF-3.0\n"
BOX = "%%BoundingBox: 100 -50 200 10\n"
EPS = HEADER + BOX + "%%EndComments\n" + TRIANGLE + "showpage\n%%EOF\n"
INNER = "%%BeginDocument: inner.eps\n%%BoundingBox: 0 0 5 5\n%%Page: 1 1\n%%Page: 2 2\n%%EndDocument\n"


def with_preview(text):
    preview = b"II*\0" + bytes(range(256))
    header = struct.pack("<4s6IH", b"\xc5\xd0\xd3\xc6", 30 + len(preview), len(text), 0, 0, 30, len(preview), 0xffff)
    return header + preview + text.encode() + b"\xff)}"


def places(shape):
    return np.array(sorted((point["x"], point["y"]) for curve in shape["curves"] for point in curve["points"]))


def refusal(name, **options):
    result = attempt("export", name, "-o", "out.svg", **options)
    assert result.returncode == 1 and result.stderr.startswith(f"batten: {name}: ") and not Path("out.svg").exists()
    return result.stderr


VARIANTS = {
    "plain": EPS, "preview": with_preview(EPS), "Mac": EPS.replace("\n", "\r"), "Windows": EPS.replace("\n", "\r\n"),
    "no showpage": HEADER + BOX + TRIANGLE, "printer": "\x04" + EPS + "\x04", "byte-order mark": "\ufeff" + EPS,
    "box at the end": HEADER + "%%BoundingBox: (atend)\n" + INNER + TRIANGLE + "showpage\n%%Trailer\n" + BOX,
    "fine box": HEADER + "%%BoundingBox: 99 -51 201 11\n%%HiResBoundingBox: 100.0 -50.0 200.0 10.0\n" + TRIANGLE,
    "own paper": "%!PS\n" + BOX + "<</PageSize[595 842]>>setpagedevice initgraphics\n" + TRIANGLE + "showpage\n",
    "DOS end": EPS + "\x1a", "stray pages": HEADER + BOX + "%%Page: 1 1\n%%Page: 1 1\n" + TRIANGLE,
    "no header": BOX + TRIANGLE}


@pytest.mark.parametrize("kind", VARIANTS)
def test_the_page_is_the_bounding_box(kind):
    content = VARIANTS[kind]
    Path("a.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
    drawing = read("a.txt")
    (shape,) = drawing["shapes"]
    assert (drawing["page"]["width"], drawing["page"]["height"], drawing["page"]["unit"]) == (100, 60, "pt")
    assert shape["fill"] == "#0000ff" and places(shape) == pytest.approx(np.array([(10, 10), (10, 50), (90, 50)]))


@pytest.mark.parametrize("end", ["", "showpage\n"])
def test_without_a_box_the_page_fits_the_ink(end):
    Path("a.csv").write_text(TRIANGLE + end)
    page = read("a.csv")["page"]
    assert (page["width"], page["height"]) == pytest.approx((80, 40), abs=0.5)


def test_pages():
    pages = "".join(f"%%Page: {n} {n}\n{n - 1} 0 0 setrgbcolor 9 9 50 50 rectfill showpage\n" for n in (1, 2))
    Path("a.ps").write_text("%!PS-Adobe-3.0\n<</PageSize[300 200]>>setpagedevice\n" + pages)
    assert "first of 2 pages" in attempt("export", "a.ps", "-o", "a.svg").stderr
    drawing = read("a.ps", "--page", 2)
    assert drawing["page"]["width"] == 300 and drawing["shapes"][0]["fill"] == "#ff0000"


def test_text_arrives_as_outlines_and_a_missing_font_is_named():
    text = HEADER + "%%BoundingBox: 0 0 99 40\n/{} findfont 20 scalefont setfont 5 9 moveto (Logo) show\n"
    Path("a.eps").write_text(text.format("Helvetica"))
    assert [len(shape["curves"]) for shape in leaves(read("a.eps"))] == [1, 2, 2, 2]
    Path("a.eps").write_text(text.format("NoSuchFace"))
    assert "“NoSuchFace” is missing" in attempt("export", "a.eps", "-o", "a.svg").stderr


ILLUSTRATOR = """%!PS-Adobe-3.0
%%Creator: Adobe Illustrator(R) 8.0
%%BoundingBox: 0 0 100 100
%%BeginProlog
%%IncludeResource: procset Adobe_level2_AI5 1.2 0
%%EndProlog
%%BeginSetup
Adobe_level2_AI5 /initialize get exec
%%EndSetup
1 1 1 1 0 0 0 79 128 255 0 50 Lb
(Layer 1) Ln
0 A u 0 O 1 0 0 Xa 1 XR
*u 1 D 10 10 m 90 10 L 90 90 L 10 90 L 10 10 L f 30 30 m 70 30 L 50 70 L 30 30 L f *U U
0 0 0 0 0 0.5 1 (Sky) 0 1 XX 1 J 3 w []0 d 5 5 m 20 5 20 20 v 30 30 40 20 y S
{}LB
0 1 1 1 0 0 0 79 128 255 0 50 Lb 0 g 0 0 m 9 0 L 9 9 L f LB
%%PageTrailer
gsave annotatepage grestore showpage
%%Trailer
Adobe_level2_AI5 /terminate get exec
"""


def test_an_illustrator_file_without_its_prologue():
    Path("a.ai").write_text(ILLUSTRATOR.format(""))
    plate, line = read("a.ai")["shapes"]
    assert (plate["fill"], plate["fill-rule"], len(plate["curves"])) == ("#ff0000", "evenodd", 2)
    assert (line["stroke"], line["stroke-width"]) == ("#0080ff", 3)
    assert places(line) == pytest.approx(np.array([(5, 95), (20, 80), (40, 80)]))
    Path("a.ai").write_text(ILLUSTRATOR.format("0 To 1 0 0 1 9 9 0 Tp TP /_Times 12 Tf (Hi) Tx TO\n"))
    result = attempt("export", "a.ai", "-o", "a.svg")
    assert result.returncode == 0 and "text of this old Illustrator file is left out" in result.stderr


@pytest.mark.parametrize("content, message", [
    ((HEADER + BOX + "1 2 frobnicate").encode(), "undefined in frobnicate"), (with_preview(EPS)[:-40], "cut short"),
    ((HEADER + "%%BoundingBox: 0 0 900000 9\n").encode(), "limit")])
def test_bad_postscript_says_why(content, message):
    Path("a.eps").write_bytes(content)
    assert message in refusal("a.eps")


def test_without_ghostscript_the_message_says_what_to_install():
    Path("a.eps").write_text(EPS)
    assert "install the package “ghostscript”" in refusal("a.eps", env={"PATH": os.getcwd()})


@pytest.mark.parametrize("action", ["(r) file", "(w) file", "deletefile"])
def test_postscript_cannot_reach_other_files(action):
    Path("mine").write_text("kept")
    Path("a.eps").write_text(f"{HEADER}{BOX}({Path('mine').resolve()}) {action}\n{TRIANGLE}")
    refusal("a.eps", env={"GS_OPTIONS": "-dNOSAFER", "TMPDIR": os.getcwd()})
    assert Path("mine").read_text() == "kept" and not list(Path().glob("batten-*"))


@pytest.mark.parametrize("name", ["./-dNOSAFER.eps", "@a %d $(b).eps"])
def test_a_name_is_only_a_name(name):
    Path(name).write_text(EPS)
    assert read(name)["page"]["width"] == 100


def test_an_eps_from_cairo():
    Path("a.svg").write_text(svg('<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/>'
                                 '</linearGradient><circle cx="50" cy="50" r="40" fill="url(#g)"/>'))
    subprocess.run(["rsvg-convert", "-f", "eps", "-o", "a.eps", "a.svg"], check=True)
    (shape,) = read("a.eps")["shapes"]
    assert len(shape["fill"]["stops"]) <= 4 and np.ptp(places(shape), axis=0) == pytest.approx([60, 60], abs=0.01)


@pytest.mark.parametrize("name", ["b", "b.txt", "b.ai", "b.eps", "b.svg", "b.dxf", "b.png", "b.batten"])
def test_content_counts_for_more_than_the_suffix(name):
    Path("a.svg").write_text("<!-- <html> -->\n" + svg('<path d="M10 10H90V70Z"/>'))
    for suffix in "dxf", "batten":
        run("export", "a.svg", "-o", f"a.{suffix}")
    write_pdf("10 10 m 90 10 l 90 70 l f")
    Path("a.svgz").write_bytes(gzip.compress(Path("a.svg").read_bytes()))
    Path("wide.svg").write_text(Path("a.svg").read_text(), "utf-16")
    Path("noted.dxf").write_text("999\nmade by hand\n" + Path("a.dxf").read_text())
    for original in "a.svg", "a.svgz", "wide.svg", "a.dxf", "noted.dxf", "a.batten", "a.pdf":
        Path(name).write_bytes(Path(original).read_bytes())
        assert run("sample", name) == run("sample", original)


def archive(*names):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as members:
        for name in names:
            members.writestr(name, "1 2\n3 4\n")
    return file.getvalue()


FOREIGN = [
    (photo(kind="PNG"), "PNG.*batten trace"), (photo(), "JPEG.*batten trace"), (b"AC1027\0\0\0\0\0", "DWG.*DXF"),
    (b"RIFF\1\2\0\0CDRBvrsn", "CorelDRAW.*SVG"), (archive("content/riffData.cdr"), "CorelDRAW"),
    (b"8BPS\0\1\0\0", "Photoshop"), (b"\0\xffKA\x0b\0", "Affinity"), (archive("canvas.fig"), "Figma"),
    (archive("document.json", "pages/a.json"), "Sketch"), (archive("xl/workbook.xml"), "Excel.*CSV"),
    (archive("a.txt"), "ZIP.*unpack"), (gzip.compress(b"1 2\n3 4\n"), "gzip.*unpack"),
    (b"\1\0\0\0" + bytes(36) + b" EMF", "EMF"), (b"\xd7\xcd\xc6\x9a\0\0", "WMF"),
    (b"<!DOCTYPE html>\n<p>1 2\n3 4\n5 6\n<svg/>", "HTML"), (b"IN;SP1;\nPU0,0;\nPD400,0;\nPD400,400;\n", "HPGL"),
    (b"SP1\nPU0 0\nPD400 0\nPD400 400\n", "HPGL"), (b"SP1;PU;PA0,0;PD;PA400,0;PA400,400;PU;", "HPGL"),
    (b"%\nG21\nG90\nG0 X0 Y0\nG1 X10 Y5 F300\n", "G-code"), (b"N10 G90 G01X1.5Y2\nN20 X3Y4\n", "G-code"),
    (b"%FSLAX26Y26*%\nX100Y200D02*\n", "Gerber"), (b"solid a\n facet normal 0 0 1\n vertex 1 2 3\n", "STL")]


@pytest.mark.parametrize("content, message", FOREIGN, ids=[message for _, message in FOREIGN])
def test_other_formats_are_refused_by_name(content, message):
    for name in "a.txt", "a.svg":
        Path(name).write_bytes(content)
        assert all(word in refusal(name) for word in message.split(".*"))


@pytest.mark.parametrize("table", [
    "name,x,y\nG1,1,2\nG2,3,4\n", "G0 1 2\nG1 3 4\n", "id;x;y\nPU1;1;2\nPD2;3;4\nPA3;5;6\n", "<x>,<y>\n1,2\n3,4\n",
    "% a note\n1 2\n3 4\n", "AC1032,1,2\nAC1033,3,4\n", "solid line\n1 2\n3 4\n", "BMI,age\n21,2\n23,4\n22,6\n",
    "IN;OUT\n1;2\n3;4\n"])
def test_a_table_is_not_taken_for_something_else(table):
    Path("a.txt").write_text(table)
    assert len(read("a.txt")["shapes"][0]["curves"][0]["points"]) >= 2
