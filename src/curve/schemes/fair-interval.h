/* One interval of the scheme `fair`, on a chord of length 1: the cubic that goes with its two end
 * angles, and its curvature.
 *
 * angle[0] is from the start tangent to the chord, and angle[1] from the chord to the end tangent,
 * so they are equal on a circle. */
#pragma once

typedef struct {
    double angle[2];
    /* On each automatic arm: the bulge r(σ) that tension leaves, and any stretch. */
    double scale[2];
    /* The length of an arm that a handle pins, with tension applied; or below 0. */
    double pinned[2];
} BtFairInterval;

/* The lengths of the automatic arms, before `scale`. */
void bt_fair_arms(const double angle[2], double arm[2]);
/* The curvature at both ends: that of the cubic, corrected so that arcs of one circle agree, and
 * tamed at angles so large that no cubic could match its neighbour's. */
void bt_fair_curvatures(const BtFairInterval *self, double curvature[2]);
