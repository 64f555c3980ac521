"""Files open in the window as what they are, whatever they are called."""

from pathlib import Path

from desk import wait_for
from pdfs import photo


def count(desk, colour):
    return (abs(desk.pixels().astype(int) - colour) < 8).all(2).sum()


def test_content_counts_for_more_than_the_suffix(desk):
    Path("logo.png").write_text("%!PS\n%%BoundingBox: 0 0 99 99\n0 0 1 setrgbcolor 9 9 30 30 rectfill\n")
    Path("photo.svg").write_bytes(photo(kind="PNG"))
    desk.start("logo.png", title="logo.png", ASAN_OPTIONS="detect_leaks=0")
    wait_for(lambda: count(desk, (0, 0, 255)) > 5000, "the square")
    desk.keys("ctrl+i")
    desk.choose_file("Import", "photo.svg")
    wait_for(lambda: count(desk, (191, 191, 223)) > 200, "the reference image")
