/* Live symmetry: a curve stands for itself and its reflection. */
#pragma once

#include "curve/curve.h"

/* The reflection of `half`, unsolved. If `half` ends on the line, it is instead the one curve that
 * both make together, smooth there unless that end is a corner; *offset is then the index of the
 * half's first point in it, and otherwise -1. */
BtCurve *bt_curve_reflect(const BtCurve *half, BtAxisLine line, int *offset);
/* Brings the reflection that a curve keeps up to date with its edited points alone. False, with
 * nothing done, if the edits call for a new one. */
bool bt_curve_patch_reflection(BtCurve *half);
