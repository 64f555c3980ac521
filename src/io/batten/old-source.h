/* A file of version 2 holds the drawing as its release read it from an SVG, beside that SVG. What
 * the release did not read is missing from the drawing, so writing the SVG would take it for
 * removed. */
#pragma once

#include "io/input.h"

/* Gives the page any colour that the source's style gives it, and warns of angular gradients. */
void bt_reconcile_old_source(const BtInput *input, BtDrawing *drawing);
