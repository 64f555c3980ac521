/* Curves as lines and circular arcs, which is what cutting machines follow. */
#pragma once

#include "ops/fit/fitter.h"

typedef struct {
    BtVec from, to;
    double sweep; /* radians, from +x toward +y; 0 for a line */
} BtArc;

/* Whether a piece is exactly a line or an arc, and which. */
bool bt_piece_is_arc(const BtPiece *piece, BtArc *arc);
/* For a sweep that is not 0. */
BtVec bt_arc_centre(const BtArc *arc);
/* The BtArcs that a curve is exactly, with neighbours on one circle merged. NULL if any interval is
 * neither a line nor an arc. */
GArray *bt_curve_exact_arcs(const BtCurve *self);
/* BtArcs within the tolerance of the curve, which meet with one tangent wherever it has one. Lines
 * and true arcs stay exact. */
GArray *bt_curve_fit_arcs(const BtCurve *self, double tolerance);
/* The same for BtSegments. */
GArray *bt_segments_fit_arcs(const GArray *segments, double tolerance);
/* Whether the arcs go once round one circle. */
bool bt_arcs_are_circle(const GArray *arcs, BtVec *centre, double *radius);
