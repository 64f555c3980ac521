/* A curve put together from parts of others, which keep their points, tensions and arcs. */
#pragma once

#include "curve/curve.h"

/* A stretch of a solved curve, between two values of u. It runs backward if `to` is the smaller,
 * and on a closed curve may wrap. */
typedef struct {
    const BtCurve *curve;
    double from, to;
} BtPart;

/* Each part starts where the last one ends, or so nearly that one point can serve both. The result
 * is solved. It is in the scheme for drawing if some part is and the others allow it, and else in
 * the default one. Intervals that are neither of those schemes nor cubics are fitted, to the
 * tolerance.
 */
BtCurve *bt_curve_from_parts(const BtPart *parts, int count, bool closed, double tolerance);
/* Appends a part to a list of BtParts that run forward along one curve, or lengthens the last one
 * if the new one continues it. */
void bt_parts_extend(GArray *parts, BtPart part);
/* Adds a curve to `curves` for each part of such a list. The two that meet at the start of a closed
 * curve give one, and a part that is the whole curve gives that curve itself. */
void bt_parts_make_curves(const GArray *parts, double tolerance, GPtrArray *curves);
void bt_parts_reverse(BtPart *parts, int count);
/* A solved copy of a curve's own points, without its mirror. */
BtCurve *bt_curve_copy_plain(const BtCurve *self, bool reversed);
