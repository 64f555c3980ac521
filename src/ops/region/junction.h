/* Where one part of an outline gives way to the next. */
#pragma once

#include "ops/edit/parts.h"

/* The u in one interval, found from a guess there, at which the curve passes a place on it. */
double bt_curve_locate(const BtCurve *self, int interval, double guess, BtVec place, double radius);
/* Moves the end of `before` and the start of `after`, which the polygons put within `radius` of
 * each other, to where the curves truly cross, or to a point of either that is as good. */
void bt_parts_meet(BtPart *before, BtPart *after, double radius);
