/* The functions that an interval under tension σ is made of: 1, t, cosh σt and sinh σt, or their
 * circular counterparts below zero. */
#pragma once

#include "curve/point.h"
#include "curve/scheme.h"

/* With e₀ and e₁ the amounts by which dP/dt at the ends exceeds the chord, the second derivative
 * is -(near e₀ + far e₁) at the start and far e₀ + near e₁ at the end. For a cubic: 4 and 2. */
typedef struct {
    double near, far;
} BtStiffness;

/* σ is finite. */
BtStiffness bt_tension_stiffness(double sigma);
/* r(σ): the factor on an interval's bulge when its end tangents are fixed. */
double bt_tension_bulge(double sigma);
/* The area under sinh σt / sinh σ on [0, 1]. */
double bt_tension_hat_area(double sigma);
/* How far along its end tangent an interval's Bézier-like control point lies: 1/3 for a cubic. */
double bt_tension_arm(double sigma);

/* What a slider shows: 100 (1 - r). */
double bt_tension_to_percent(double sigma);
double bt_tension_from_percent(double percent);
/* The same for the interval that leaves a point, under a scheme. Fullness runs from 0 to -100, and
 * there a true arc shows as 0. */
double bt_point_tension_percent(const BtPoint *self, const BtScheme *scheme);
void bt_point_set_tension_percent(BtPoint *self, const BtScheme *scheme, double percent);
double bt_scheme_min_percent(const BtScheme *scheme);

/* The interval with these ends and these values of dP/dt there. */
void bt_piece_init_tension(BtPiece *self, double sigma, BtVec p0, BtVec d0, BtVec p1, BtVec d1);
