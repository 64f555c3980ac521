/* Axis-aligned boxes, edges included. */
#pragma once

#include "geom/vec.h"

typedef struct {
    double x0, y0, x1, y1;
} BtBox;

#define BT_BOX_EMPTY ((BtBox){INFINITY, INFINITY, -INFINITY, -INFINITY})
#define BT_BOX_EVERYTHING ((BtBox){-INFINITY, -INFINITY, INFINITY, INFINITY})

static inline bool bt_box_is_empty(BtBox a)
{
    return !(a.x0 <= a.x1 && a.y0 <= a.y1);
}

static inline BtBox bt_box_of(BtVec a, BtVec b)
{
    return (BtBox){MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y)};
}

static inline BtBox bt_box_union(BtBox a, BtBox b)
{
    return (BtBox){MIN(a.x0, b.x0), MIN(a.y0, b.y0), MAX(a.x1, b.x1), MAX(a.y1, b.y1)};
}

static inline BtBox bt_box_intersect(BtBox a, BtBox b)
{
    return (BtBox){MAX(a.x0, b.x0), MAX(a.y0, b.y0), MIN(a.x1, b.x1), MIN(a.y1, b.y1)};
}

static inline BtBox bt_box_include(BtBox a, BtVec p)
{
    return bt_box_union(a, (BtBox){p.x, p.y, p.x, p.y});
}

static inline BtBox bt_box_grow(BtBox a, double by)
{
    return (BtBox){a.x0 - by, a.y0 - by, a.x1 + by, a.y1 + by};
}

static inline bool bt_box_touches(BtBox a, BtBox b)
{
    return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;
}

static inline bool bt_box_contains(BtBox a, BtVec p)
{
    return a.x0 <= p.x && p.x <= a.x1 && a.y0 <= p.y && p.y <= a.y1;
}

static inline bool bt_box_encloses(BtBox a, BtBox b)
{
    return a.x0 <= b.x0 && b.x1 <= a.x1 && a.y0 <= b.y0 && b.y1 <= a.y1;
}

static inline bool bt_box_equal(BtBox a, BtBox b)
{
    return a.x0 == b.x0 && a.y0 == b.y0 && a.x1 == b.x1 && a.y1 == b.y1;
}

static inline BtVec bt_box_origin(BtBox a)
{
    return bt_vec(a.x0, a.y0);
}

static inline BtVec bt_box_size(BtBox a)
{
    return bt_vec(a.x1 - a.x0, a.y1 - a.y0);
}

static inline BtVec bt_box_centre(BtBox a)
{
    return bt_vec((a.x0 + a.x1) / 2, (a.y0 + a.y1) / 2);
}

/* The place of the box that is nearest to p. */
static inline BtVec bt_box_clamp(BtBox a, BtVec p)
{
    return bt_vec(CLAMP(p.x, a.x0, a.x1), CLAMP(p.y, a.y0, a.y1));
}

static inline double bt_box_distance(BtBox a, BtVec p)
{
    return bt_vec_distance(p, bt_box_clamp(a, p));
}

/* Narrows [*from, *to], fractions of the segment from a to b, to the part in the box. False if
 * no part is. */
bool bt_box_clip_segment(BtBox box, BtVec a, BtVec b, double *from, double *to);
