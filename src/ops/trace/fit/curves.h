/* Makes the curve that a designer will edit from the chain that was fitted to a track. */
#pragma once

#include "curve/curve.h"
#include "ops/trace/track.h"

/* Gives an unsolved curve, with exact lines, arcs and smooth points; or NULL if nothing is left.
 * For a stroke, `width` is what its points' widths are factors on, and else 0. */
BtCurve *bt_track_to_curve(const BtTrack *self, double width);
