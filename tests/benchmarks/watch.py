"""Works a program on a private display, and times from outside how soon it answers."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from Xlib import XK, X, display
from Xlib.ext import xtest
from Xlib.protocol.event import ClientMessage

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from desk import Desk, wait_for  # noqa: E402

WIDTH, HEIGHT = 1920, 1080
Pixel = tuple[int, int]


class Watch:
    def __init__(self, desk: Desk, command: list[str]):
        self.x = display.Display(desk.display)
        self.root = self.x.screen().root
        self.root.change_attributes(event_mask=X.SubstructureNotifyMask)
        self.desk, self.started = desk, time.monotonic()
        self.process = subprocess.Popen(command, env={**desk.env, "G_DEBUG": ""}, stderr=desk.log)
        desk.programs.append(self.process)
        self.window: Any = None

    def pixels(self, x: int = 0, y: int = 0, width: int = WIDTH, height: int = HEIGHT) -> Any:
        image = self.root.get_image(x, y, width, height, X.ZPixmap, 0xFFFFFFFF)
        return np.frombuffer(image.data, np.uint8).reshape(height, width, 4)[..., 2::-1]

    def around(self, place: Pixel, radius: int) -> Any:
        return self.pixels(place[0] - radius, place[1] - radius, 2 * radius, 2 * radius)

    def spread_out(self) -> None:
        self.window = self.x.create_resource_object("window", int(wait_for(lambda: self.desk.x("getactivewindow"))))
        self.rest()
        self.desk.x("windowmove", self.window.id, 0, 0, "windowsize", self.window.id, WIDTH, HEIGHT, "sleep", 0.5)
        self.rest()

    def move(self, x: int, y: int) -> None:
        xtest.fake_input(self.x, X.MotionNotify, x=x, y=y)
        self.x.flush()

    def button(self, number: int, *downs: bool) -> None:
        for down in downs or (True, False):
            xtest.fake_input(self.x, X.ButtonPress if down else X.ButtonRelease, number)
        self.x.flush()

    def keys(self, *names: str) -> None:
        """Presses them together."""
        codes = [self.x.keysym_to_keycode(XK.string_to_keysym(name)) for name in names]
        for kind, order in (X.KeyPress, codes), (X.KeyRelease, codes[::-1]):
            for code in order:
                xtest.fake_input(self.x, kind, code)
        self.x.flush()

    def processor_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rsplit(")")[-1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def peak_megabytes(self) -> float:
        return int(Path(f"/proc/{self.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

    def rest(self, quiet: float = 0.6, meanwhile: Callable[[], object] = lambda: time.sleep(0.01)) -> None:
        """Returns once the program has been idle for so many seconds."""
        used, since = self.processor_seconds(), time.monotonic()
        while time.monotonic() - since < quiet:
            meanwhile()
            if self.processor_seconds() - used > 0.025:
                used, since = self.processor_seconds(), time.monotonic()

    def ping(self, meanwhile: Callable[[], object]) -> float:
        """The seconds that the window's main loop takes to answer."""
        protocols, ping = map(self.x.intern_atom, ("WM_PROTOCOLS", "_NET_WM_PING"))
        start = time.monotonic()
        self.window.send_event(ClientMessage(window=self.window, client_type=protocols,
                                             data=(32, [ping, 0, self.window.id, 0, 0])))
        self.x.flush()
        while not (self.x.pending_events() and self.x.next_event().type == X.ClientMessage):
            assert self.process.poll() is None, "the program has ended"
            meanwhile()
        return time.monotonic() - start

    def time_until(self, act: Callable[[], object], seen: Callable[[], object]) -> float:
        start = time.monotonic()
        act()
        while not seen():
            assert time.monotonic() - start < 20, "nothing showed"
            time.sleep(0.0003)
        return time.monotonic() - start

    def wait_for_picture(self) -> float:
        """The seconds from the start until some of the green curve shows, however thin."""
        def shows() -> bool:
            red, green, blue = np.moveaxis(self.pixels(500, 200, 700, 600).astype(np.int16), 2, 0)
            return bool((green - np.maximum(red, blue) > 60).sum() > 50)

        wait_for(shows, "the picture")
        return time.monotonic() - self.started

    def find_tail(self) -> tuple[Pixel, Pixel] | None:
        """The top of the green curve, and a place on its tail."""
        green = is_green(self.pixels(200, 0, 1200, HEIGHT))
        rows = np.flatnonzero(green.any(axis=1))
        tops = rows[:-70][rows[70:] - rows[:-70] == 70] if len(rows) > 70 else []
        if len(tops) == 0:
            return None
        tip, flank = ((200 + int(np.flatnonzero(green[y]).mean()), int(y)) for y in (tops[0] + 1, tops[0] + 60))
        return tip, flank

    def take_tip(self) -> Pixel:
        """Selects the green curve and starts to drag its end. Gives where that was."""
        tip, flank = wait_for(self.find_tail, "the curve")
        for place, presses in (flank, (True, False)), (tip, (True,)):
            self.move(*place)
            self.rest(0.2)
            self.button(1, *presses)
            self.rest()
        for step in range(10, 61, 10):
            self.move(tip[0] - step, tip[1])
            self.rest(0.1)
        self.rest()
        return tip[0], tip[1]


def is_green(pixels: Any) -> Any:
    return (pixels[..., 1] > 150) & (pixels[..., 0] < 70) & (pixels[..., 2] < 70)


@contextlib.contextmanager
def watching(program: str, name: str, text: str) -> Iterator[Watch]:
    """Opens a file of that name and text."""
    with tempfile.TemporaryDirectory() as home:
        Path(home, name).write_text(text)
        desk = Desk(home, f"{WIDTH}x{HEIGHT}")
        try:
            yield Watch(desk, [program, f"{home}/{name}"])
        finally:
            desk.close()
