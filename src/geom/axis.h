/* Level and upright lines. */
#pragma once

#include "geom/affine.h"

typedef enum {
    BT_AXIS_NONE,
    BT_AXIS_VERTICAL,
    BT_AXIS_HORIZONTAL
} BtAxis;

/* The line x = at, or y = at. Mirrors and guides are such lines. */
typedef struct {
    BtAxis axis;
    double at;
} BtAxisLine;

static inline bool bt_axis_line_equal(BtAxisLine a, BtAxisLine b)
{
    return a.axis == b.axis && (a.axis == BT_AXIS_NONE || a.at == b.at);
}

/* The coordinate of p that the line fixes. */
static inline double *bt_axis_coordinate(BtAxis axis, BtVec *p)
{
    return axis == BT_AXIS_VERTICAL ? &p->x : &p->y;
}

static inline double bt_axis_line_distance(BtAxisLine self, BtVec p)
{
    return fabs(*bt_axis_coordinate(self.axis, &p) - self.at);
}

/* Whether p lies on the line, but for rounding. */
static inline bool bt_axis_line_holds(BtAxisLine self, BtVec p)
{
    return bt_axis_line_distance(self, p) <= 1e-9 * (1 + fabs(self.at));
}

static inline BtAffine bt_axis_line_reflection(BtAxisLine self)
{
    return self.axis == BT_AXIS_VERTICAL ? (BtAffine){-1, 0, 0, 1, 2 * self.at, 0}
                                         : (BtAffine){1, 0, 0, -1, 0, 2 * self.at};
}

/* The image of a line, or no line if that is neither level nor upright. */
static inline BtAxisLine bt_axis_line_map(BtAxisLine line, BtAffine map)
{
    bool upright = map.b == 0 && map.c == 0, turned = map.a == 0 && map.d == 0;
    if (!line.axis || !(upright || turned))
        return (BtAxisLine){0};
    BtVec on_line = bt_affine_point(map, bt_vec(line.at, line.at));
    if (turned)
        line.axis = line.axis == BT_AXIS_VERTICAL ? BT_AXIS_HORIZONTAL : BT_AXIS_VERTICAL;
    return (BtAxisLine){line.axis, *bt_axis_coordinate(line.axis, &on_line)};
}
