/* A part whose holes have another colour or name than its edge is a group: the edge is its lowest
 * member, and the holes are shapes that are marked as such. An offset treats it as one. */
#pragma once

#include "tools/editor.h"

/* The given shapes and booleans, and for each that is such an edge, the other shapes of its part.
 * Each comes once. */
GArray *bt_list_with_holes(const BtEditor *editor, const GArray *ids);
