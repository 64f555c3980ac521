/* A file of version 2 holds the drawing as its release read it from an SVG, beside that SVG. What
 * the release did not read is missing from the drawing, so writing the SVG would take it for
 * removed. */
#pragma once

#include "io/input.h"

/* Gives the drawing its source's page colour, its angular gradients, and the CSS shapes that clip
 * unedited nodes. Warns of an angular gradient that has no group to go back into. */
void bt_reconcile_old_source(const BtInput *input, BtDrawing *drawing);
