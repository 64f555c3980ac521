"""A private X display on which the real window is driven with a real pointer and keyboard."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import ImageGrab
from program import BATTEN, SANITIZED, SOURCE, environment

PATIENCE = 90 if SANITIZED else float(os.environ.get("PATIENCE", 30))
SETTINGS = {
    "gtk-4.0/settings.ini": "[Settings]\ngtk-enable-animations=0\ngtk-cursor-blink=0\n",
    # With a mouse binding Openbox holds each click for a moment, and a key can overtake it.
    "openbox/rc.xml": '<openbox_config xmlns="http://openbox.org/3.4/rc"><mouse/></openbox_config>',
}


def wait_for(condition, what="a condition"):
    """Gives the condition's value once that is true."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.03)
    return value


class Desk:
    def __init__(self, home, screen="2600x1700"):
        read, write = os.pipe()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.servers = [subprocess.Popen(["Xvfb", "-displayfd", str(write), "-nolisten", "tcp", "-noreset", "-screen",
                                          "0", f"{screen}x24"], pass_fds=[write], **quiet)]
        os.close(write)
        with os.fdopen(read) as pipe:
            self.display = ":" + pipe.readline().strip()
        self.drafts = Path(home, ".local/state/batten/drafts")
        self.env = environment(DISPLAY=self.display, HOME=str(home), GTK_A11Y="none", G_DEBUG="fatal-warnings",
                               DBUS_SESSION_BUS_ADDRESS="disabled:", ADW_DISABLE_PORTAL="1",
                               LSAN_OPTIONS=f"suppressions={SOURCE}/tests/support/leaks.supp:print_suppressions=0")
        for name, text in SETTINGS.items():
            Path(home, ".config", name).parent.mkdir(parents=True)
            Path(home, ".config", name).write_text(text)
        self.servers.append(subprocess.Popen(["openbox"], env=self.env, **quiet))
        self.programs, self.log = [], tempfile.TemporaryFile("w+")
        wait_for(lambda: self.x("get_num_desktops"), "the window manager")

    def close(self):
        """Gives what the programs wrote to standard error."""
        for process in self.programs:
            process.kill()
            process.wait()
        for process in reversed(self.servers):
            process.terminate()
            process.wait()
        with self.log:
            self.log.seek(0)
            return self.log.read()

    def enable_assistance(self):
        """Gives the programs that are started from now on a private bus, with accessibility."""
        bus = subprocess.Popen(["dbus-daemon", "--session", "--nofork", "--print-address"], env=self.env,
                               stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.servers.append(bus)
        with bus.stdout:
            self.env.update(DBUS_SESSION_BUS_ADDRESS=bus.stdout.readline().strip(), GTK_A11Y="atspi",
                            GSETTINGS_BACKEND="memory", GIO_USE_VFS="local", GTK_USE_PORTAL="0")
        self.assist()

    def assist(self, *arguments):
        command = [sys.executable, SOURCE / "tests/support/assistive.py", *map(str, arguments)]
        return subprocess.run(command, env={**self.env, "G_DEBUG": ""}, capture_output=True, check=True).stdout

    def texts(self):
        """The name and the text of every control."""
        return [text for control in json.loads(self.assist()) for text in (control["name"], control["text"]) if text]

    def set_layout(self, layout):
        subprocess.run(["setxkbmap", layout], env=self.env, check=True)

    def x(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self.env, capture_output=True, text=True).stdout

    def start(self, *arguments, title="Untitled", **env):
        self.programs.append(subprocess.Popen([BATTEN, *arguments], env={**self.env, **env}, stderr=self.log))
        wait_for(lambda: self.x("getactivewindow", "getwindowpid").strip() == str(self.programs[-1].pid), "a window")
        self.expect(title)
        self.x("getactivewindow", "windowmove", "--sync", 0, 0)
        self.settle()
        return self.programs[-1]

    def title(self):
        return self.x("getactivewindow", "getwindowname").strip().removesuffix(" – Batten")

    def expect(self, title):
        wait_for(lambda: self.title() == title, f"a window called “{title}”")
        self.settle()

    def pixels(self):
        """The active window's, as RGB."""
        place = dict(line.split("=") for line in self.x("getactivewindow", "getwindowgeometry", "--shell").split())
        x, y, width, height = (int(place.get(key, 1)) for key in ("X", "Y", "WIDTH", "HEIGHT"))
        return np.asarray(ImageGrab.grab((x, y, x + width, y + height), xdisplay=self.display).convert("RGB"), int)

    def settle(self):
        """Gives the pixels once they hold still."""
        shots = [None]

        def is_still():
            time.sleep(0.15)
            shots.append(self.pixels())
            return np.array_equal(shots.pop(0), shots[0]) and shots[0].std() > 1

        wait_for(is_still, "the window to hold still")
        return shots[0]

    def keys(self, *keys):
        self.x("key", "--delay", 60, *keys)

    def click(self, place, button=1):
        self.x("mousemove", *map(round, place), "sleep", 0.05, "click", button, "sleep", 0.05)

    def drag(self, start, end, release=True):
        self.x("mousemove", *map(round, start), "sleep", 0.1, "mousedown", 1)
        for place in np.linspace(start, end, 6)[1:]:
            self.x("mousemove", *map(round, place), "sleep", 0.03)
        if release:
            self.x("mouseup", 1)

    def choose_file(self, title, path):
        self.expect(title)
        self.keys("ctrl+a")
        self.x("type", Path(path).resolve())
        self.settle()
        self.keys("Return")


def longest_run(flags):
    indices = np.flatnonzero(flags)
    return max(np.split(indices, np.flatnonzero(np.diff(indices) > 8) + 1), key=len)


class Page:
    """Where a blank white page of a given width lies in the window."""

    def __init__(self, pixels, width):
        white = (pixels == 255).all(2)
        white[:48] = False  # Newer header bars are white too.
        columns = longest_run(white.sum(0) > white.sum(0).max() / 2)
        rows = longest_run(white[:, columns[2]])
        self.origin, self.end = np.array([columns[0], rows[0]]), np.array([columns[-1], rows[-1]]) + 1
        self.scale = (self.end[0] - self.origin[0]) / width

    def at(self, *place):
        return self.origin + self.scale * np.array(place)

    def crop(self, pixels):
        return pixels[self.origin[1]:self.end[1], self.origin[0]:self.end[0]]
