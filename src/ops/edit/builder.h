/* Builds curves in the default scheme from lines, cubics and arcs, with no change of shape. */
#pragma once

#include "curve/curve.h"
#include "geom/affine.h"

typedef struct {
    BtAffine map;      /* applied to all that is added */
    GPtrArray *curves; /* the finished ones */
    BtCurve *open;
    BtVec start, current; /* before the map */
    bool drawn;           /* whether the open curve has had a segment, even one of no length */
    gint64 n_points;
} BtBuilder;

void bt_builder_init(BtBuilder *self, BtAffine map);
void bt_builder_clear(BtBuilder *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtBuilder, bt_builder_clear)

void bt_builder_move(BtBuilder *self, BtVec to);
void bt_builder_line(BtBuilder *self, BtVec to);
void bt_builder_cubic(BtBuilder *self, BtVec first, BtVec second, BtVec to);
/* The arc centre + u cos θ + v sin θ, as θ goes from `start` by `sweep`, which ends at `to`. */
void bt_builder_arc(BtBuilder *self, BtVec centre, BtVec u, BtVec v, double start, double sweep,
                    BtVec to);
/* One interval of a circle, which turns by `sweep`: under half a turn either way. */
void bt_builder_bend(BtBuilder *self, double sweep, BtVec to);
/* An interval of a curve in the default scheme, which is straight or has both its handles pinned.
 */
void bt_builder_interval(BtBuilder *self, const BtCurve *curve, int interval);
void bt_builder_close(BtBuilder *self);
/* A whole ellipse of four points and no handles. */
void bt_builder_ellipse(BtBuilder *self, BtVec centre, BtVec radii);
/* Ends the open curve, and gives the builder's own list. */
GPtrArray *bt_builder_finish(BtBuilder *self);

/* The curve that BtSegments make. */
BtCurve *bt_curve_from_segments(const GArray *segments, bool closed);
