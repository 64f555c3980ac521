"""Pasting from programs that offer several types at once."""

import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from program import SOURCE

TEXT = "text/plain;charset=utf-8"
SVG = "<svg xmlns='http://www.w3.org/2000/svg' width='99' height='99'><rect id='{}' width='50' height='50'/></svg>"


def png(width):
    data = io.BytesIO()
    Image.new("RGB", (width, 20), "red").save(data, "png")
    return data.getvalue()


@pytest.fixture(autouse=True)
def window(desk):
    Path("a.batten").write_text('{"batten": 1, "page": {"width": 400, "height": 300}, "shapes": []}')
    desk.start("a.batten", title="a.batten")


def paste(desk, offers):
    command = [sys.executable, SOURCE / "tests/support/clipboard_owner.py"]
    for number, (kind, data) in enumerate(offers.items()):
        Path(f"offer-{number}").write_bytes(data if isinstance(data, bytes) else data.encode())
        command += [kind, f"offer-{number}"]
    owner = subprocess.Popen(command, env={**desk.env, "G_DEBUG": ""}, stdout=subprocess.PIPE)
    desk.servers.append(owner)
    with owner.stdout:
        assert owner.stdout.readline() == b"ready\n"
    desk.settle()
    desk.keys("ctrl+v")


def saved(desk):
    desk.expect("• a.batten")
    desk.keys("ctrl+s")
    desk.expect("a.batten")
    return json.loads(Path("a.batten").read_text())


def test_cells_beside_their_picture_are_points(desk):
    paste(desk, {"image/png": png(30), "text/html": "<table/>", TEXT: "x\ty\n0\t0\n1\t3\n2\t4\n3\t2\n"})
    desk.expect("Import Points")
    desk.keys("Return")
    drawing = saved(desk)
    assert len(drawing["shapes"][0]["curves"][0]["points"]) == 4 and "reference" not in drawing["page"]


@pytest.mark.parametrize("kind, heading", [("text/uri-list", "# files"), ("x-special/gnome-copied-files", "copy")])
def test_copied_files_are_imported(desk, kind, heading):
    files = [Path(name).resolve() for name in ("one shape.svg", "a picture.png", "twö.svg")]
    for path, data in zip(files, (SVG.format("one").encode(), png(30), SVG.format("two").encode())):
        path.write_bytes(data)
    paste(desk, {kind: "\r\n".join([heading, *(path.as_uri() for path in files)]), TEXT: "\n".join(map(str, files))})
    drawing = saved(desk)
    assert [shape["name"] for shape in drawing["shapes"]] == ["one", "two"] and "reference" in drawing["page"]


def test_a_picture_with_its_name_or_address_is_a_picture(desk):
    address = "https://example.org/12,34/1.png"
    for width, offers in (20, {TEXT: "Scan 2 10.5.png"}), (80, {TEXT: address, "text/uri-list": address}):
        paste(desk, {**offers, "image/png": png(width)})
        drawing = saved(desk)
        left, top, right, bottom = drawing["page"]["reference"]["box"]
        assert not drawing["shapes"] and (right - left) / (bottom - top) == pytest.approx(width / 20)
