/* Blends between shapes. */
#pragma once

#include "doc/shape.h"
#include "ops/deform/blend.h"

#define BT_MAX_BLEND_AXES 6
#define BT_MAX_MASTERS (1 << BT_MAX_BLEND_AXES)

typedef struct BtBlend BtBlend;

/* Matches the masters once; see bt_curves_match(). A master with fewer curves than another gets
 * ones that are a single place. */
BtBlend *bt_blend_new(const BtShape *const *masters, int count, BtPairing pairing,
                      double tolerance);
void bt_blend_free(BtBlend *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtBlend, bt_blend_free)

/* One weight for each master, summing to 1. With all the weight on one, it is that master. */
BtShape *bt_blend_at(const BtBlend *self, const double *weights);
