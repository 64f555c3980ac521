"""Trace Image, and drawing by hand over a picture. The picture is the tutorial's, which has a JPEG's ringing."""

import json
from pathlib import Path

import numpy as np
from desk import Page
from PIL import Image
from program import SOURCE, points_of
from pytest import approx

PIN = SOURCE / "docs/images/pin.png"
CENTRE, RADIUS, TIP = (400, 230), 170, (400, 550)


def saved_points(desk):
    desk.keys("ctrl+s")
    desk.choose_file("Save As", "a.batten")
    desk.expect("a.batten")
    return np.array([(p["x"], p["y"]) for p in points_of("a.batten")])


def test_the_pen_snaps_to_edges_and_corners(desk):
    desk.start(ASAN_OPTIONS="detect_leaks=0")
    page = Page(desk.settle(), 800)
    desk.keys("ctrl+shift+i")
    desk.choose_file("Place Reference Image", PIN)
    desk.expect("• Untitled")
    desk.keys("p")
    for place in (400, 62), (522, 108), (572, 240), (402, 547):
        desk.click(page.at(*place))
    desk.keys("Return")
    points = saved_points(desk)
    assert np.allclose(np.linalg.norm(points[:3] - CENTRE, axis=1), RADIUS, atol=0.4)
    assert np.allclose(points[3], TIP, atol=0.5)


def test_a_picture_is_traced_by_keyboard(desk):
    desk.start(PIN, title="• Untitled", ASAN_OPTIONS="detect_leaks=0")
    desk.keys("ctrl+t")
    desk.settle()
    desk.keys("Return")
    points = saved_points(desk)
    assert len(points) <= 7
    assert np.allclose([points.min(0), points.max(0)], [(230, 60), (570, 550)], atol=0.5)


def save_scan(name, size, dpi):
    """A black plate, 2 by 1 inches, half an inch from the sheet's top left corner."""
    scan = Image.new("1", size, 1)
    scan.paste(0, (dpi[0] // 2, dpi[1] // 2, 5 * dpi[0] // 2, 3 * dpi[1] // 2))
    scan.save(name, dpi=dpi)


def test_an_opened_scan_is_traced_at_its_true_size_and_can_be_swapped(desk):
    save_scan("fax.png", (600, 200), (200, 100))
    desk.start("fax.png", title="• Untitled", ASAN_OPTIONS="detect_leaks=0")
    desk.keys("ctrl+t")
    desk.settle()
    desk.keys("alt+w")
    desk.settle()
    desk.keys("Return")
    saved_points(desk)
    drawing = json.loads(Path("a.batten").read_text())
    page, curves = drawing["page"], drawing["shapes"][0]["curves"]
    points = np.array([(p["x"], p["y"]) for curve in curves for p in curve["points"]])
    assert (page["unit"], page["width"], page["height"]) == ("mm", approx(76.2), approx(50.8))
    assert np.allclose(np.unique(points[:, 0].round(2)), [0, 12.7, 63.5, 76.2])
    assert np.allclose(np.unique(points[:, 1].round(2)), [0, 12.7, 38.1, 50.8])


def test_a_scan_that_is_stored_smaller_keeps_its_true_size_on_a_page(desk):
    save_scan("scan.png", (6000, 1200), (600, 600))
    Path("page.batten").write_text('{"batten": 2, "page": {"width": 12, "height": 4, "unit": "in"}, "shapes": []}')
    desk.start("page.batten", title="page.batten", ASAN_OPTIONS="detect_leaks=0")
    desk.keys("ctrl+shift+i")
    desk.choose_file("Place Reference Image", "scan.png")
    desk.expect("• page.batten")
    desk.keys("ctrl+t")
    desk.settle()
    desk.keys("Return", "ctrl+s")
    desk.expect("page.batten")
    points = np.array([(p["x"], p["y"]) for p in points_of("page.batten")])
    assert np.allclose([points.min(0), points.max(0)], [(1.5, 1.5), (3.5, 2.5)], atol=0.002)
