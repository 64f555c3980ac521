/* Makes edges meet only at their ends. Both steps keep the edges in their order along each path,
 * and replace *edges. False past the limit, or if cancelled. */
#pragma once

#include "ops/progress.h"
#include "ops/region/edges.h"

#define BT_MAX_REGION_EDGES 12000000

/* Draws vertices and edges together that are within `radius`, so that what nearly coincides does so
 * exactly, and leaves no seam. */
bool bt_edges_weld(GArray *edges, int radius, BtProgress *progress);
/* Snap rounding (Hobby, 1999): each edge is bent through the grid point of every vertex and
 * crossing whose cell it passes. Afterwards two edges are the same, or share an end at most. */
bool bt_edges_snap_round(GArray *edges, BtProgress *progress);
