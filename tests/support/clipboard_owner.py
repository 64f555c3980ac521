"""Offers several types on the clipboard at once, as other programs do: clipboard_owner.py TYPE FILE [TYPE FILE…]"""

import sys
from pathlib import Path

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, GLib, Gtk  # noqa: E402

Gtk.init()
offers = [Gdk.ContentProvider.new_for_bytes(kind, GLib.Bytes(Path(path).read_bytes()))
          for kind, path in zip(sys.argv[1::2], sys.argv[2::2])]
display = Gdk.Display.get_default()
display.get_clipboard().set_content(Gdk.ContentProvider.new_union(offers))
display.sync()
print("ready", flush=True)
GLib.MainLoop().run()
