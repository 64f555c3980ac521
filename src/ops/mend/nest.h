/* Which closed curves lie in which: parts, their holes, and the islands in those. */
#pragma once

#include "curve/curve.h"

typedef struct {
    int parent;    /* the smallest curve that it lies in, or -1 */
    int root;      /* the outermost curve that it lies in, or itself */
    int depth;     /* how many it lies in; a hole's is odd */
    bool overlaps; /* whether it has a parent, and shares area with another curve of that parent */
    bool in_overlap; /* whether that holds for its parent */
    double area;     /* signed, to about 2% */
    BtBox box;
} BtNesting;

/* Gives one for each of the solved, closed curves. A curve lies in another if it nowhere leaves it
 * by more than the tolerance, so it may touch it; but copies of one curve are siblings. *complete
 * tells whether the curves were few or scattered enough to compare them all. */
BtNesting *bt_curves_nest(const GPtrArray *curves, double tolerance, bool *complete);
