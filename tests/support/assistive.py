"""Reads and sets the window's controls as a screen reader does. Desk runs it on its own session bus.

assistive.py                 prints each control that is showing, as JSON
assistive.py NAME VALUE      sets the slider of that name
"""

import json
import sys

import pyatspi


def controls(node):
    for child in node:
        yield child
        yield from controls(child)


def describe(node):
    text = node.queryText() if "Text" in node.get_interfaces() else None
    return {"name": node.name, "text": text and text.getText(0, text.characterCount)}


everything = list(controls(pyatspi.Registry.getDesktop(0)))
if len(sys.argv) == 1:
    print(json.dumps([describe(node) for node in everything]))
else:
    slider = next(node for node in everything if node.name == sys.argv[1] and node.getRoleName() == "slider")
    slider.queryValue().currentValue = float(sys.argv[2])
