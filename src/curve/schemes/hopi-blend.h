/* The blends of Xu and Huang: functions that fall from 1 to 0 over [0, 1], with their first m
 * derivatives zero at both ends. */
#pragma once

typedef enum {
    BT_BLEND_SMOOTHSTEP,
    BT_BLEND_POWER_G,
    BT_BLEND_POWER_J,
    BT_BLEND_COSINE,
    BT_BLEND_ITERATED_CUBIC,
    BT_N_BLENDS
} BtBlendKind;

typedef struct {
    double value, d1, d2;
} BtScalarJet;

BtScalarJet bt_hopi_blend(BtBlendKind kind, int order, double t);
/* Upper bounds on |g′| and |g″| between t0 and t1. */
BtScalarJet bt_hopi_blend_bounds(BtBlendKind kind, int order, double t0, double t1);
