/* What the warp tool remembers: the selected shapes as they were, and its cage or its pins. Every
 * change warps those originals afresh, so errors never add up. */
#pragma once

#include "tools/editor.h"

/* Follows a change of the document. Undo and redo of the tool's own steps take the cage or the pins
 * with them; any other edit, or another selection, makes it forget. */
void bt_warping_follow(BtEditor *editor, BtChanged what);
/* The next use starts from what is there. */
void bt_warping_forget(BtEditor *editor);
/* Follows a change of the warp options, inside an open step. A deformation is carried over as well
 * as it can be. */
void bt_warping_update(BtEditor *editor);
