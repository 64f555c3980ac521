"""Trace Image, and drawing by hand over a picture. The picture is the tutorial's, which has a JPEG's ringing."""

import numpy as np
from desk import Page
from program import SOURCE, points_of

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
